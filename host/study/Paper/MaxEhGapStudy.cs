using Wpccn.Model;

namespace Wpccn.Study;

/// <summary>How far MAX-EH is above POWMU. As in that part of the paper, there are no relays to choose.</summary>
internal static class MaxEhGapStudy
{
    private static readonly double[] NoisesDbmPerHz = [-150, -130, -120, -110, -100, -90, -80];

    public static Figure Run(StudyRun run)
    {
        Comparison plan = run.PlanSources([1, 2, 3, 4, 5, 6, 8, 10], ["or-maxeh", "or-powmu"]);
        List<Gap> gaps = [];
        foreach (var (part, noise) in NoisesDbmPerHz.Index())
        {
            Scenario cell =
                run.Cell with { NoiseDbmPerHz = noise, Layout = run.Cell.Layout with { Relays = 0 }, Relays = null };
            ComparisonResult result = run.Run(plan with { Scenario = cell }, part, NoisesDbmPerHz.Length);
            gaps.AddRange(
                plan.Values.Select(sources => new Gap(noise, sources, result[sources, "or-maxeh"].GapPercent)));
        }
        var lines = gaps.GroupBy(gap => gap.NoiseDbmPerHz).Select(noise =>
            new Line($"{noise.Key} dBm/Hz", [.. noise.Select(gap => (gap.Sources, gap.Percent.Mean))]));
        return new Figure(
            Data(gaps, run.Networks),
            new Chart("MAX-EH's gap to POWMU", $"{LengthFigure.Sample(plan)}; no relays", "Sources",
                [new Panel("Mean gap (%)", lines, Floor: 1e-8) { Name = "gap" }]),
            Finding.Tabulate(
                Largest("largest gap at -90 dBm/Hz or more", "under 0.2%", gaps.Where(gap => gap.NoiseDbmPerHz >= -90)),
                Largest("largest gap at any noise", "under 5%", gaps),
                Largest("gap with one source", "0", gaps.Where(gap => gap.Sources == 1))));
    }

    private static Finding Largest(string what, string paper, IEnumerable<Gap> gaps) =>
        new(what, paper, $"{gaps.Max(gap => gap.Percent.Mean):f3}%", $"{gaps.Max(gap => gap.Percent.Median):f3}%");

    private static Table Data(List<Gap> gaps, int networks) => Table.Of(
        gaps.Select(gap => (Gap: gap, Mean: gap.Percent.MeanInterval())),
        ("noiseDbmPerHz", item => item.Gap.NoiseDbmPerHz),
        ("layout.sources", item => item.Gap.Sources),
        ("networks", _ => networks),
        ("meanGapPercent", item => item.Gap.Percent.Mean),
        ("meanLowGapPercent", item => item.Mean.Low),
        ("meanHighGapPercent", item => item.Mean.High),
        ("medianGapPercent", item => item.Gap.Percent.Median),
        ("p95GapPercent", item => item.Gap.Percent.Quantile(0.95)),
        ("worstGapPercent", item => item.Gap.Percent.Quantile(1)));

    private sealed record Gap(double NoiseDbmPerHz, double Sources, Distribution Percent);
}
