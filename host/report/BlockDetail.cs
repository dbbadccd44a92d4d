using Wpccn.Emulator;
using Wpccn.Model;

namespace Wpccn.Report;

/// <summary>What the page shows of one block. Times are whole microseconds, as on air, which also packs well.</summary>
/// <remarks>
/// A slot is an array: from, to, start, duration, power in 0.01 dBm, bits, and rate or 0. Lists of energies go by node.
/// </remarks>
internal sealed record BlockDetail(
    long StartMs, long RestUs, long ChargeUs, long OverheadUs, long HarvestUs, string? Status, long DeliveredBits,
    long QueuedBits, object[][] Slots, int Setter, float SetterW, float[] NeedS, float[] HarvestedJ, float[] SpentJ,
    float[] LeftJ, IReadOnlyDictionary<string, string> Unserved, IReadOnlyDictionary<string, long>? Drops,
    IReadOnlyDictionary<string, IReadOnlyDictionary<string, long>>? DropsOf, IReadOnlyDictionary<string, long>? Faults,
    int? SteadyChargeUs, long HeldUs)
{
    public static BlockDetail Of(BlockRecord block, HarvestNeeds needs, IReadOnlyList<NodeTotals> nodes) => new(
        (long)(block.StartS * 1e3), Microseconds(block.RestS), Microseconds(block.ChargeS),
        Microseconds(block.OverheadS), Microseconds(block.Schedule?.HarvestS ?? 0), block.Schedule?.Status,
        block.DeliveredBits, block.QueuedBits, block.Schedule is { } schedule ? [.. SlotsOf(schedule)] : [],
        needs.Setter, Shown([needs.SetterW])[0], Shown(needs.NeedS), Shown(block.HarvestedJ), Shown(block.SpentJ),
        Shown(block.LeftJ ?? []),
        nodes.Select((node, n) => (node.Id, Reason: block.WhyUnserved(n, node.Id)))
            .Where(node => node.Reason is not null).ToDictionary(node => node.Id, node => node.Reason!),
        block.Drops, block.DropsOf, block.Faults, block.Input?.SteadyChargeUs, Microseconds(block.HeldS));

    public static long Microseconds(double seconds) => (long)Math.Round(seconds * 1e6);

    /// <summary>The three digits that the page shows. The rest would only make it larger.</summary>
    private static float[] Shown(IEnumerable<double> values) => [.. values.Select(value =>
    {
        double step = Math.Pow(10, Math.Floor(Math.Log10(value)) - 2);
        return value > float.Epsilon ? (float)(Math.Round(value / step) * step) : 0;
    })];

    private static IEnumerable<object[]> SlotsOf(ScheduleSpec schedule)
    {
        double endS = schedule.HarvestS;
        foreach (SlotSpec slot in schedule.Slots)
        {
            double startS = slot.StartS ?? endS;
            endS = startS + slot.DurationS;
            yield return
            [
                slot.From, slot.To, Microseconds(startS), Microseconds(slot.DurationS),
                (int)Math.Round(100 * Decibel.ToDbm(slot.PowerW)), slot.Bits, slot.RateBps ?? 0,
            ];
        }
    }
}
