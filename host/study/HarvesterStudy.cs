using Wpccn.Model;
using Wpccn.Scheduler;
using Wpccn.Solvers;

namespace Wpccn.Study;

/// <summary>
/// What it costs to plan for a constant efficiency when the harvesters are not linear. The constant is the scenario's,
/// or the one that gives the true total harvest over all the networks. Every plan is the optimum for what it assumes.
/// </summary>
internal static class HarvesterStudy
{
    private const string Known = "curve known";

    private static readonly double[] PowersW = [1, 2, 4, 8, 16, 32, 64];

    // Within 0.07 of the P2110B's measured efficiency at 0 and 5 dBm, and well above it below -5 dBm.
    private static readonly HarvesterSpec Usual =
        new() { Logistic = new() { MaxW = 0.0019, SlopePerW = 2200, MidpointW = 0.0018 } };

    public static Figure Run(StudyRun run)
    {
        Scenario cell = run.Cell with { Harvester = run.Cell.Harvester ?? Usual };
        List<Row> rows = [];
        foreach (var (part, powerW) in PowersW.Index())
        {
            rows.AddRange(Rows(run, cell with { ApPowerW = powerW }));
            run.Progress?.Invoke((part + 1.0) / PowersW.Length);
        }
        var chart = new Chart(
            "What assuming a linear harvester costs", LengthFigure.Sample(run.Networks, run.Seed),
            "The power transmitter's output (W)",
            [
                new Panel("Bits that arrive (%)", Lines(row => row.DeliveredPercent), Floor: -1) { Name = "delivered" },
                new Panel("Median planned length (ms)", Lines(row => 1e3 * row.MedianS)) { Name = "median" },
                new Panel("Mean gap of its relays (%)", Lines(row => row.GapPercent ?? 0), LengthFigure.LeastGapPercent)
                {
                    Name = "gap",
                },
            ]);
        Table data = Table.Of(
            rows,
            ("apPowerW", row => row.PowerW),
            ("plan", row => row.Plan),
            ("efficiency", row => row.Efficiency),
            ("networks", _ => run.Networks),
            ("deliveredPercent", row => row.DeliveredPercent),
            ("medianS", row => row.MedianS),
            ("meanRetimedGapPercent", row => row.GapPercent));
        return new Figure(data, chart, Table.Of(
            rows,
            ("apPowerW", row => row.PowerW),
            ("Plan", row => row.Plan),
            ("Arrives", row => $"{row.DeliveredPercent:f1}%"),
            ("Median (ms)", row => $"{1e3 * row.MedianS:g4}"),
            ("Gap of its relays, retimed", row => row.GapPercent is { } gap ? $"{gap:f2}%" : "")));

        IEnumerable<Line> Lines(Func<Row, double> height) => rows.GroupBy(row => row.Plan)
            .Select(plan => new Line(plan.Key, [.. plan.Select(row => (row.PowerW, height(row)))]));
    }

    private static IEnumerable<Row> Rows(StudyRun run, Scenario cell)
    {
        (string Name, double? Efficiency)[] plans =
            [(Known, null), ($"constant {cell.Efficiency}", cell.Efficiency), ("constant fitted", Fitted(run, cell))];
        Trial[][] trials = Workers.Map(
            run.Networks, run.Threads,
            () => SolverCatalog.Create("exact", cell.SourceCount, cell.RelayCount, run.Options),
            (index, exact) =>
            {
                DrawnNetwork network = DrawnNetwork.Of(cell, index);
                run.Curves.See(network.Truth, cell);
                return Array.ConvertAll(plans, plan => Try(exact, network, plan.Efficiency));
            },
            run.Options.Interrupt);
        run.Options.Interrupt.ThrowIfCancellationRequested();
        run.CutShort.Value += trials.Sum(network => network.Count(trial => trial.Status != SolveStatus.Solved));
        return plans.Select((plan, i) => new Row(
            cell.ApPowerW, plan.Name, plan.Efficiency,
            trials.Average(network => network[i].DeliveredPercent),
            new Distribution(trials.Select(network => network[i].PlannedS)).Median,
            trials.Average(network => 100 * (network[i].RetimedS / network[0].RetimedS - 1))));
    }

    private static double Fitted(StudyRun run, Scenario cell)
    {
        double harvested = 0, received = 0;
        foreach (NetworkSpec truth in Enumerable.Range(0, run.Networks).Select(n => DrawnNetwork.Of(cell, n).Truth))
        {
            foreach (NodeSpec node in truth.Sources.Concat<NodeSpec>(truth.Relays))
            {
                received += Decibel.ToGain(node.DownlinkDb);
                harvested += Decibel.ToGain(node.DownlinkDb) * truth.EfficiencyOf(node);
            }
        }
        return harvested / received;
    }

    private static Trial Try(IScheduler exact, DrawnNetwork network, double? efficiency)
    {
        NetworkSpec known = network.Known;
        NetworkSpec assumed = efficiency is null ? known : known with
        {
            Sources = [.. known.Sources.Select(source => source with { Efficiency = efficiency })],
            Relays = [.. known.Relays.Select(relay => relay with { Efficiency = efficiency })],
        };
        Network truth = network.Truth.ToNetwork();
        var schedule = new Schedule(truth.SourceCount, truth.RelayCount);
        SolveStatus status = exact.Solve(assumed.ToNetwork(), int.MaxValue, schedule);
        var trial = new Trial(status, ScheduleCheck.DeliveredPercent(truth, schedule), schedule.TotalS, null);

        // Timing the same relays for the true harvest shows what the choice alone costs, if they can serve everyone.
        ITimesAndPowers powmu = Schedulers.CreatePowmu(truth.SourceCount, truth.RelayCount);
        int[] relayOf = schedule.RelayOf;
        bool servesAll = relayOf.Index().All(route => route.Item == Schedule.Idle
            || (route.Item >= 0 && powmu.Admit(truth, relayOf, route.Index, route.Item) >= 0));
        if (!servesAll || schedule.TotalS == 0) return trial;
        powmu.Apply(truth, schedule);
        return trial with { RetimedS = schedule.TotalS };
    }

    private sealed record Trial(SolveStatus Status, double DeliveredPercent, double PlannedS, double? RetimedS);

    private sealed record Row(
        double PowerW, string Plan, double? Efficiency, double DeliveredPercent, double MedianS, double? GapPercent);
}
