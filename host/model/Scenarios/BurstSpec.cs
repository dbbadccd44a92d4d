using System.ComponentModel.DataAnnotations;

namespace Wpccn.Model;

/// <summary>Spells of random length in which the whole cell loses frames, as under an interferer.</summary>
public sealed record BurstSpec
{
    /// <summary>The share of the cell's time that they take.</summary>
    [Range(0.0, 0.99)]
    public double Share { get; init; } = 0.1;

    /// <summary>A spell's mean length.</summary>
    [Range(1e-6, 1e6)]
    public double MeanS { get; init; } = 1;

    /// <summary>The chance that a frame is lost in one.</summary>
    [Range(0.0, 1)]
    public double Loss { get; init; } = 1;
}
