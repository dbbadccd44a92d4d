using Wpccn.Emulator;
using Wpccn.Firmware;
using Wpccn.Medium;
using Wpccn.Model;
using Wpccn.Scheduler;

namespace Wpccn.Tests.Emulator;

public class HardwareCellTests
{
    private static readonly Scenario Near = Run.Example("hardware");

    [Theory]
    [InlineData("hardware", 1)]
    [InlineData("hardware", 2)]
    [InlineData("hardware", 3)]
    [InlineData("obstructed", 1)]
    public void ColdCellDeliversWithTheChipsOwnRatesAndPowers(string example, int seed)
    {
        var run = new Run(Run.Example(example) with { Seed = seed }, 1000);
        Assert.InRange(run.DeliveredShare, 0.99, 1);
        Assert.Equal(0, run.FailedSlots);
        Assert.Equal([40, -40, 40], run.Emulation.Cell.Ports[..3].Select(port => port.Clock.DriftPpm));
        Assert.All(run.Blocks.SelectMany(block => block.Schedule!.Slots), slot =>
        {
            double dbm = 10 * Math.Log10(slot.PowerW * 1e3);
            Assert.Equal(Math.Clamp(Math.Round(dbm), -9, 22), dbm, 1e-9);
            Assert.Contains(slot.RateBps!.Value, new HardwareProfile().RateBps);
        });
    }

    [Fact]
    public void PaperProfilesScheduleFailsWhereTheHardwareProfilesSucceeds()
    {
        Scenario scenario = Near with { NoiseDbmPerHz = -168 };
        var paper =
            new Run(scenario, 30, new EmulationOptions { Scheduler = Schedulers.Create(Algorithm.RstmaMaxEh, 5, 2) });
        Assert.Contains(paper.Blocks, block => block.Schedule!.Slots.Count >= 5);
        Assert.Equal(0, paper.DeliveredBits);
        Assert.InRange(new Run(scenario, 30).DeliveredShare, 0.95, 1);
    }

    [Fact]
    public void ObstructedCellNeedsItsRelay()
    {
        Scenario obstructed = Run.Example("obstructed");
        Assert.All(new Run(obstructed, 20).Blocks[2..], block => Assert.Equal([1, 1, 1], block.Schedule!.RelayOf));
        var alone = new Run(obstructed with { Relays = [] }, 20);
        Assert.Equal(0, alone.DeliveredBits);
        Assert.InRange(alone.Summary.UnservedBlocksOf(0)["out of range"], 18, 20);
    }

    [Fact]
    public void SourcesThatNobodyHearsForAWhileKeepTheirQueues()
    {
        Outage away = new() { Node = "R1", FromBlock = 20, Blocks = 40 };
        var run = new Run(Run.Example("obstructed") with { Faults = new() { Outages = [away] } }, 120);
        Assert.Equal((0, 1.0), (run.DroppedBits, run.DeliveredShare));
    }

    [Theory]
    [InlineData(0.4, null, "report lost")]
    [InlineData(0, 0, "not joined")]
    public void SourceInRangeOfARelayIsNotCalledOutOfRange(double loss, int? knownSources, string reason)
    {
        Scenario obstructed = Run.Example("obstructed");
        ProtocolSpec protocol = obstructed.Protocol with { KnownSources = knownSources };
        var run = new Run(obstructed with { Faults = new() { Loss = loss }, Protocol = protocol }, 100);
        Assert.Equal([reason], run.Summary.UnservedBlocksOf(0).Keys);
    }

    [Fact]
    public void ChargeStartsLongAndSettlesAtWhatControlFramesCost()
    {
        var run = new Run(Near, 100);
        Assert.Equal(10, run.Blocks[0].ChargeS, 0.001);
        Assert.InRange(run.Blocks[20..].Average(block => block.ChargeS), 0.5, 2.5);
        Assert.Equal(7, run.Emulation.CountOf(BlockEvent.NodeJoined));
    }

