using System;

namespace Wpccn.Scheduler;

/// <summary>
/// Relay selection for real radios: the neediest source first, then single moves, then a short search.
/// </summary>
/// <remarks>
/// A relay costs a second slot and its listening, and a nearer receiver saves a source little. So most sources are
/// settled at once by their direct link, and only the rest, the open ones, look at any relay.
/// </remarks>
internal abstract partial class HardwareSelection : Solver
{
    // The share of the harvest that another option must promise to save, to be worth its trial.
    private const double LeastGain = 3e-4;

    private const int MaxPasses = 64;

    // Work, in turns of an empty loop: a node's terms and its slot in the schedule, and one option's bound.
    private const int NodeWork = 80;
    private const int BoundWork = 22;

    protected readonly RadioTables Radio;
    protected readonly HardwareRoutes Routes;

    /// <summary>A solver fills these in before it places any source.</summary>
    protected readonly Terms Terms;

    private readonly bool _searches;

    // The open sources in the order of their placing, each one's need on its direct link, and how many there are.
    private readonly int[] _open;
    private readonly double[] _directNeedS;
    private int _openCount;

    // No assignment needs a shorter harvest.
    private double _leastHarvestS;

    // The harvest after the last source that was put on its best option.
    private double _putHarvestS;

    // The relays that the search for room has entered.
    private readonly bool[] _visited;

    /// <summary>
    /// Without <paramref name="searches"/>, a source's only relay is the one that the OR criterion names.
    /// </summary>
    protected HardwareSelection(int maxSources, int maxRelays, HardwareProfile profile, bool searches)
        : base(maxSources, maxRelays, reserve: NodeWork)
    {
        Radio = new RadioTables(profile);
        Terms = new Terms(maxSources + maxRelays);
        Routes = new HardwareRoutes(maxSources, maxRelays, Radio, Terms);
        _searches = searches;
        _open = new int[maxSources];
        _directNeedS = new double[maxSources];
        _visited = new bool[maxRelays + 1];
    }

    protected override bool IsValid(Network network, Schedule result)
    {
        if (!base.IsValid(network, result)) return false;
        int[] framingBits = network.FramingBits;
        for (int source = network.SourceCount - 1; source >= 0; source--)
        {
            if (framingBits[source] < 0) return false;
        }
        return true;
    }

    /// <summary>Gives every source a route if it can.</summary>
    /// <returns>The harvest that they need.</returns>
    protected double PlaceAll()
    {
        Network network = Network;
        double harvestS = Routes.Begin(network, Result);
        Result.WorkSpent += NodeWork * (network.SourceCount + network.RelayCount);
        _leastHarvestS = harvestS;
        _openCount = 0;
        int[] relayOf = Routes.RelayOf;
        for (int source = 0, sources = network.SourceCount; source < sources; source++)
        {
            if (relayOf[source] < 0 && network.Bits[source] > 0) Open(source, Routes.OwnNeedS(source, 0));
        }
        bool isAfterFailure = false;
        for (int rank = 0; rank < _openCount; rank++)
        {
            int source = _open[rank];
            if (PutOnBest(source, harvestS, Link.Never))
            {
                harvestS = _putHarvestS;
                continue;
            }
            // A relay that offered no room to one source will offer none to the next.
            if (!isAfterFailure) Array.Clear(_visited, 0, _visited.Length);
            isAfterFailure = !MakeRoom(source);
            if (!isAfterFailure) harvestS = Routes.HarvestS(_leastHarvestS);
        }
        return harvestS;
    }

    /// <summary>Tells whether moves might shorten this harvest, since it depends on where several sources go.</summary>
    protected bool IsSetByOpenSources(double harvestS)
    {
        if (_openCount < 2 || harvestS <= _leastHarvestS) return false;
        for (int rank = _openCount - 1; rank >= 0; rank--)
        {
            if (Routes.NeedsAtBest(_open[rank], harvestS)) return false;
        }
        return true;
    }

