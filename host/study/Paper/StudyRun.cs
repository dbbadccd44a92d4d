using System.Runtime.CompilerServices;
using Wpccn.Model;
using Wpccn.Solvers;

namespace Wpccn.Study;

/// <summary>What every named study is told: how many networks, from which seed, and who is watching.</summary>
internal sealed record StudyRun(int Networks, long Seed, int Threads, SolverOptions Options)
{
    private const int TimingRepeats = 3;

    /// <summary>Processor time to spend before any timing, since .NET optimises only hot methods.</summary>
    public TimeSpan WarmUp { get; init; } = TimeSpan.FromSeconds(1.5);

    /// <summary>Told the share of the current study that is done.</summary>
    public Action<double>? Progress { get; init; }

    /// <summary>The solves that met the time limit, in this run and in its copies.</summary>
    public StrongBox<long> CutShort { get; } = new();

    /// <summary>The schedules that leave out a source which nobody could serve, counted likewise.</summary>
    public StrongBox<long> Partial { get; } = new();

    /// <summary>The cell that the studies vary; by default, the paper's.</summary>
    public Scenario Cell { get => field with { Seed = Seed }; init; } = new();

    /// <summary>Gathers the comparisons, with each network's result; null if nobody wants those.</summary>
    public List<ComparisonResult>? Kept { get; init; }

    public CurveWatch Curves { get; } = new();

    /// <summary>A comparison in the cell.</summary>
    public Comparison Plan(string parameter, IEnumerable<double> values, IEnumerable<string> algorithms) => new()
    {
        Scenario = Cell,
        Parameter = parameter,
        Values = [.. values],
        Contenders = [.. algorithms.Select(name => Contender.Named(name, Options))],
        Networks = Networks,
        Threads = Threads,
        KeepsOutcomes = Kept is not null,
        Curves = Curves,
    };

    /// <summary>The same comparison, with the outside program in it if there is one.</summary>
    public Comparison WithExternal(Comparison comparison) => Options.External is { } program
        ? comparison with { Contenders = [.. comparison.Contenders, Contender.Of(program)] }
        : comparison;

    /// <summary>A comparison over the number of sources. As in the paper, BBA stops at five.</summary>
    public Comparison PlanSources(IEnumerable<double> sources, IEnumerable<string> algorithms)
    {
        Comparison plan = Plan("layout.sources", sources, algorithms);
        return plan with
        {
            Contenders = [.. plan.Contenders.Select(one => one.Name == "bba" ? one with { MaxSources = 5 } : one)],
        };
    }

    /// <summary>Runs one of a study's comparisons.</summary>
    public ComparisonResult Run(Comparison comparison, int part = 0, int parts = 1)
    {
        ComparisonResult result = comparison.Run(share => Progress?.Invoke((part + share) / parts), Options.Interrupt);
        CutShort.Value += result.Rows.Sum(row => (long)row.CutShort);
        Partial.Value += result.Rows.Sum(row => (long)row.Partial);
        Kept?.Add(result);
        return result;
    }

    /// <summary>Runs a comparison for its run times.</summary>
    public ComparisonResult Time(Comparison comparison, int part = 0, int parts = 1)
    {
        Comparison rehearsal = comparison with { Values = [5], Networks = 8, Threads = 1 };
        TimeSpan warm = Environment.CpuUsage.TotalTime + WarmUp;
        while (part == 0 && Environment.CpuUsage.TotalTime < warm) rehearsal.Run(interrupt: Options.Interrupt);
        return Run(comparison with { Repeats = TimingRepeats }, part, parts);
    }
}
