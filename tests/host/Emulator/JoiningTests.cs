using Wpccn.Emulator;
using Wpccn.Firmware;
using Wpccn.Model;

namespace Wpccn.Tests.Emulator;

/// <summary>High numbers, joining through a relay, two nodes with one number, and two cells on one channel.</summary>
public class JoiningTests
{
    /// <summary>A cell of five known sources and source 16. Numbers 6 to 15 are never heard.</summary>
    internal static Scenario WithHighNumber(int version)
    {
        Scenario cell = Run.Example("hardware");
        return cell with
        {
            Layout = cell.Layout with { Sources = 16, OuterRadiusM = 1.5 },
            Protocol = cell.Protocol with { KnownSources = 5, Version = version },
            Faults = new() { Outages = [.. Enumerable.Range(6, 10).Select(n => new Outage { Node = $"S{n}" })] },
        };
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void AHighNumberCostsNoLongestChargeForGood(int version)
    {
        var run = new Run(WithHighNumber(version), 80);
        Assert.All(run.Blocks[40..], block => Assert.InRange(block.ChargeS, 0, 9));
        Assert.All(run.Blocks[40..], block => Assert.NotEqual(0, block.DeliveredBitsOf[15]));
    }

    [Theory]
    [InlineData(1, 11)]
    [InlineData(2, 1)]
    public void OnlyVersion1HasMiniSlotsForTheNumbersInBetween(int version, int steps)
    {
        long[] reportUs = new long[17];
        _ = new Run(WithHighNumber(version), 50, new()
        {
            OnFrame = (sender, frame, _) =>
            {
                if (Sniffer.TypeOf(frame) == FrameType.SourceReport) reportUs[sender.Index] = frame.StartUs;
            },
        });
        Assert.Equal(steps, (reportUs[16] - reportUs[5]) / (double)(reportUs[5] - reportUs[4]), 0.05);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, false)]
    [InlineData(2, true)]
    public void SourcesThatOnlyARelayHearsJoinInVersion2(int version, bool steady)
    {
        Scenario cell = steady ? Run.Steady(Run.Example("obstructed")) : Run.Example("obstructed");
        bool joins = version == 2;
        var run = new Run(cell with { Protocol = cell.Protocol with { KnownSources = 1, Version = version } }, 30);
        Assert.Equal(
            [true, joins, joins], run.Summary.Figures.Nodes.Take(3).Select(node => node.DeliveredBits == 30 * 50));
    }

    [Theory]
    [InlineData("paper", 1)]
    [InlineData("hardware", 1)]
    [InlineData("hardware", 2)]
    public void OneOfTwoSourcesWithOneNumberKeepsItAndTheOtherSaysSo(string example, int version)
    {
        Scenario cell = Run.Example(example);
        List<int> streams = [];
        var run = new Run(
            cell with { Protocol = cell.Protocol with { Version = version }, Faults = new() { Twins = ["S2"] } }, 100,
            Stand.Before(application => new Stand(application) { Sees = Note }));
        streams.Clear();
        run.Continue(200);

        Assert.InRange(streams.Count, 150, 400);
        Assert.All(run.Summary.Figures.Nodes.Take(5).Where(node => node.Id != "S2"), node =>
            Assert.InRange(node.DeliveredBits, 0.99 * 300 * 50, 300 * 50));
        Assert.Contains(
            [run.Emulation.Cell.Ports[2], run.Emulation.Cell.Guests[0]],
            port => ((Node)port.Station!).Events.CountOf(BlockEvent.AddressInUse) > 0);

        void Note(int source, int stream)
        {
            if (source == 2) streams.Add(stream);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void TwoRelaysWithOneNumberStillCarryTheirSources(int version)
    {
        Scenario cell = Run.Example("obstructed");
        var run = new Run(
            cell with { Protocol = cell.Protocol with { Version = version }, Faults = new() { Twins = ["R1"] } }, 300);
        Assert.InRange(run.DeliveredShare, 0.9, 1);
    }

    [Fact]
    public void ANeighbourWithTheSameKeyAndAnotherCellIdIsCountedAndNotObeyed()
    {
        var run = new Run(new Scenario { Protocol = new() { CellId = 3 }, Faults = new() { Neighbour = new() } }, 300);
        Assert.NotEqual(0, run.Emulation.CountOf(BlockEvent.ForeignFrame));
        Assert.Equal(0, run.Emulation.CountOf(BlockEvent.AddressInUse));
        Assert.InRange(run.DeliveredShare, 0.97, 1);
    }
}
