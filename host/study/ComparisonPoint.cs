using System.Diagnostics;
using System.Text.Json;
using Wpccn.Model;
using Wpccn.Scheduler;

namespace Wpccn.Study;

/// <summary>One value of a comparison's parameter: its networks, and how each contender does on them.</summary>
/// <param name="comparison">The settings.</param>
/// <param name="value">The parameter's value.</param>
/// <param name="cell">The scenario at that value.</param>
/// <param name="drawn">The scenario that is drawn from, which may have more sources.</param>
internal sealed class ComparisonPoint(Comparison comparison, double value, Scenario cell, Scenario drawn)
{
    private readonly int _sources = cell.SourceCount, _relays = cell.RelayCount;

    private readonly Contender[] _contenders =
        [.. comparison.Contenders.Where(contender => cell.SourceCount <= contender.MaxSources)];

    private readonly bool _hasCurves = cell.Curves().Any();

    public static bool DrawTheSameNetwork(IEnumerable<Scenario> cells) => !cells
        .Select(cell => JsonSerializer.Serialize(DrawnNetwork.Of(cell, 0).Known, JsonFile.Options))
        .Distinct().Skip(1).Any();

    public IEnumerable<ComparisonRow> Run(Action networkDone, CancellationToken interrupt)
    {
        // An outside program is one process, and what it has seen may shape its answers.
        int threads = _contenders.Any(contender => contender.Program is not null) ? 1 : comparison.Threads;
        Outcome[][] outcomes = Workers.Map(comparison.Networks, threads, CreateSchedulers, (index, schedulers) =>
        {
            Outcome[] network = Solve(index, schedulers, interrupt);
            networkDone();
            return network;
        }, interrupt);
        return _contenders.Select((contender, i) => Summarise(contender, [.. outcomes.Select(network => network[i])]));
    }

    private ComparisonRow Summarise(Contender contender, Outcome[] outcomes) => new()
    {
        Value = value,
        Algorithm = contender.Name,
        LengthS = new Distribution(outcomes.Select(outcome => outcome.TotalS)),
        GapPercent = new Distribution(outcomes.Select(outcome => outcome.GapPercent)),
        SolveS = new Distribution(outcomes.Select(outcome => outcome.SolveS)),
        CutShort = outcomes.Count(outcome => outcome.Status != SolveStatus.Solved),
        DeliveredPercent = outcomes.Average(outcome => outcome.DeliveredPercent),
        Partial = outcomes.Count(outcome => outcome.LeavesSourceOut),
        Cell = cell,
        Outcomes = comparison.KeepsOutcomes ? outcomes : [],
    };

    private IScheduler[] CreateSchedulers() =>
        [.. _contenders.Select(contender => contender.Create(_sources, _relays))];

    private Outcome[] Solve(int index, IScheduler[] schedulers, CancellationToken interrupt)
    {
        DrawnNetwork network = DrawnNetwork.Of(drawn, index).Take(_sources);
        Network truth = network.Truth.ToNetwork(), owed = Owed(network.Known);
        if (_hasCurves) comparison.Curves?.See(network.Truth, cell);
        var outcomes = new Outcome[schedulers.Length];
        foreach (var (i, scheduler) in schedulers.Index())
        {
            // Each contender gets its own copies, so one that writes to the network cannot help or harm another.
            var schedule = new Schedule(_sources, _relays);
            _contenders[i].Program?.Describe = network.Placed;
            try
            {
                Outcome outcome = Time(scheduler, network.Known.ToNetwork(), schedule);
                interrupt.ThrowIfCancellationRequested();
                string? fault = outcome.Status == SolveStatus.InvalidNetwork
                    ? "the network is beyond its range"
                    : ScheduleCheck.FindFault(owed, schedule);
                if (fault is not null) throw new InputException(fault + AnswerOf(_contenders[i]));
                outcomes[i] = outcome with
                {
                    LeavesSourceOut = schedule.RelayOf.Any(option => option < Schedule.Idle),
                    DeliveredPercent = ScheduleCheck.DeliveredPercent(truth, schedule),
                    RelayOf = comparison.KeepsOutcomes ? schedule.RelayOf : null,
                };
            }
            catch (InputException error)
            {
                throw error.At(
                    $"{_contenders[i].Name} failed on network {index + 1} at {comparison.Parameter} = {value}");
            }
        }
        double shortestS = outcomes.Select(outcome => outcome.TotalS).DefaultIfEmpty().Min();
        return Array.ConvertAll(outcomes, outcome =>
            outcome with { GapPercent = shortestS > 0 ? 100 * (outcome.TotalS / shortestS - 1) : 0 });
    }

    private static string AnswerOf(Contender contender) =>
        contender.Program is { } program ? $"; it answered {JsonSerializer.Serialize(program.LastAnswer)}" : "";

    /// <summary>The demand that a schedule must meet. Below a curve's first point, nobody can serve a source.</summary>
    private Network Owed(NetworkSpec known)
    {
        Network network = known.ToNetwork();
        if (!_hasCurves) return network;
        var any = new Schedule(_sources, _relays);
        Schedulers.Create(Algorithm.OrMaxEh, _sources, _relays).Solve(network, int.MaxValue, any);
        foreach (var route in any.RelayOf.Index().Where(route => route.Item < 0)) network.Bits[route.Index] = 0;
        return network;
    }

    private Outcome Time(IScheduler scheduler, Network network, Schedule schedule)
    {
        SolveStatus status = default;
        long fastest = long.MaxValue;
        for (int repeat = 0; repeat < comparison.Repeats; repeat++)
        {
            long start = Stopwatch.GetTimestamp();
            status = scheduler.Solve(network, int.MaxValue, schedule);
            fastest = Math.Min(fastest, Stopwatch.GetTimestamp() - start);
        }
        return new Outcome(status, schedule.TotalS, schedule.HarvestS, fastest / (double)Stopwatch.Frequency);
    }
}
