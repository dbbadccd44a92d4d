namespace Wpccn.Study;

/// <summary>The table and the plot of a comparison's schedule lengths.</summary>
internal static class LengthFigure
{
    /// <summary>Gaps below the tolerance of <c>exact</c> mean nothing, so plots leave them out.</summary>
    public const double LeastGapPercent = 1e-4;

    public static Figure Of(ComparisonResult result, string? title = null, string? xLabel = null)
    {
        string parameter = result.Comparison.Parameter;
        bool hasOptimum = result.Rows.Any(row => row.Algorithm == "exact") && result.Rows.All(row => row.CutShort == 0);
        var ends = BestAndWorst(result);
        string best = hasOptimum ? "optimum" : "best";
        List<Panel> panels =
        [
            new("Mean length (ms)", Ends(row => 1e3 * row.LengthS.Mean)) { Name = "mean" },
            new("Median length (ms)", Ends(row => 1e3 * row.LengthS.Median).Select(line => Banded(line, ends)))
            {
                Name = "median",
            },
            new($"Mean length over the {best}'s", Ratios(result, ends[0].Key)) { Name = "ratio" },
            new($"Mean gap to the {best} (%)", result.Lines(row => row.GapPercent.Mean), LeastGapPercent)
            {
                Name = "gap",
            },
        ];
        if (LosesBits(result))
        {
            var shares = result.Lines(row => row.DeliveredPercent);
            panels.Add(new("Bits that arrive (%)", shares, Floor: -1) { Name = "delivered" });
        }
        string subtitle = $"{Sample(result.Comparison)}; lengths: best and worst solver; shaded: 95% intervals";
        var chart = new Chart(title ?? $"Schedule length against {parameter}", subtitle, xLabel ?? parameter, panels);
        return new Figure(Data(result), chart, Medians(result));

        IEnumerable<Line> Ends(Func<ComparisonRow, double> height) =>
            result.Lines(height).Where(line => ends.Any(rows => rows.Key == line.Name));
    }

    public static string Sample(Comparison comparison) => Sample(comparison.Networks, comparison.Scenario.Seed);

    public static string Sample(int networks, long seed) =>
        $"{networks:N0} network{(networks == 1 ? "" : "s")} a point, seed {seed}";

    private static bool LosesBits(ComparisonResult result) => result.Rows.Any(row => row.DeliveredPercent < 100);

    // HTC is so far above the others that it would flatten them. The other panels have it.
    private static IEnumerable<Line> Ratios(ComparisonResult result, string best)
    {
        var bestS = result.Rows.Where(row => row.Algorithm == best)
            .ToDictionary(row => row.Value, row => row.LengthS.Mean);
        List<Line> lines = [.. result.Lines(row => row.LengthS.Mean / bestS.GetValueOrDefault(row.Value, double.NaN))];
        return lines.Where(line => line.Name != "htc" || lines.Count <= 2);
    }

    // On a scale of lengths, most contenders lie on top of one another.
    private static IGrouping<string, ComparisonRow>[] BestAndWorst(ComparisonResult result)
    {
        var ranked = result.Rows.GroupBy(row => row.Algorithm)
            .OrderBy(rows => rows.Key != "exact").ThenBy(rows => rows.Average(row => row.GapPercent.Mean)).ToList();
        int most = ranked.Max(rows => rows.Count());
        ranked.RemoveAll(rows => rows.Count() < most);
        return [ranked[0], ranked[^1]];
    }

    private static Line Banded(Line line, IGrouping<string, ComparisonRow>[] ends)
    {
        var own = ends.First(rows => rows.Key == line.Name);
        return line with
        {
            Band =
            [
                .. from row in own
                   let interval = row.LengthS.MedianInterval()
                   select (row.Value, 1e3 * interval.Low, 1e3 * interval.High),
            ],
        };
    }

    private static Table Data(ComparisonResult result) => Table.Of(
        result.Rows.Select(row => (Row: row, Mean: row.LengthS.MeanInterval(), Median: row.LengthS.MedianInterval())),
        (result.Comparison.Parameter, item => item.Row.Value),
        ("algorithm", item => item.Row.Algorithm),
        ("networks", _ => result.Comparison.Networks),
        ("meanS", item => item.Row.LengthS.Mean),
        ("meanLowS", item => item.Mean.Low),
        ("meanHighS", item => item.Mean.High),
        ("medianS", item => item.Row.LengthS.Median),
        ("medianLowS", item => item.Median.Low),
        ("medianHighS", item => item.Median.High),
        ("p05S", item => item.Row.LengthS.Quantile(0.05)),
        ("p95S", item => item.Row.LengthS.Quantile(0.95)),
        ("meanGapPercent", item => item.Row.GapPercent.Mean),
        ("medianGapPercent", item => item.Row.GapPercent.Median),
        ("worstGapPercent", item => item.Row.GapPercent.Quantile(1)),
        ("cutShort", item => item.Row.CutShort),
        ("deliveredPercent", item => item.Row.DeliveredPercent)).WithoutLastColumn(!LosesBits(result));

    private static Table Medians(ComparisonResult result) => Table.Of(
        result.Rows,
        (result.Comparison.Parameter, row => $"{row.Value}"),
        ("Algorithm", row => row.Algorithm),
        ("Median (ms)", row => $"{1e3 * row.LengthS.Median:g4}"),
        ("Mean (ms)", row => $"{1e3 * row.LengthS.Mean:g4}"),
        ("Mean gap", row => $"{row.GapPercent.Mean:f3}%"),
        ("Arrives", row => $"{row.DeliveredPercent:f1}%")).WithoutLastColumn(!LosesBits(result));
}
