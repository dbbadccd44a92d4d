using System;

namespace Wpccn.Scheduler;

/// <summary>RSTMA's local search, over any times-and-powers step.</summary>
internal class Rstma : Solver
{
    /// <summary>The share of the schedule that a move must save.</summary>
    public const double LeastGain = 1e-6;

    private const int MaxPasses = 256;

    // A source that is alone on its option stays, since the criterion is then right.
    private const int LeastGroup = 2;

    protected readonly OrCriterion Criterion;

    private readonly ITimesAndPowers _step;

    // The groups at the start of the pass, as linked lists in the sources' order.
    private readonly int[] _groupSize;
    private readonly int[] _firstMember;
    private readonly int[] _nextMember;

    // The count of moves when each source last found none. Until the next move it would find none again.
    private readonly int[] _settledAt;
    private int _moves;

    public Rstma(int maxSources, int maxRelays, ITimesAndPowers step)
        : base(maxSources, maxRelays, step is PaperTiming { IsPowmu: true } ? Work.PowmuReserve : Work.Reserve)
    {
        Criterion = new OrCriterion(maxRelays, step);
        _step = step;
        _groupSize = new int[maxRelays + 1];
        _firstMember = new int[maxRelays + 1];
        _nextMember = new int[maxSources];
        _settledAt = new int[maxSources];
    }

    protected override void Search()
    {
        Criterion.Select(Network, Result);
        _step.Apply(Network, Result);
        RunPasses();
        _step.Apply(Network, Result);
    }

    protected void RunPasses()
    {
        Array.Clear(_settledAt, 0, _settledAt.Length);
        _moves = 1;
        int safeWork = Budget < Work.Most ? Budget : Work.Most;
        for (int pass = 0, before = 0; pass < MaxPasses && _moves > before; pass++)
        {
            before = _moves;
            FormGroups();
            for (int group = TakeLargestGroup(); group >= 0; group = TakeLargestGroup())
            {
                for (int source = _firstMember[group]; source >= 0; source = _nextMember[source])
                {
                    if (_settledAt[source] == _moves) continue;
                    if (Result.WorkSpent > safeWork && !MayWork(0)) return;
                    if (TryMoves(source)) _moves++;
                    else _settledAt[source] = _moves;
                }
            }
        }
    }

    /// <summary>Tries a source's other options by falling criterion, and keeps the first that saves time.</summary>
    protected virtual bool TryMoves(int source)
    {
        int[] relayOf = Result.RelayOf;
        int from = relayOf[source];
        double totalS = Result.TotalS;
        Criterion.Score(source);
        Criterion.RuleOut(from);
        for (int count = Network.RelayCount; count > 0 && MayWork(0); count--)
        {
            relayOf[source] = Schedule.Idle;
            relayOf[source] = _step.Admit(Network, relayOf, source, Criterion.TakeBest());
            if (relayOf[source] >= 0) _step.Apply(Network, Result);
            if (Result.TotalS < totalS * (1 - LeastGain)) return true;
            relayOf[source] = from;
            Result.TotalS = totalS;
        }
        return false;
    }

    private void FormGroups()
    {
        int[] relayOf = Result.RelayOf, size = _groupSize, first = _firstMember, next = _nextMember;
        for (int option = Network.RelayCount; option >= 0; option--)
        {
            size[option] = 0;
            first[option] = -1;
        }
        for (int source = Network.SourceCount - 1; source >= 0; source--)
        {
            int option = relayOf[source];
            if (option < 0) continue;
            size[option]++;
            next[source] = first[option];
            first[option] = source;
        }
        Result.WorkSpent += Work.Loose * Network.SourceCount;
    }

    private int TakeLargestGroup()
    {
        int[] size = _groupSize;
        int largest = -1, most = LeastGroup;
        for (int option = Network.RelayCount; option >= 0; option--)
        {
            if (size[option] < most) continue;
            most = size[option];
            largest = option;
        }
        if (largest >= 0) size[largest] = 0;
        return largest;
    }
}
