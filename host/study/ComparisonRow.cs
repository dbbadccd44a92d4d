using Wpccn.Model;

namespace Wpccn.Study;

/// <summary>How one contender did at one value of the parameter.</summary>
public sealed record ComparisonRow
{
    /// <summary>The parameter's value.</summary>
    public required double Value { get; init; }

    /// <summary>The contender's name.</summary>
    public required string Algorithm { get; init; }

    /// <summary>The schedules' lengths.</summary>
    public required Distribution LengthS { get; init; }

    /// <summary>How far each schedule is above the shortest that any contender found for its network.</summary>
    public required Distribution GapPercent { get; init; }

    /// <summary>The wall-clock time of a solve, which differs from run to run.</summary>
    public required Distribution SolveS { get; init; }

    /// <summary>The networks on which it stopped at a limit.</summary>
    public required int CutShort { get; init; }

    /// <summary>
    /// The mean share of a network's bits that arrive. Some do not if the reports have errors, or a harvester has a
    /// threshold.
    /// </summary>
    public double DeliveredPercent { get; init; } = 100;

    /// <summary>The networks in which a source could not be served at all.</summary>
    internal int Partial { get; init; }

    internal Scenario Cell { get; init; } = new();

    /// <summary>Each network's result, if the comparison keeps them.</summary>
    internal IReadOnlyList<Outcome> Outcomes { get; init; } = [];
}
