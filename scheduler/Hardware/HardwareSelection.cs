namespace Wpccn.Scheduler;

/// <summary>Relay selection for real radios: the OR criterion, room for those it left out, then single moves.</summary>
/// <remarks>
/// The paper's RSTMA leaves a source that is alone on its option where it is, since the criterion is then right. With
/// real parts it is not, because a nearer receiver saves little energy. So here every source gets its turn.
/// </remarks>
internal sealed class HardwareSelection : IScheduler
{
    private const int MaxPasses = 64;

    private readonly HardwareTiming _timing;
    private readonly OrSolver _criterion;
    private readonly bool _searches;
    private readonly bool[] _visited;
    private int _budget;
    private bool _stopped;

    /// <summary>Without <paramref name="searches"/>, the only move is from a relay to the direct link.</summary>
    public HardwareSelection(int maxSources, int maxRelays, HardwareTiming timing, bool searches)
    {
        _timing = timing;
        _criterion = new OrSolver(maxSources, maxRelays, timing);
        _searches = searches;
        _visited = new bool[maxRelays + 1];
    }

    public SolveStatus Solve(Network network, int budget, Schedule result)
    {
        if (_criterion.Solve(network, budget, result) == SolveStatus.InvalidNetwork) return SolveStatus.InvalidNetwork;
        if (!IsValid(network))
        {
            for (int source = 0; source < network.SourceCount; source++) result.RelayOf[source] = Schedule.Idle;
            _timing.Apply(network, result);
            return SolveStatus.InvalidNetwork;
        }
        _budget = budget;
        _stopped = false;
        ServeTheCrowdedOut(network, result);
        bool gained = true;
        for (int pass = 0; gained && pass < MaxPasses; pass++)
        {
            gained = false;
            for (int source = 0; source < network.SourceCount; source++) gained |= TryMoves(network, source, result);
        }
        _timing.Apply(network, result);
        return _stopped ? SolveStatus.BudgetSpent : SolveStatus.Solved;
    }

    // The fields that only this profile reads.
    private static bool IsValid(Network network)
    {
        for (int node = network.SourceCount + network.RelayCount - 1; node >= 0; node--)
        {
            if (double.IsNaN(network.SpendableJ[node])) return false;
            if (node < network.SourceCount && network.FramingBits[node] < 0) return false;
        }
        return true;
    }

    private bool MayWork(Schedule result)
    {
        _timing.Charge(result);
        _stopped |= result.WorkSpent > _budget;
        return !_stopped;
    }

    // A relay's capacitor may have filled with sources that did not need it, before one came that does.
    private void ServeTheCrowdedOut(Network network, Schedule result)
    {
        bool cleared = false;
        for (int source = 0; source < network.SourceCount; source++)
        {
            if (result.RelayOf[source] != Schedule.CapacitorTooSmall) continue;
            if (!cleared) SendDirectAllThatCan(network, result.RelayOf);
            cleared = true;
            for (int choice = 0; choice < _visited.Length; choice++) _visited[choice] = false;
            if (!Place(network, source, result)) result.RelayOf[source] = Schedule.CapacitorTooSmall;
        }
        if (cleared) _timing.Apply(network, result);
    }

    private void SendDirectAllThatCan(Network network, int[] relayOf)
    {
        for (int source = 0; source < network.SourceCount; source++)
        {
            if (relayOf[source] > 0 && _timing.Admit(network, relayOf, source, 0) == 0) relayOf[source] = 0;
        }
    }

    // An augmenting path, as in bipartite matching. It enters each relay once, which also bounds the recursion.
    private bool Place(Network network, int source, Schedule result)
    {
        for (int choice = 1; choice <= network.RelayCount; choice++)
        {
            if (TryTake(network, result.RelayOf, source, choice)) return true;
        }
        for (int choice = 1; choice <= network.RelayCount; choice++)
        {
            if (!_visited[choice] && Displace(network, source, choice, result)) return true;
        }
        return false;
    }

    private bool Displace(Network network, int source, int choice, Schedule result)
    {
        int[] relayOf = result.RelayOf;
        for (int other = 0; other < network.SourceCount; other++)
        {
            if (relayOf[other] != choice || !MayWork(result)) continue;
            relayOf[other] = Schedule.Idle;
            if (TryTake(network, relayOf, source, choice))
            {
                _visited[choice] = true;
                if (Place(network, other, result)) return true;
                relayOf[source] = Schedule.Idle;
            }
            relayOf[other] = choice;
        }
        return false;
    }

    private bool TryTake(Network network, int[] relayOf, int source, int choice)
    {
        if (_timing.Admit(network, relayOf, source, choice) < 0) return false;
        relayOf[source] = choice;
        return true;
    }

    // Tries the direct link and then each relay, and stops at the first that gains enough.
    private bool TryMoves(Network network, int source, Schedule result)
    {
        int from = result.RelayOf[source];
        double totalS = result.TotalS, harvestS = result.HarvestS;
        if (from < 0 || _stopped) return false;
        if (from == 0 && (!_searches || _timing.IsAtEase(network, source, harvestS))) return false;
        for (int to = 0; to <= (_searches ? network.RelayCount : 0); to++)
        {
            if (to == from || !MayWork(result) || !TryTake(network, result.RelayOf, source, to)) continue;
            _timing.Apply(network, result);
            if (result.TotalS < totalS * (1 - Rstma.LeastGain)) return true;
        }
        result.RelayOf[source] = from;
        result.TotalS = totalS;
        result.HarvestS = harvestS;
        return false;
    }
}
