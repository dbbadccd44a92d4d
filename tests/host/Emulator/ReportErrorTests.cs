using Wpccn.Emulator;
using Wpccn.Model;

namespace Wpccn.Tests.Emulator;

public sealed class ReportErrorTests
{
    [Fact]
    public void ApPlansOnTheTruthWithItsErrorLessTheMargin()
    {
        BlockRecord[] blocks = Run(errorDb: 2, marginDb: 3);
        Assert.Equivalent(Run(0, 0)[^1].Network.Relays, blocks[^1].Network.Relays, strict: true);
        Func<SourceSpec, double?>[] links = [s => s.DownlinkDb, s => s.DirectDb, s => s.RelayDb[0]];
        Assert.All(links, link =>
        {
            double[] errorsDb =
            [
                .. blocks.SelectMany(block => block.Input!.Network.Sources.Zip(
                    block.Network.Sources, (known, truth) => (link(known) - link(truth))!.Value)),
            ];
            Assert.Equal(-3, errorsDb.Average(), 0.25);
            Assert.Equal(2, Math.Sqrt(errorsDb.Average(db => (db + 3) * (db + 3))), 0.2);
        });
    }

    [Fact]
    public void MarginSavesTheSlotsThatErrorsSpoil()
    {
        Assert.InRange(ShareOfSlotBitsDelivered(Run(errorDb: 1, marginDb: 0)), 0.1, 0.6);
        Assert.InRange(ShareOfSlotBitsDelivered(Run(errorDb: 1, marginDb: 3)), 0.97, 1);
    }

    private static double ShareOfSlotBitsDelivered(BlockRecord[] blocks) => blocks.Sum(block => block.DeliveredBits)
        / blocks.Sum(block => block.Schedule!.Slots.Where(slot => slot.To == "AP").Sum(slot => (double)slot.Bits));

    private static BlockRecord[] Run(double errorDb, double marginDb)
    {
        var emulation = new Emulation(
            new Scenario { Channel = new() { ReportErrorDb = errorDb }, Protocol = new() { MarginDb = marginDb } });
        return [.. Enumerable.Range(0, 150).Select(_ => emulation.RunBlock())];
    }
}
