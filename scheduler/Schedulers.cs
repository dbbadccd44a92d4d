using System;

namespace Wpccn.Scheduler;

/// <summary>Makes the device's solvers. Each allocates here and never again.</summary>
public static class Schedulers
{
    /// <summary>A solver for the paper's profile, for networks up to the given size.</summary>
    public static IScheduler Create(Algorithm algorithm, int maxSources, int maxRelays)
    {
        bool isPowmu = algorithm is not (Algorithm.RstmaMaxEh or Algorithm.OrMaxEh or Algorithm.Bank);
        var timing = new PaperTiming(maxSources, maxRelays, isPowmu);
        return algorithm switch
        {
            Algorithm.OrMaxEh or Algorithm.OrPowmu => new OrSolver(maxSources, maxRelays, timing),
            Algorithm.Sweep => new Sweep(maxSources, maxRelays, timing),
            Algorithm.Bank => new PaperBank(maxSources, maxRelays, timing),
            Algorithm.RstmaMaxEh or Algorithm.Rstma => new PaperRstma(maxSources, maxRelays, timing),
            _ => throw new ArgumentOutOfRangeException(nameof(algorithm)),
        };
    }

    /// <summary>The algorithm's relay selection, over the times and powers of <paramref name="step"/>.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is Sweep or Bank, which bring their own step.</exception>
    public static IScheduler Create(Algorithm algorithm, int maxSources, int maxRelays, ITimesAndPowers step)
    {
        CheckSize(maxSources, maxRelays);
        if (step == null) throw new ArgumentNullException(nameof(step));
        return algorithm switch
        {
            Algorithm.OrMaxEh or Algorithm.OrPowmu => new OrSolver(maxSources, maxRelays, step),
            Algorithm.RstmaMaxEh or Algorithm.Rstma => new Rstma(maxSources, maxRelays, step),
            _ => throw new ArgumentOutOfRangeException(nameof(algorithm)),
        };
    }

    /// <summary>POWMU: the shortest schedule for a given assignment.</summary>
    public static ITimesAndPowers CreatePowmu(int maxSources, int maxRelays) =>
        new PaperTiming(maxSources, maxRelays, true);

    /// <summary>MAX-EH: the harvest is the longest that any link would choose if it were alone.</summary>
    public static ITimesAndPowers CreateMaxEh(int maxSources, int maxRelays) =>
        new PaperTiming(maxSources, maxRelays, false);

    /// <summary>Refuses a capacity that is negative, or whose count of links would overflow.</summary>
    internal static void CheckSize(int maxSources, int maxRelays)
    {
        if (maxSources < 0) throw new ArgumentOutOfRangeException(nameof(maxSources));
        if (maxRelays < 0 || (maxSources + 1L) * (maxRelays + 1L) > int.MaxValue)
        {
            throw new ArgumentOutOfRangeException(nameof(maxRelays));
        }
    }
}
