using System.Text.Json.Nodes;
using Wpccn.Emulator;
using Wpccn.Firmware;
using Wpccn.Model;
using Wpccn.Tests.Files;
using Wpccn.Tests.Replay;

namespace Wpccn.Tests.Emulator;

public class SteadyTests
{
    // What version 1 with rstma-maxeh delivered for each second of the transmitter, on seed 1, when it was released.
    [Theory]
    [InlineData("hardware", 114)]
    [InlineData("obstructed", 84)]
    public void SteadyBlocksHalveTheEnergyOfAReadingWithoutBatching(string example, double releasedBitsPerS)
    {
        var run = new Run(Run.Steady(Run.Example(example)), 1_000);
        Assert.InRange(run.DeliveredShare, 0.99, 1);
        Assert.InRange(run.DeliveredBits / run.Summary.Figures.TransmitterOnS, 2 * releasedBitsPerS, 1e4);

        // Each reading that misses its own block is in the queue at the end of that one at least.
        Assert.InRange(run.Blocks.Sum(block => block.QueuedBits) / (double)run.OfferedBits, 0, 0.05);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(8)]
    public void ReadingsEveryTenSecondsNeedTheTransmitterForAFifthOfTheTime(int seed)
    {
        var run = new Run(Run.Steady(Run.Example("periodic")) with { Seed = seed }, 320);
        Assert.InRange(run.DeliveredShare, 0.99, 1);
        Assert.InRange(run.Summary.Figures.TransmitterShare, 0, 0.2);
    }

    [Theory]
    [InlineData("hardware", false)]
    [InlineData("hardware", true)]
    [InlineData("obstructed", false)]
    [InlineData("obstructed", true)]
    public void UnderFaultsOrRayleighFadingTheyDeliverWhatFullBlocksDo(string example, bool fades)
    {
        Scenario cell = Run.Example(example);
        cell = fades
            ? cell with { Channel = new() { ShadowingVarianceDb2 = 0.1 } }
            : cell with { Faults = Run.Example("faults").Faults, Protocol = Run.Example("faults").Protocol };
        Assert.InRange(MeanShare(Run.Steady(cell)), MeanShare(cell) - 0.01, 1);

        // One restart during an outage costs a seed more than a percent, in either kind of block.
        double MeanShare(Scenario cell) =>
            Enumerable.Range(1, fades ? 2 : 6)
                .Average(seed => new Run(cell with { Seed = seed }, 1_200).DeliveredShare);
    }

    [Fact]
    public void ASourceWhoseSlotsAllFailDoesNotKeepAPacedCellFromResting()
    {
        var run = new Run(Run.Steady(Run.Example("periodic")), 200, new()
        {
            Radio = port => new TamperedRadio(port)
            {
                Receives = frame => Sniffer.TypeOf(frame) != FrameType.Data || frame.Bytes[2] != 1,
            },
        });
        Assert.InRange(run.Summary.Figures.MeanCycleS, 4, 10.1);
    }

    [Theory]
    [InlineData("""{"algorithm": "bank", "storeJ": 1e-4}""", "\"storedJ\"")]
    [InlineData("""{"protocol": {"maxDuty": 0.05, "dutyWindowS": 2}}""", "\"longestHarvestUs\"")]
    [InlineData("frames.v2.scenario.json", "\"steadyChargeUs\"")]
    public void LogAndConsoleReplayToTheBeaconsThatWereSent(string scenario, string mustOccur)
    {
        using var folder = new TempFolder();
        if (!scenario.StartsWith('{')) scenario = File.ReadAllText(Samples.PathOf(scenario));
        string log = folder.RunLogged(scenario, 100);
        var run = new Run(JsonFile.Parse<Scenario>(scenario, "scenario"), 0);
        string console = folder.Write("console.txt", string.Concat(Enumerable.Range(0, 100).Select(_ =>
        {
            run.Continue(1);
            return $"{run.Ap.Input}\n";
        })));

        Assert.Contains(mustOccur, File.ReadAllText(log));
        Assert.Equal(LoggedRun.Lines(log).Select(Slots), ReplayTests.ReplayAsJson(log).Select(Slots));
        Assert.Equal(LoggedRun.Lines(log).Select(Slots), ReplayTests.ReplayAsJson(console).Select(Slots));

        static string Slots(JsonNode line) => line["schedule"]!["slots"]!.ToJsonString();
    }
}