    [Fact]
    public void NodeWhoseCapacitorRunsEmptyForgetsAndRejoins()
    {
        // The fade leaves S1 no power for 60 blocks, and its own 40 µW drain it in about 30.
        var scenario = Near with
        {
            Sources = [new() { XM = 1.5, YM = 0, CircuitW = 40e-6 }, new() { XM = 0, YM = 1.5 }],
            Faults = new() { Outages = [new() { Node = "S1", FromBlock = 20, Blocks = 60, FadeDb = 20 }] },
        };
        var run = new Run(scenario, 140);
        Assert.Equal(["capacitor empty", "node off"], run.Summary.DroppedBits.Keys);
        Assert.Equal(1, run.Emulation.CountOf(BlockEvent.NodeLeft));
        run.Blocks[110..].ForEach(block => Assert.Equal([50, 50], block.DeliveredBitsOf));
    }

    [Theory]
    [InlineData(5, 0, 0.003, "too little power")]
    [InlineData(1.5, 90, 0.003, "out of range")]
    [InlineData(1.5, 0, 0.0001, "too small a capacitor")]
    public void SummarySaysWhyANodeIsNotServed(double distanceM, double obstructionDb, double capacityJ, string reason)
    {
        ScenarioNode node = new() { XM = distanceM, YM = 0, ObstructionDb = obstructionDb, CapacityJ = capacityJ };
        var run = new Run(Near with { Sources = [node, new() { XM = 0, YM = 1.5 }] }, 30);
        Assert.Equal(reason, run.Summary.UnservedBlocksOf(0).MaxBy(entry => entry.Value).Key);
        Assert.Equal(["nothing was delivered from S1"], run.Summary.Failures());
    }

    [Fact]
    public void SourceWhoseCapacitorTakesOneBlocksDemandSeldomAsksForMore()
    {
        // 205 bytes cost 0.64 mJ and twice that 1.24 mJ, of the 1 mJ that the node can spend.
        var scenario = Near with
        {
            Bits = 1_600,
            Sources = [new() { XM = 1, YM = 0, CapacityJ = 0.002 }],
            Faults = new() { Outages = [new() { Node = "S1", FromBlock = 3, Blocks = 1 }] },
        };
        var run = new Run(scenario, 300);
        Assert.InRange(run.Summary.UnservedBlocksOf(0)["too small a capacitor"], 1, 12);
        Assert.InRange(run.DeliveredShare, 0.95, 1);
    }

    [Fact]
    public void GuardsThatIgnoreDriftLetSlotsMiss()
    {
        // The firmware reckons with 40 ppm; after a harvest of a second, 1,000 ppm is 2 ms.
        var run = new Run(Near, 10);
        foreach (Port port in run.Emulation.Cell.Ports) Assert.Equal(40, Math.Abs(port.Clock.DriftPpm));
        var drifting = new Emulation(Near);
        foreach (Port port in drifting.Cell.Ports) port.Clock.DriftPpm *= 25;
        Assert.InRange(
            Enumerable.Range(0, 10).Sum(_ => drifting.RunBlock().DeliveredBits), 0, run.DeliveredBits * 3 / 4);
        Assert.InRange(
            new Run(Near with { Hardware = Near.Hardware! with { DriftPpm = 1_000 } }, 100).DeliveredShare, 0.99, 1);
    }

    [Fact]
    public void SignalStrengthComesInHalfDecibelsWithEachNodesOffset()
    {
        // 1 m of free space is -31.67 dB; the relay reads 2 dB high and corrects 0.5.
        var scenario = Near with
        {
            Channel = new() { ShadowingVarianceDb2 = 0, Fading = Fading.None },
            Sources = [new() { XM = 1, YM = 0 }],
            Relays = [new() { XM = 1, YM = 1, RssiOffsetDb = 2, RssiCorrectionDb = 0.5 }],
        };
        SourceSpec reported = new Run(scenario, 3).Blocks[2].Input!.Network.Sources[0];
        Assert.Equal((-32, -30.5), (reported.DirectDb, reported.RelayDb[0]));
    }

    [Theory]
    [InlineData(-10.01, 0)]
    [InlineData(-5, 0.0475)]
    [InlineData(-2, 0.2)]
    [InlineData(9, 0.56)]
    public void HarvesterTableIsInterpolatedAndGivesNothingBelowIt(double inputDbm, double efficiency) =>
        Assert.Equal(efficiency, HarvesterSpec.P2110B.At(inputDbm), 1e-12);
}
