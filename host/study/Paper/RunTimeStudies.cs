using Wpccn.Model;

namespace Wpccn.Study;

/// <summary>How long the solvers take on this machine. A network's time is the best of three solves.</summary>
internal static class RunTimeStudies
{
    // The four regimes of the reference cases.
    private static readonly (double NoiseDbmPerHz, double MaxPowerW)[] Regimes =
        [(-90, 0.01), (-90, 1e-4), (-120, 0.01), (-150, 0.01)];

    private static readonly (int Sources, int Relays, int MostNetworks)[] Sizes =
        [(5, 2, 200), (16, 4, 100), (64, 8, 50), (256, 16, 20), (1024, 64, 2)];

    /// <summary>The paper's plot of run time against the number of sources.</summary>
    public static Figure RunTime(StudyRun run)
    {
        string[] algorithms = ["bba", "obh", "rph", "exact", "sweep", "rstma", "rstma-maxeh", "or-powmu"];
        ComparisonResult result = run.Time(run.PlanSources([1, 2, 3, 4, 5, 6, 8, 10], algorithms));
        string sample = LengthFigure.Sample(result.Comparison);
        Panel panel =
            new("Mean time for one network (ms)", result.Lines(row => 1e3 * row.SolveS.Mean)) { Name = "mean" };
        return new Figure(
            Table.Of(
                result.Rows,
                [("layout.sources", row => row.Value), .. TimeColumns<ComparisonRow>(row => row, _ => run.Networks)]),
            new Chart("Run time against the number of sources", sample, "Sources", [panel]),
            Finding.Tabulate(Faster("obh", "99%"), Faster("rph", "97%")));

        Finding Faster(string rival, string paper) => Finding.Of(
            $"rstma's time under {rival}'s, 5 sources", paper, result[5, "rstma"].SolveS, result[5, rival].SolveS,
            ratio => $"{100 * (1 - ratio):f1}%");
    }

    /// <summary>The time that <c>exact</c> takes at sizes beyond the paper's, and against BBA at the paper's.</summary>
    public static Figure Speed(StudyRun run)
    {
        var cells = Sizes.SelectMany(size => Regimes.Select(regime => (size, regime))).ToList();
        List<Timing> timings = [];
        foreach (var (part, (size, regime)) in cells.Index())
        {
            Scenario cell = run.Cell with
            {
                NoiseDbmPerHz = regime.NoiseDbmPerHz,
                MaxPowerW = regime.MaxPowerW,
                Layout = run.Cell.Layout with { Relays = size.Relays },
            };
            Comparison comparison = run.PlanSources([size.Sources], ["exact", "bba"]) with
            {
                Scenario = cell,
                Networks = Math.Min(run.Networks, size.MostNetworks),
            };
            timings.AddRange(run.Time(comparison, part, cells.Count).Rows
                .Select(row => new Timing(cell, comparison.Networks, row)));
        }
        return new Figure(SpeedData(timings), SpeedChart(timings, run.Seed), SpeedSummary(timings));
    }

    private static (string, Func<T, object?>)[] TimeColumns<T>(Func<T, ComparisonRow> row, Func<T, int> networks) =>
    [
        ("algorithm", item => row(item).Algorithm),
        ("networks", item => networks(item)),
        ("meanSolveS", item => row(item).SolveS.Mean),
        ("medianSolveS", item => row(item).SolveS.Median),
        ("p05SolveS", item => row(item).SolveS.Quantile(0.05)),
        ("p95SolveS", item => row(item).SolveS.Quantile(0.95)),
        ("worstSolveS", item => row(item).SolveS.Quantile(1)),
        ("cutShort", item => row(item).CutShort),
    ];

    private static Table SpeedData(List<Timing> timings) => Table.Of(
        timings,
        [
            ("layout.sources", timing => timing.Row.Value),
            ("layout.relays", timing => timing.Cell.Layout.Relays),
            ("noiseDbmPerHz", timing => timing.Cell.NoiseDbmPerHz),
            ("maxPowerW", timing => timing.Cell.MaxPowerW),
            .. TimeColumns<Timing>(timing => timing.Row, timing => timing.Networks),
        ]);

    private static Chart SpeedChart(List<Timing> timings, long seed)
    {
        var lines = timings.Where(timing => timing.Row.Algorithm == "exact").GroupBy(timing => timing.Regime)
            .Select(regime => new Line(regime.Key, [.. regime.Select(timing => (timing.Row.Value, timing.MeanMs))]));
        string sizes = string.Join(", ", timings.Select(timing => timing.Size).Distinct());
        return new Chart("Time that exact takes to prove the optimum", $"Sources × relays: {sizes}; seed {seed}",
            "Sources", [new Panel("Mean time for one network (ms)", lines) { Name = "mean" }]);
    }

    private static Table SpeedSummary(List<Timing> timings)
    {
        List<object?[]> rows = [];
        foreach (var size in timings.GroupBy(timing => timing.Size))
        {
            var byName = size.ToLookup(timing => timing.Row.Algorithm, timing => timing.MeanMs);
            rows.AddRange(byName.Select(times => Row($"{times.Key}, {size.Key} (ms)", times)));
            if (!byName.Contains("bba")) continue;
            var ratios = byName["bba"].Zip(byName["exact"], (bba, exact) => bba / exact);
            rows.Add(Row($"bba over exact, {size.Key}", ratios));
        }
        return new Table(["Mean time", .. timings.Select(timing => timing.Regime).Distinct()], rows);

        static object?[] Row(string name, IEnumerable<double> figures) =>
            [name, .. figures.Select(figure => figure < 100 ? $"{figure:g3}" : $"{figure:f0}")];
    }

    private sealed record Timing(Scenario Cell, int Networks, ComparisonRow Row)
    {
        public string Size => $"{Row.Value} × {Cell.Layout.Relays}";

        public string Regime => $"{Cell.NoiseDbmPerHz} dBm/Hz, {1e3 * Cell.MaxPowerW} mW";

        public double MeanMs => 1e3 * Row.SolveS.Mean;
    }
}
