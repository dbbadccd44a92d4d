using System;

namespace Wpccn.Scheduler;

/// <summary>Probes a few harvests for their best assignments, and times each new one by POWMU.</summary>
/// <remarks>
/// Each probe goes to the open range whose bound is lowest, until none is left. A probe also stands for the harvests
/// within its reach. The constants of that shortcut were tuned on the paper's model: a wider reach saves probes and
/// misses more.
/// </remarks>
internal sealed class Sweep : Solver
{
    private const int MaxProbes = 16;

    // Shares of the total: a saving that is not worth a probe, one that is not worth a step of POWMU, and the most
    // that a bound may leave open when it ends the search at the least harvest.
    private const double LeastGain = 0.005;
    private const double Tolerance = 3e-4;
    private const double Doubt = 0.015;

    // The reach of a probe at which one link's energy sets the harvest, as in the paper's networks.
    private const double NarrowReach = 1.05;

    // What the reach grows by among few sources, as the slots come to fill the schedule.
    private const double SlotsReach = 0.5;

    // The most that a probe reaches beyond its own harvest, in multiples of that.
    private const double MostReach = 2;

    // Twice the share by which the total may rise within a probe's reach, and what each source adds to that if all
    // slots lack energy: no one source's move then shifts the optimum.
    private const double RiseShare = 0.03;
    private const double RisePerSource = 0.035;

    // A new best gets a probe of its own if it beats its probe by the rise over this. Few sources' routes are further
    // apart, so it takes more to change one.
    private const double FarAmongMany = 60;
    private const double FarAmongFew = 25;

    // A gain at this probe or a later one suggests a run of gains, which halving ends sooner.
    private const int FirstHalving = 2;

    // Links count as weak, and worth a guess, if their quickest slots take at most this share of the least harvest.
    private const double WeakSlots = 0.2;

    // With more sources a guess is seldom exact, and a probe adds little to the cost of reading the network.
    private const int FewSources = 8;

    private readonly PaperTiming _timing;
    private readonly OrCriterion _criterion;
    private readonly Assignment _assignment;
    private readonly OpenRanges _ranges = new(MaxProbes);

    // What the assignment last timed would save by taking the quickest routes, if energy were free.
    private double _detour;
    private double _bestTotal;

    public Sweep(int maxSources, int maxRelays, PaperTiming timing)
        : base(maxSources, maxRelays, Work.PowmuReserve)
    {
        _criterion = new OrCriterion(maxRelays, timing);
        _timing = timing;
        _assignment = new Assignment(maxSources, maxRelays, timing.Links);
    }

    protected override void Search()
    {
        Network network = Network;
        int sources = network.SourceCount, work = Work.Phase + Work.Loose * sources * (network.RelayCount + 1);
        _bestTotal = Link.Never;
        if (network.RelayCount > 0 && MayWork(2 * work))
        {
            Result.WorkSpent += work;
            _timing.Start(network, Result);
            _assignment.Start(network, Result);
            if (_assignment.Count > 0 && !GuessIsGood()) Explore();
        }
        if (_bestTotal == Link.Never)
        {
            // The criterion's schedule is only made if the budget is too small for anything better.
            _criterion.Select(network, Result);
            _timing.Apply(network, Result);
        }
        else if (_assignment.Count < sources)
        {
            ExplainTheUnserved();
        }
    }

    // The guess stands if its harvest is the least, and it is near a bound or no source gains much by another route.
    private bool GuessIsGood()
    {
        Assignment assignment = _assignment;
        double least = assignment.LeastHarvest;
        if (assignment.Count > FewSources || assignment.LeastSlots > WeakSlots * least) return false;
        assignment.Guess();
        Assign();
        if (_timing.Shortest > least * (1 + Doubt))
        {
            assignment.RaiseLeastHarvest(_timing.Shortest);
            return false;
        }
        KeepIfBest(0);
        return _bestTotal * (1 - Doubt) < assignment.LeastTotal() || assignment.Regret() < Doubt * _bestTotal;
    }

