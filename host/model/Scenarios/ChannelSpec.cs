using System.ComponentModel.DataAnnotations;

namespace Wpccn.Model;

/// <summary>The paper's channel model: log-distance path loss, log-normal shadowing and block fading.</summary>
public sealed record ChannelSpec
{
    /// <summary>The loss at 1 m.</summary>
    [Range(0.0, 200)]
    public double LossAt1MDb { get; init; } = 31.67;

    /// <summary>The path-loss exponent.</summary>
    [Range(0.0, 10)]
    public double Exponent { get; init; } = 2;

    /// <summary>The variance of the shadowing, in dB².</summary>
    [Range(0.0, 400)]
    public double ShadowingVarianceDb2 { get; init; } = 2;

    /// <summary>The small-scale fading.</summary>
    public Fading Fading { get; init; } = Fading.Rayleigh;

    /// <summary>For Rician fading, the line of sight's power over that of the scattered paths.</summary>
    [Range(-40.0, 60)]
    public double RicianKDb { get; init; } = 20;

    /// <summary>The standard deviation of the error in each gain that a station measures.</summary>
    [Range(0.0, 30)]
    public double ReportErrorDb { get; init; }

    /// <summary>
    /// The cell's time in which a link's correlation with itself falls to 1/e. With 0, each block draws it anew.
    /// </summary>
    [Range(0.0, 1e12)]
    public double CoherenceS { get; init; }

    /// <summary>Draws one link's gain for one block.</summary>
    internal double DrawDb(double distanceM, SeededRandom random) =>
        GainDb(distanceM, random.NextGaussian(), DrawFade(random));

    /// <summary>A link's gain, given its shadowing in deviations. It never exceeds 0 dB, however short.</summary>
    internal double GainDb(double distanceM, double shadow, double fade)
    {
        double meanDb = -LossAt1MDb - 10 * Exponent * Math.Log10(Math.Max(distanceM, 1e-3));
        return Math.Min(0, meanDb + Math.Sqrt(ShadowingVarianceDb2) * shadow + 10 * Math.Log10(fade));
    }

    /// <summary>The power, 1 on average, of a field whose scattered part is two standard normal values.</summary>
    internal double FadeOf(double first, double second)
    {
        if (Fading == Fading.None) return 1;
        double k = Fading == Fading.Rician ? Decibel.ToGain(RicianKDb) : 0, spread = Math.Sqrt(0.5 / (k + 1));
        double inPhase = Math.Sqrt(k / (k + 1)) + spread * first, quadrature = spread * second;
        return inPhase * inPhase + quadrature * quadrature;
    }

    private double DrawFade(SeededRandom random) => Fading switch
    {
        Fading.None => 1,
        Fading.Rayleigh => -Math.Log(random.NextDouble()),
        _ => FadeOf(random.NextGaussian(), random.NextGaussian()),
    };
}

/// <summary>How a link's power varies about its mean from block to block.</summary>
public enum Fading
{
    /// <summary>No line of sight.</summary>
    Rayleigh,

    /// <summary>A line of sight among scattered paths.</summary>
    Rician,

    /// <summary>It does not.</summary>
    None,
}
