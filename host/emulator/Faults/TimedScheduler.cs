using Wpccn.Firmware;
using Wpccn.Medium;
using Wpccn.Scheduler;

namespace Wpccn.Emulator;

/// <summary>Charges a solver's work to the AP's virtual clock, and a whole window more when it is to overrun.</summary>
internal sealed class TimedScheduler(
    IScheduler inner, AccessPointSettings settings, VirtualClock clock, BlockFaults faults)
    : IScheduler
{
    /// <summary>Set by each solve, for the caller to clear.</summary>
    public bool HasSolved { get; set; }

    public SolveStatus Solve(Network network, int budget, Schedule result)
    {
        SolveStatus status = inner.Solve(network, budget, result);
        clock.Spend((long)result.WorkSpent * settings.WorkUnitNs / 1_000);
        clock.Spend(NoteSolve());
        return status;
    }

    /// <summary>Notes that the AP has solved, and gives the microseconds by which that is to overrun.</summary>
    public long NoteSolve()
    {
        bool overruns = !HasSolved && faults.SolveOverruns();
        HasSolved = true;
        return overruns ? settings.SolveWindowUs + settings.SolveWindowUs / 100 + 10 : 0;
    }
}
