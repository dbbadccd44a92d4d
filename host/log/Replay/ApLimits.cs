using Wpccn.Firmware;
using Wpccn.Model;
using Wpccn.Scheduler;
using Wpccn.Solvers;

namespace Wpccn.Emulator;

/// <summary>What an AP has room for, whether it is emulated or one of its blocks is planned again.</summary>
internal static class ApLimits
{
    /// <summary>Refuses a cell that no AP has room for.</summary>
    public static void RequireCapacity(int sources, int relays)
    {
        if (sources <= Address.MaxSources && relays <= Address.MaxRelays) return;
        throw new InputException(
            $"{sources} sources and {relays} relays: an AP takes at most {Address.MaxSources} and {Address.MaxRelays}");
    }

    /// <summary>Makes the solver of that name for the AP's size, and the radio that it plans for.</summary>
    public static IScheduler SchedulerFor(
        string algorithm, AccessPointSettings ap, HardwareProfile? radio, SolverOptions? options) =>
        SolverCatalog.Create(algorithm, ap.MaxSources, ap.MaxRelays, options, radio);
}
