namespace Wpccn.Scheduler;

/// <summary>The OR criterion's assignment, timed once.</summary>
internal sealed class OrSolver : Solver
{
    private readonly OrCriterion _criterion;
    private readonly ITimesAndPowers _step;

    // It has no search to stop, so it keeps no work in reserve.
    public OrSolver(int maxSources, int maxRelays, ITimesAndPowers step)
        : base(maxSources, maxRelays, reserve: 0)
    {
        _criterion = new OrCriterion(maxRelays, step);
        _step = step;
    }

    protected override void Search()
    {
        _criterion.Select(Network, Result);
        _step.Apply(Network, Result);
    }
}
