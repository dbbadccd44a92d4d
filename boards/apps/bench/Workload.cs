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

    /// <summary>The solvers, for networks of one size.</summary>
    public static Workload[] Solvers(int sources, int relays) => new Workload[]
    {
        new Solving(Literal, new LiteralRstma(sources, relays), sources, relays),
        Solver("rstma-maxeh", Algorithm.RstmaMaxEh, sources, relays),
        Solver("sweep", Algorithm.Sweep, sources, relays),
        Solver("bank", Algorithm.Bank, sources, relays),
        Solver("rstma", Algorithm.Rstma, sources, relays),
        Solver("or-maxeh", Algorithm.OrMaxEh, sources, relays),
        Solver("or-powmu", Algorithm.OrPowmu, sources, relays),
    };

    /// <summary>What a device times: the solvers, and in the paper's own regime the rest of the block too.</summary>
    public static Workload[] All(Sample sample)
    {
        Workload[] solvers = Solvers(sample.Sources, sample.Relays);
        if (sample.NoiseDbmPerHz != -90 || sample.MaxPowerUw != 10_000) return solvers;
        Workload[] rest = BlockWorkload.Rows(sample.Sources, sample.Relays);
        var all = new Workload[solvers.Length + rest.Length];
        solvers.CopyTo(all, 0);
        rest.CopyTo(all, solvers.Length);
        return all;
    }

    /// <summary>Gets ready for a network. This is not timed.</summary>
    public abstract void Prepare(Network network);

    /// <summary>Does the work once. It is called many times for each network, and does the same each time.</summary>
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
