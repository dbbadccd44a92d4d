using Wpccn.Scheduler;

namespace Wpccn.Study;

/// <summary>How one contender did on one network.</summary>
internal readonly record struct Outcome(SolveStatus Status, double TotalS, double HarvestS, double SolveS)
{
    /// <summary>Whether a source with bits has no part in the length.</summary>
    public bool LeavesSourceOut { get; init; }

    public double GapPercent { get; init; }

    public double DeliveredPercent { get; init; }

    /// <summary>The assignment, if the comparison keeps it.</summary>
    public int[]? RelayOf { get; init; }
}
