using System.ComponentModel.DataAnnotations;

namespace Wpccn.Model;

/// <summary>A second cell like this one on the same channel. Frames of the two that overlap are lost.</summary>
public sealed record NeighbourSpec
{
    /// <summary>How far away it is, which sets how strongly its frames arrive.</summary>
    [Range(0.0, 1e5)]
    public double DistanceM { get; init; } = 20;

    /// <summary>Gives it a network key of its own. By default it has this cell's, or like this cell none.</summary>
    public bool OwnKey { get; init; }

    /// <summary>The period of its readings, in place of this cell's.</summary>
    [Range(1e-3, 86_400)]
    public double? PeriodS { get; init; }
}
