using System.ComponentModel.DataAnnotations;

namespace Wpccn.Model;

/// <summary>
/// The logistic harvester. From an input P it makes M (1 − exp(−a P)) / (1 + exp(−a (P − b))), and never more than P.
/// </summary>
public sealed record LogisticSpec
{
    /// <summary>M, the output at which it saturates.</summary>
    [Range(1e-12, 1e3)]
    public required double MaxW { get; init; }

    /// <summary>a, how steeply it turns on.</summary>
    [Range(1e-3, 1e12)]
    public required double SlopePerW { get; init; }

    /// <summary>b, the input at which it turns on.</summary>
    [Range(0, 1e3)]
    public required double MidpointW { get; init; }

    // The usual form subtracts the sigmoid's value at 0, which cancels every digit for a faint input. This one is equal
    // to it, and for x below 1e-5 the series of 1 − exp(−x) is good to 1e-16.
    internal double EfficiencyAt(double inputW)
    {
        double x = SlopePerW * inputW;
        double risePerW = x < 1e-5 ? SlopePerW * (1 - x / 2 * (1 - x / 3)) : (1 - Math.Exp(-x)) / inputW;
        return Math.Min(1, MaxW * risePerW / (1 + Math.Exp(SlopePerW * MidpointW - x)));
    }
}
