using Wpccn.Scheduler;

namespace Wpccn.BenchBoard;

/// <summary>Something to time on one network after another. Each is a row of the results.</summary>
internal abstract class Workload
{
    /// <summary>The name of the row that the others are compared with.</summary>
    public const string Literal = "literal";

    protected Workload(string name) => Name = name;

    /// <summary>The row's name, with no spaces.</summary>
    public string Name { get; }

    /// <summary>What the last run computed, or null if this is not a solver.</summary>
    public virtual Schedule? Result => null;

    /// <summary>What tags added to the control frames of the last run.</summary>
    public virtual int TagAirtimeUs => 0;

    /// <summary>Whether each run goes on from the last, so that it cannot be repeated before the next round.</summary>
    public virtual bool IsReplay => false;

    /// <summary>How many runs to make between two looks at the clock, for work as short as a look.</summary>
    public virtual int RunsPerTiming => 1;

    /// <summary>The paper profile's solvers, for networks of one size without stores.</summary>
    public static Workload[] Solvers(int sources, int relays) => new Workload[]
    {
        new Solving(Literal, new LiteralRstma(sources, relays), sources, relays),
        Solver("rstma-maxeh", Algorithm.RstmaMaxEh, sources, relays),
        Solver("sweep", Algorithm.Sweep, sources, relays),
        Solver("rstma", Algorithm.Rstma, sources, relays),
        Solver("or-maxeh", Algorithm.OrMaxEh, sources, relays),
        Solver("or-powmu", Algorithm.OrPowmu, sources, relays),
    };

    /// <summary>A solver in a sample's profile.</summary>
    public static Workload Solver(string name, Algorithm algorithm, Sample sample) => sample.Hardware is { } profile
        ? new Solving(
            name, HardwareSchedulers.Create(algorithm, sample.Sources, sample.Relays, profile), sample.Sources,
            sample.Relays)
        : Solver(name, algorithm, sample.Sources, sample.Relays);

    /// <summary>Starts a round over this many networks. This is not timed.</summary>
    public virtual void Begin(int count)
    {
    }

    /// <summary>Ends a round, and throws if it did not do what it stands for.</summary>
    public virtual void End()
    {
    }

    /// <summary>Gets ready for a network. This is not timed.</summary>
    public abstract void Prepare(Network network);

    /// <summary>Does the work once. Unless this is a replay, it may be called many times for each network.</summary>
    public abstract void Run();

    private static Solving Solver(string name, Algorithm algorithm, int sources, int relays) =>
        new(name, Schedulers.Create(algorithm, sources, relays), sources, relays);

    private sealed class Solving : Workload
    {
        private readonly IScheduler _scheduler;
        private readonly Schedule _result;
        private Network _network = null!;

        public Solving(string name, IScheduler scheduler, int sources, int relays)
            : base(name)
        {
            _scheduler = scheduler;
            _result = new Schedule(sources, relays);
        }

        public override Schedule Result => _result;

        public override void Prepare(Network network) => _network = network;

        public override void Run() => _scheduler.Solve(_network, int.MaxValue, _result);
    }
}
