using System;

namespace Wpccn.Scheduler;

/// <summary>What all of the device's solvers share: the check of their input, and the budget.</summary>
internal abstract class Solver : IScheduler
{
    /// <summary>Inputs within this factor of 1 keep every product and quotient finite.</summary>
    protected const double Range = 1e40;

    protected Network Network = null!;
    protected Schedule Result = null!;

    /// <summary>The work after which the search must stop, to finish within the budget.</summary>
    protected int Budget;

    /// <summary>Whether the budget has cut the search short.</summary>
    protected bool Stopped;

    private readonly int _maxSources;
    private readonly int _maxRelays;
    private readonly int _reserve;

    /// <summary><paramref name="reserve"/> is the work to keep back for each node.</summary>
    protected Solver(int maxSources, int maxRelays, int reserve)
    {
        _maxSources = maxSources;
        _maxRelays = maxRelays;
        _reserve = reserve;
    }

    public SolveStatus Solve(Network network, int budget, Schedule result)
    {
        Network = network;
        Result = result;
        result.LowerBoundS = 0;
        if (!IsValid(network, result)) return Refuse(result);
        int nodes = network.SourceCount + network.RelayCount;
        Budget = budget > Work.Most ? budget : budget < 0 ? 0 : budget - nodes * _reserve;
        Stopped = false;
        result.WorkSpent = Work.Phase + Work.Scan * nodes * (network.RelayCount + 1);
        Search();
        return Stopped ? SolveStatus.BudgetSpent : SolveStatus.Solved;
    }

    /// <summary>Fills in the result, for a network that is valid. Every source starts as idle.</summary>
    protected abstract void Search();

    /// <summary>Checks the fields that all solvers read. One that reads more checks those too.</summary>
    protected virtual bool IsValid(Network network, Schedule result)
    {
        int sources = network.SourceCount, relays = network.RelayCount;
        int[] bits = network.Bits, relayOf = result.RelayOf;
        if (sources < 0 || sources > _maxSources || sources > bits.Length || sources > relayOf.Length
            || relays < 0 || relays > _maxRelays || relays > network.RelayGain.Length
            || sources + relays > result.DurationS.Length)
        {
            return false;
        }
        for (int source = 0; source < sources; source++)
        {
            if (bits[source] < 0) return false;
            relayOf[source] = Schedule.Idle;
        }
        return network.BandwidthHz is < Range and > 1 / Range
            && network.NoiseW is < Range and > 1 / Range
            && network.MaxPowerW is < Range and > 1 / Range
            && InRange(network.HarvestW, sources + relays)
            && InRange(network.SourceGain, sources * (relays + 1))
            && InRange(network.RelayGain, relays);
    }

    /// <summary>Tells whether the budget allows more work. Once it does not, the status says so.</summary>
    protected bool MayWork(int work)
    {
        if (Result.WorkSpent > Work.Most) Result.WorkSpent = Work.Most;
        if (Result.WorkSpent + work > Budget && Budget <= Work.Most) Stopped = true;
        return !Stopped;
    }

    // Tells whether the first values of an array are all from 0 up to Range.
    private static bool InRange(double[] values, int count)
    {
        // "Below" is false for NaN on both runtimes, whereas "above" is true for it on nanoCLR.
        // The loop takes two values at a time, since its own bytecodes would cost half as much again as the check.
        for (int i = count - 1; i > 0; i -= 2)
        {
            if (!(values[i] is < Range and >= 0 && values[i - 1] is < Range and >= 0)) return false;
        }
        return count == 0 || values[0] is < Range and >= 0;
    }

    private static SolveStatus Refuse(Schedule result)
    {
        for (int source = 0; source < result.RelayOf.Length; source++) result.RelayOf[source] = Schedule.Idle;
        Array.Clear(result.DurationS, 0, result.DurationS.Length);
        Array.Clear(result.PowerW, 0, result.PowerW.Length);
        Array.Clear(result.RateBps, 0, result.RateBps.Length);
        result.HarvestS = 0;
        result.TotalS = 0;
        result.WorkSpent = 0;
        return SolveStatus.InvalidNetwork;
    }
}
