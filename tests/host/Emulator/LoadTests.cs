using Wpccn.Emulator;
using Wpccn.Firmware;
using Wpccn.Model;
using Wpccn.Scheduler;

namespace Wpccn.Tests.Emulator;

/// <summary>Cells of real parts that are short of energy, of time or of a working radio.</summary>
public class LoadTests
{
    [Theory]
    [InlineData(16)]
    [InlineData(25)]
    [InlineData(40)]
    [InlineData(64)]
    public void EqualSourcesBehindABusyRelayGetEqualShares(int sources)
    {
        var run = new Run(BehindOneRelay(sources), 400);
        long[] bits = [.. run.Summary.Figures.Nodes.Take(sources).Select(node => node.DeliveredBits)];
        Assert.InRange(bits.Min() / bits.Average(), 0.7, 1);
        Assert.InRange(run.DeliveredBits / 400, 600, 50 * sources);
    }

    [Theory]
    [InlineData(0.25, 0.97)]
    [InlineData(0.30, 0.70)]
    public void LossIsNotTakenForDeferral(double loss, double leastShare) => Assert.All(Enumerable.Range(1, 4), seed =>
    {
        var run = new Run(Run.Example("obstructed") with { Seed = seed, Faults = new() { Loss = loss } }, 1_000);
        Assert.InRange(run.DeliveredShare, leastShare, 1);
    });

    [Fact]
    public void ARelayedSourceThatIsLeftOutHalvesItsRequest()
    {
        // After its silence it asks for 16 readings of 55 bytes, which half its capacitor cannot send.
        Outage silence = new() { Node = "S1", FromBlock = 3, Blocks = 20 };
        var run = new Run(BehindOneRelay(1) with { Bits = 400, Faults = new() { Outages = [silence] } }, 80);
        BlockRecord[] refused = [.. run.Blocks[23..].TakeWhile(block => block.DeliveredBits == 0)];
        int[] asked = [.. run.Blocks[23..(24 + refused.Length)].Select(block => block.Input!.Network.Sources[0].Bits)];

        Assert.Equal([16 * 400, 8 * 400], asked.Where(bits => bits > 0).Take(2));
        Assert.Equal(1, run.DeliveredShare);
    }

    [Theory]
    [InlineData(nameof(FrameType.Sounding))]
    [InlineData(nameof(FrameType.Beacon))]
    public void AFrameThatTheRadioRefusesIsFollowedByNoHarvestAndNoLongCharge(string type)
    {
        bool refuses = false;
        var run = new Run(Run.Example("hardware"), 5, new()
        {
            Radio = port => new TamperedRadio(port) { Sends = frame => !refuses || $"{Sniffer.TypeOf(frame)}" != type },
        });
        refuses = true;
        run.Continue(1);
        long beforeUs = run.Emulation.Cell.Power.TotalUs;
        run.Continue(10);
        Assert.Equal(10 * 50_000, run.Emulation.Cell.Power.TotalUs - beforeUs, 100.0);

        refuses = false;
        run.Continue(30);
        Assert.Equal(0, run.Blocks[^1].QueuedBits);
        Assert.DoesNotContain(0, run.Blocks[^1].DeliveredBitsOf);
    }

    [Fact]
    public void ANodeThatCannotAffordABlockSitsItOutAndKeepsItsQueue()
    {
        Outage shade = new() { Node = "S1", FromBlock = 10, Blocks = 25, FadeDb = 15 };
        var run = new Run(Run.Example("hardware") with { Faults = new() { Outages = [shade] } }, 70);
        Assert.NotEqual(0, run.Emulation.CountOf(BlockEvent.EnergyLow));
        Assert.Equal(1, run.DeliveredShare);
    }

    [Fact]
    public void OnASlowTimetableTheHarvestPaysForARelaysListening()
    {
        // The relay opens its receiver 20 ms before each slot. The radio's own tables say 0.5 ms.
        Scenario cell = Run.Example("obstructed");
        cell = cell with
        {
            Hardware = cell.Hardware! with { LeadUs = 20_000, JitterUs = 1_000, CapacityJ = 0.02, MaxChargeS = 60 },
            Relays = [cell.Relays![0] with { XM = 48.2, CapacityJ = 0.02 }],
            Protocol = cell.Protocol with { LongestBlockS = 60 },
        };
        var run = new Run(cell, 30);
        double listeningJ = 3 * 0.020 * cell.Hardware.Radio.ToProfile().ListenW;

        Assert.Equal(1, run.DeliveredShare);
        Assert.All(run.Blocks[5..], block => Assert.InRange(
            block.HarvestedJ[3] * block.Schedule!.HarvestS / (block.ChargeS + block.Schedule.HarvestS),
            listeningJ, 10 * listeningJ));
    }

    [Fact]
    public void AnApPlansWithTheCellsTimesAndLeavesTheProfileItsOwn()
    {
        var settings = new AccessPointSettings { Hardware = new() { PacketGapUs = 11, GuardUs = 22, WakeUs = 33 } };
        var air = new AirSettings { LeadUs = 150_000, WakeUs = 140_000, JitterUs = 20_000 };
        HardwareProfile planned = settings.HardwareOn(air)!, own = settings.Hardware;

        Assert.Equal((170_000, 190_000, 140_000), (planned.PacketGapUs, planned.GuardUs, planned.WakeUs));
        Assert.Equal((11, 22, 33), (own.PacketGapUs, own.GuardUs, own.WakeUs));
    }

    [Fact]
    public void ASourceThatHasTakenAFalseAcknowledgementIsServedAgain()
    {
        // The AP misses S1's data in block 2, and in block 3 someone without a key acknowledges it all the same.
        const int AckAt = 20;
        var run = new Emulation(new Scenario(), new()
        {
            Radio = port => new TamperedRadio(port)
            {
                Receives = frame =>
                {
                    var (type, block) = (Sniffer.TypeOf(frame), Framer.BlockOf(frame));
                    if ((port.Index, type, block) == (1, FrameType.Sounding, 3))
                    {
                        frame.Bytes[AckAt] = (byte)((frame.Bytes[AckAt] + 1) | 0x80);
                    }
                    return (port.Index, type, block) != (0, FrameType.Data, 2);
                },
            },
        });
        for (int block = 0; block < 20; block++) run.RunBlock();
        Assert.InRange(((Source)run.Cell.Ports[1].Station!).QueuedPayloads, 0, 2);
    }

    private static Scenario BehindOneRelay(int sources) => new()
    {
        MaxPowerW = 0.001,
        PowerTransmitter = new() { XM = 50, YM = 0 },
        Channel = Run.Example("obstructed").Channel,
        Hardware = new(),
        Protocol = new() { SolveWindowS = 0.05, ReportLifeBlocks = 2 },
        Relays = [new() { XM = 49.2, YM = 0.5, ObstructionDb = 10 }],
        Sources = [.. Enumerable.Repeat(new ScenarioNode { XM = 51.5, YM = 0, ObstructionDb = 50 }, sources)],
    };
}
