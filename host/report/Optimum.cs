using Wpccn.Emulator;
using Wpccn.Model;
using Wpccn.Solvers;

namespace Wpccn.Report;

/// <summary>The shortest schedule of a block's true channel, for the bits that its sources asked to send.</summary>
/// <param name="TotalS">Its length.</param>
/// <param name="IsProven">False if the time limit left it at the best found.</param>
/// <param name="IsComparable">Whether the beacon carries the same bits. One that defers some may be shorter.</param>
internal sealed record Optimum(double TotalS, bool IsProven, bool IsComparable)
{
    /// <summary>Null if nothing can be sent, and for real radios, to which the paper's optimum is no guide.</summary>
    public static Optimum? Of(BlockRecord block, SolverOptions options)
    {
        if (HasRealRadios(block)) return null;
        ScheduleSpec best = SolverCatalog.Solve("exact", block.Network, options);
        if (best.TotalS is not (> 0 and < float.MaxValue)) return null;
        bool isComparable = block.Schedule is { } sent && Loads(sent).SequenceEqual(Loads(best));
        return new Optimum(best.TotalS, best.Status != "timeLimit", isComparable);
    }

    public static bool HasRealRadios(BlockRecord block) =>
        block.Input?.Radio is not null || block.Schedule?.Slots is [{ RateBps: not null }, ..];

    private static IEnumerable<(string, long)> Loads(ScheduleSpec schedule) =>
        schedule.Slots.Where(slot => slot.From.StartsWith('S')).Select(slot => (slot.From, slot.Bits));
}
