using System;

namespace Wpccn.Scheduler;

/// <summary>Makes the solvers for real radios. Each allocates here and never again.</summary>
public static class HardwareSchedulers
{
    /// <summary>Whether an algorithm can honour a hardware profile. Sweep needs the paper's convex costs.</summary>
    public static bool Supports(Algorithm algorithm) =>
        algorithm is >= Algorithm.RstmaMaxEh and <= Algorithm.Bank and not Algorithm.Sweep;

    /// <summary>A solver for networks up to the given size. MAX-EH and POWMU both give way to the exact step.</summary>
    /// <exception cref="ArgumentException">The algorithm is unsupported, or the tables do not pair up.</exception>
    public static IScheduler Create(Algorithm algorithm, int maxSources, int maxRelays, HardwareProfile profile)
    {
        if (!Supports(algorithm)) throw new ArgumentException("The algorithm cannot honour a hardware profile.");
        return new HardwareSelection(maxSources, maxRelays, new HardwareTiming(maxSources, maxRelays, profile),
            algorithm is Algorithm.RstmaMaxEh or Algorithm.Rstma or Algorithm.Bank);
    }
}
