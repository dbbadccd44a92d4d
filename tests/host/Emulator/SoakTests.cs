using Wpccn.Emulator;
using Wpccn.Firmware;
using Wpccn.Hal;
using Wpccn.Medium;
using Wpccn.Model;
using Xunit.Abstractions;

namespace Wpccn.Tests.Emulator;

// Alone, because it weighs the process's heap.
[CollectionDefinition(nameof(SoakTests), DisableParallelization = true)]
[Collection(nameof(SoakTests))]
[Trait("Kind", "Fuzz")]
public class SoakTests(ITestOutputHelper output)
{
    // Under one byte a block in the long run, and under a tenth of a block's log line in the short one.
    private const long HeapNoiseBytes = 500_000;

    [Theory]
    [InlineData(false, false, 10_000)]
    [InlineData(true, false, 2_000)]
    [InlineData(true, true, 2_000)]
    public void EveryFaultAtOnceBreaksNothing(bool hardware, bool steady, int usualBlocks)
    {
        Scenario faulty = Run.Example("faults");
        Scenario scenario = hardware
            ? Run.Example("hardware") with { Faults = faulty.Faults, Protocol = faulty.Protocol }
            : faulty;
        if (steady) scenario = Run.Steady(scenario);
        var wraps = new WrapWatch();
        var emulation = new Emulation(scenario, new EmulationOptions { OnFrame = wraps.See });
        var summary = new RunSummary(emulation);
        PowerSource power = emulation.Cell.Power;
        int blocks = Effort.Of(usualBlocks);
        long warmBytes = 0;
        for (int block = 0; block < blocks; block++)
        {
            summary.Add(emulation.RunBlock());
            Assert.True(power.EndUs <= emulation.Cell.NowUs, $"The transmitter is on after block {block}.");
            Assert.InRange(power.EndUs - power.StartUs, 0, 10_001_000);
            if (block == blocks / 10) warmBytes = GC.GetTotalMemory(forceFullCollection: true);
        }
        long grownBytes = GC.GetTotalMemory(forceFullCollection: true) - warmBytes;
        output.WriteLine($"{blocks} blocks: {summary.DeliveredBits} of {summary.OfferedBits} bits, "
            + $"{emulation.Repeats} repeats, heap grew by {grownBytes} bytes, wraps: {string.Join(", ", wraps.Seen)}");

        Assert.Empty(summary.Failures());
        Assert.Equal(steady, summary.Figures.SteadyBlocks > blocks / 10);
        Assert.InRange((double)summary.DeliveredBits / summary.OfferedBits, 0.97, 1);
        Assert.Equal(0, emulation.CountOf(Verdict.Overlap, data: true));
        Assert.InRange(grownBytes, long.MinValue, HeapNoiseBytes);
        Assert.Equal(["boot", "clock", "payload number", "signed block", "unsigned block"], wraps.Seen.Order());
        Assert.All(emulation.Cell.Ports, port => Assert.True(port.Clock.NowUs < 0));
    }

    private sealed class WrapWatch
    {
        private (int Boot, int Block, long ClockUs) _last;

        public HashSet<string> Seen { get; } = [];

        public void See(Port sender, RadioFrame frame, Verdict verdict)
        {
            // The part, and the first record's number, where the protocol puts them.
            int body = Framer.BodyAt(frame.Bytes[0]), reportLength = Math.Max(0, frame.Bytes[body + 2] - 0xC0);
            if (Sniffer.TypeOf(frame) == FrameType.Data && frame.Bytes[body + 1] == 0
                && frame.Length > body + reportLength + 15
                && BitConverter.ToUInt16(frame.Bytes, body + reportLength + 3) == 0)
            {
                Seen.Add("payload number");
            }
            if (Sniffer.TypeOf(frame) is not (FrameType.Sounding or FrameType.Steady)) return;
            (int Boot, int Block, long ClockUs) now = (Framer.BootOf(frame), Framer.BlockOf(frame), sender.Clock.NowUs);
            if (_last.Boot > 0 && now.Boot < 0) Seen.Add("boot");
            if (_last.Block == int.MaxValue && now.Block == int.MinValue) Seen.Add("signed block");
            if (_last.Block == -1 && now.Block == 0) Seen.Add("unsigned block");
            if (_last.ClockUs > 0 && now.ClockUs < 0) Seen.Add("clock");
            _last = now;
        }
    }
}
