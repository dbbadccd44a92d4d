using Wpccn.Emulator;
using Wpccn.Firmware;
using Wpccn.Hal;
using Wpccn.Medium;
using Wpccn.Model;

namespace Wpccn.Tests.Emulator;

public class FaultTests
{
    private static readonly Dictionary<string, (FaultSpec Faults, BlockEvent Sign)> Kinds = new()
    {
        ["loss"] = (new() { Loss = 0.1 }, BlockEvent.BeaconMissed),
        ["corruption"] = (new() { Corruption = 0.1 }, BlockEvent.ForgedFrame),
        ["repetition"] = (new() { Repetition = 0.5 }, BlockEvent.StaleFrame),
        ["lateness"] = (new() { Lateness = 0.1 }, BlockEvent.StaleFrame),
        ["overrun"] = (new() { Overrun = 0.2 }, BlockEvent.BeaconLate),
    };

    public static TheoryData<string> Names => [.. Kinds.Keys];

    [Fact]
    public void TenPercentLossDelaysPayloadsAndLosesNone()
    {
        var run = new Run(new Scenario { Faults = new() { Loss = 0.1 } }, 2000);
        Assert.InRange(run.DeliveredShare, 0.99, 1);
        Assert.Equal((0, 0), (run.DroppedBits, run.Emulation.Repeats));
        Assert.Contains(run.Blocks, block => block.QueuedBits > 0);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void FaultIsCountedAndEachPayloadComesOnceInOrder(string kind)
    {
        // Payloads this long make slots of several frames.
        var scenario = Run.Sized(14, 2) with
        {
            NoiseDbmPerHz = -120,
            Bits = 400,
            Faults = Kinds[kind].Faults,
            Protocol = new() { Key = Run.Key },
        };
        var run = new Run(scenario, 400);
        Assert.InRange(run.DeliveredShare, 0.97, 1);
        Assert.Equal((0, 0), (run.DroppedBits, run.Emulation.Repeats));
        Assert.Equal(0, run.Emulation.CountOf(Verdict.Overlap, data: true));
        Assert.InRange(run.Emulation.CountOf(Kinds[kind].Sign), 20, long.MaxValue);
    }

    [Fact]
    public void RelayThatDiesHoldingDataLosesNothing()
    {
        var run = new Run(new Scenario { Faults = new() { RelayDeath = 0.1 } }, 500);
        Assert.Contains(run.Blocks, block => block.QueuedBits >= 100);
        Assert.Equal(0, run.DroppedBits);
        Assert.InRange(run.DeliveredShare, 0.99, 1);
    }

    [Fact]
    public void ChannelThatChangesAfterItsReportCostsOnlyRetries()
    {
        var run = new Run(new Scenario { Faults = new() { ChannelChange = 0.3 } }, 500);
        Assert.InRange(run.Emulation.CountOf(Verdict.TooWeak, data: true), 50, long.MaxValue);
        Assert.InRange(run.Emulation.CountOf(Verdict.OutOfEnergy, data: true), 20, long.MaxValue);
        Assert.InRange(run.DeliveredShare, 0.99, 1);
    }

    [Fact]
    public void RestartingSourceDropsOnlyWhatItHeldAndSaysSo()
    {
        var run = new Run(new Scenario { Faults = new() { NodeRestart = 0.5 } }, 1000);
        Assert.Equal("node restarted", Assert.Single(run.Summary.DroppedBits).Key);
        Assert.InRange(run.DeliveredShare, 0.9, 0.999);
        Assert.Equal(0, run.Emulation.Repeats);
    }

    [Fact]
    public void RestartingApRepeatsOnlyTheUnacknowledgedAndNeverOverlapsItsOldSlots()
    {
        var run = new Run(new Scenario { Faults = new() { ApRestart = 0.3 } }, 1000);
        Assert.InRange(run.Emulation.Repeats, 1, long.MaxValue);
        Assert.Equal(0, run.DroppedBits);
        Assert.InRange(run.DeliveredShare, 0.99, 1);
        Assert.Equal(0,
            run.Emulation.CountOf(Verdict.Overlap, data: true) + run.Emulation.CountOf(Verdict.Overlap, data: false));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void ReportStandsInForItsLifeAndThenAgesOut(int lifeBlocks)
    {
        var scenario = new Scenario
        {
            Protocol = new() { ReportLifeBlocks = lifeBlocks },
            Faults = new() { Outages = [new() { Node = "S2", FromBlock = 5 }, new() { Node = "R1", FromBlock = 5 }] },
        };
        var run = new Run(scenario, 15);
        run.Blocks.ForEach(block =>
        {
            bool believed = block.Block < 5 + lifeBlocks;
            Assert.Equal(believed, block.Input!.Network.Sources[1].Bits > 0);
            Assert.Equal(believed, block.Input.Network.Relays[0].UplinkDb is not null);
        });
    }

    [Fact]
    public void DeafApWithNoChargeToSleepThroughRecoversInTheNextBlock()
    {
        DeafRadio? radio = null;
        var options = new EmulationOptions { Radio = port => port.Index == 0 ? radio = new DeafRadio(port) : port };
        var run = new Run(new Scenario(), 3, options);
        radio!.GoesDeafAtNextListen = true;
        run.Continue(3);
        Assert.Equal([0, 500, 250], run.Blocks[3..].Select(block => block.DeliveredBits));
    }

    [Fact]
    public void LateSolveSendsNoBeaconAndNoPower()
    {
        var run = new Run(new Scenario { Faults = new() { Overrun = 1 } }, 5);
        run.Blocks.ForEach(block => Assert.Null(block.Schedule));
        Assert.Equal(0, run.Emulation.Cell.Power.TotalUs);
        Assert.Equal(5 * 250, run.Blocks[^1].QueuedBits);
    }

    /// <summary>A receiver that, once deaf, hears nothing until it has slept.</summary>
    private sealed class DeafRadio(Port port) : IRadio
    {
        private bool _isDeaf;

        public bool GoesDeafAtNextListen { get; set; }

        public RadioStatus Standby() => port.Standby();

        public RadioStatus Transmit(RadioFrame frame) => port.Transmit(frame);

        public RadioStatus Listen(int rateBps)
        {
            (_isDeaf, GoesDeafAtNextListen) = (_isDeaf || GoesDeafAtNextListen, false);
            return port.Listen(rateBps);
        }

        public bool TryReceive(RadioFrame frame) => port.TryReceive(frame) && !_isDeaf;

        public void Sleep()
        {
            _isDeaf = false;
            port.Sleep();
        }
    }
}