    /// <summary>Moves one source at a time. After the first pass only those that set the harvest try again.</summary>
    protected void MoveSingly(double harvestS, bool allAtFirst)
    {
        bool gained = true;
        for (int pass = 0; gained && pass < MaxPasses; pass++)
        {
            gained = false;
            for (int rank = 0; rank < _openCount; rank++)
            {
                int source = _open[rank], from = Routes.RelayOf[source];
                if (from < 0) continue;
                bool isNeediest = harvestS > _leastHarvestS && Routes.Needs(source, harvestS);
                if (!isNeediest && (pass > 0 || !allAtFirst)) continue;
                if (!MayWork(0)) return;
                Routes.Take(source);
                double withoutS = isNeediest ? Routes.HarvestS(_leastHarvestS) : harvestS;
                double presentS = Routes.Try(source, from, withoutS, Link.Never);
                if (PutOnBest(source, withoutS, presentS * (1 - Rstma.LeastGain), from))
                {
                    gained = true;
                    harvestS = _putHarvestS;
                }
                else if (presentS < Link.Never)
                {
                    Routes.Put(source, from);
                }
            }
        }
    }

    // Sources with no direct link come first, by how long they have waited, and then the others by falling need.
    private void Open(int source, double needS)
    {
        int[] waited = Network.Waited;
        int rank = _openCount++;
        for (; rank > 0; rank--)
        {
            int other = _open[rank - 1];
            if (_directNeedS[other] > needS || (_directNeedS[other] == needS && waited[other] >= waited[source])) break;
            _open[rank] = other;
        }
        _open[rank] = source;
        _directNeedS[source] = needS;
        Result.WorkSpent += Work.Link + Work.Option * (_openCount - rank);
    }

    // Puts a source on its best option but one, if that comes under a limit.
    private bool PutOnBest(int source, double harvestS, double limitS, int except = -1)
    {
        HardwareRoutes routes = Routes;
        int options = Network.RelayCount + 1, row = source * options, best = -1;
        int only = _searches ? -1 : ChooseByCriterion(source);
        double[] gains = Network.SourceGain;
        double leastS = harvestS * (1 + LeastGain) + routes.LeastCostS(source);

        // A relay that is no easier to reach than the AP cannot help.
        double directGain = _directNeedS[source] < Link.Never ? gains[row] : 0;
        for (int option = directGain > 0 ? 0 : 1; option < options && leastS < limitS; option++)
        {
            if (option == except) continue;
            if (option > 0)
            {
                if (gains[row + option] <= directGain || (only >= 0 && option != only)) continue;
                if (limitS < Link.Never && leastS + routes.LeastOnwardS(source, option) >= limitS) continue;
            }
            double totalS = routes.Try(source, option, harvestS, limitS);
            if (totalS >= limitS) continue;
            limitS = totalS;
            best = option;
            _putHarvestS = routes.TriedHarvestS;
        }
        Result.WorkSpent += BoundWork + Work.Scan * options;
        if (best < 0) return false;
        routes.Put(source, best);
        return true;
    }

    // The option whose worse hop is best, among those that the source can take.
    private int ChooseByCriterion(int source)
    {
        Network network = Network;
        int best = 0, row = source * (network.RelayCount + 1);
        double bestW = _directNeedS[source] < Link.Never ? network.HarvestW[source] * network.SourceGain[row] : 0;
        for (int option = 1; option <= network.RelayCount; option++)
        {
            double firstW = network.HarvestW[source] * network.SourceGain[row + option];
            double onwardW = network.HarvestW[network.SourceCount + option - 1] * network.RelayGain[option - 1];
            if (firstW <= bestW || onwardW <= bestW) continue;
            if (Routes.Try(source, option, 0, Link.Never) == Link.Never) continue;
            bestW = firstW < onwardW ? firstW : onwardW;
            best = option;
        }
        return best;
    }

    // An augmenting path, as in bipartite matching. It enters each relay once, which also bounds the recursion.
    private bool MakeRoom(int source)
    {
        for (int option = 1; option <= Network.RelayCount && Network.RelayCount > 1; option++)
        {
            if (!_visited[option] && Routes.OwnNeedS(source, option) < Link.Never && Displace(source, option))
            {
                return true;
            }
        }
        return false;
    }

    private bool Displace(int source, int option)
    {
        _visited[option] = true;
        for (int other = 0; other < Network.SourceCount; other++)
        {
            if (Routes.RelayOf[other] != option || !MayWork(0)) continue;
            Routes.Take(other);
            if (Routes.TryPut(source, option))
            {
                if (PutOnBest(other, 0, Link.Never, option) || MakeRoom(other)) return true;
                Routes.Take(source);
            }
            Routes.TryPut(other, option);
        }
        return false;
    }
}
