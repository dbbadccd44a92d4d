namespace Wpccn.Emulator;

/// <summary>How long readings took from their sensor to the AP's application, in constant memory.</summary>
public sealed class Latencies
{
    // Each bin is 0.2% wider than the last, from 1 µs to beyond the longest time that a log may hold.
    private const double LeastS = 1e-6, LogStep = 0.002;
    private const int Bins = 17_500;

    private readonly long[] _counts = new long[Bins];

    internal Latencies()
    {
    }

    /// <summary>The time within which half of them arrived. It is never too low, and at most 0.2% too high.</summary>
    public double Median => Quantile(50);

    /// <summary>The same for 99% of them.</summary>
    public double P99 => Quantile(99);

    /// <summary>The longest.</summary>
    public double Worst { get; private set; }

    internal long Count { get; private set; }

    internal void Add(double latencyS)
    {
        _counts[(int)Math.Clamp(Math.Ceiling(Math.Log(latencyS / LeastS) / LogStep), 0, Bins - 1)]++;
        Worst = Math.Max(Worst, latencyS);
        Count++;
    }

    private double Quantile(int percent)
    {
        long rank = (Count * percent + 99) / 100;
        int bin = 0;
        while ((rank -= _counts[bin]) > 0) bin++;
        return Math.Min(Worst, Math.Round(LeastS * Math.Exp(bin * LogStep), 6, MidpointRounding.ToPositiveInfinity));
    }
}