    private void Explore()
    {
        Assignment assignment = _assignment;
        double least = assignment.LeastHarvest, half = assignment.LeastSlots / 2;
        // Weak links want the least harvest, and strong ones about half their slots. Pulls add as inverse squares.
        double harvest = half < least ? least + half * (half / least) / 2 : half + least * (least / half) / 2;
        double reach = NarrowReach;
        if (assignment.Count <= FewSources)
        {
            // Among few sources the two nearly add, and the reach grows with the slots' share of the total.
            double share = half / (half + least / 2);
            harvest = least + half * share;
            reach += SlotsReach * share;
        }
        int timingWork = assignment.Count * Work.Reserve;
        _ranges.Open(least, assignment.LeastSlots);
        for (int probe = 0; probe < MaxProbes && harvest > 0 && MayWork(timingWork + assignment.ProbeWork); probe++)
        {
            Stopped = !assignment.Solve(harvest, reach, Budget - timingWork);
            if (Stopped) return;
            bool gained = assignment.DiffersFrom(Result.RelayOf);
            if (gained)
            {
                Assign();
                gained = KeepIfBest(harvest);
            }

            // A longer harvest helps only by opening quicker routes, so by about the detour at most.
            double upside = _timing.Bend > 0 && _timing.Shortest <= harvest * reach ? _detour : Link.Never;
            if (harvest < least * (1 + Doubt) && upside < Doubt * _bestTotal) return;
            double rise = Rise();
            reach = Reach(rise);
            _ranges.Close(harvest / reach, upside < rise / 2 ? Link.Never : harvest * reach,
                assignment.Slots + _timing.Pull * (reach - 1));

            // Where the reach is wide, a new best that POWMU took far from its probe deserves a probe of its own.
            double far = rise / (assignment.Count > FewSources ? FarAmongMany : FarAmongFew);
            harvest = gained && reach > NarrowReach && harvest + assignment.Slots > _bestTotal + far
                ? _timing.Harvest
                : _ranges.NextProbe(_bestTotal * (1 - LeastGain), reach, gained && probe >= FirstHalving);
        }
    }

    private void Assign()
    {
        Assignment assignment = _assignment;
        _detour = _timing.Assign(assignment.RelayOf, assignment.FullTime, assignment.LeastHarvest)
            - assignment.LeastSlots;
    }

    private bool KeepIfBest(double harvest)
    {
        PaperTiming timing = _timing;
        timing.Time(harvest, Tolerance);
        if (timing.Total >= _bestTotal) return false;
        _bestTotal = timing.Total;
        Array.Copy(_assignment.RelayOf, Result.RelayOf, Network.SourceCount);
        timing.Write();
        return true;
    }

    // The criterion knows why a source has no route.
    private void ExplainTheUnserved()
    {
        int[] relayOf = Result.RelayOf, best = _assignment.RelayOf;
        _assignment.Adopt(relayOf);
        _criterion.Select(Network, Result);
        for (int source = 0; source < Network.SourceCount; source++)
        {
            if (best[source] >= 0) relayOf[source] = best[source];
        }
    }

    // Twice what the total may rise within a probe's reach.
    private double Rise() =>
        RiseShare * _timing.Total + RisePerSource * _assignment.Count * _timing.Loose * (_timing.Loose / _timing.Total);

    // The ratio of harvests over which the total's parabola rises so far. At a kink the pull is less than the harvest
    // and the parabola says less. With no pull, costs are steps and a probe stands only for itself.
    private double Reach(double rise)
    {
        PaperTiming timing = _timing;
        if (timing.Bend <= 0) return 1;
        double share = timing.Pull < timing.Harvest ? timing.Pull / timing.Harvest : 1;
        return 1 + share * (rise < MostReach * MostReach * timing.Bend ? Math.Sqrt(rise / timing.Bend) : MostReach);
    }
}
