using System;

namespace Wpccn.Scheduler;

/// <summary>Makes the solvers for real radios. Each allocates here and never again.</summary>
public static class HardwareSchedulers
{
    /// <summary>Whether an algorithm can honour a hardware profile. Sweep needs the paper's convex costs.</summary>
    public static bool Supports(Algorithm algorithm) =>
        algorithm is >= Algorithm.RstmaMaxEh and <= Algorithm.Bank and not Algorithm.Sweep;

    /// <summary>A solver for networks up to the given size. MAX-EH and POWMU both give way to the exact step.</summary>
    /// <remarks>It keeps a copy of the profile, so later changes do not reach it.</remarks>
    /// <exception cref="ArgumentException">The algorithm is unsupported, or a value is out of range.</exception>
    public static IScheduler Create(Algorithm algorithm, int maxSources, int maxRelays, HardwareProfile profile)
    {
        if (!Supports(algorithm)) throw new ArgumentException("The algorithm cannot honour a hardware profile.");
        Schedulers.CheckSize(maxSources, maxRelays);
        if (algorithm == Algorithm.Bank) return new HardwareBank(maxSources, maxRelays, profile);
        return new HardwareSolver(maxSources, maxRelays, profile, algorithm is Algorithm.RstmaMaxEh or Algorithm.Rstma);
    }
}
