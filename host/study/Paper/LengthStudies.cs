using Wpccn.Solvers;

namespace Wpccn.Study;

/// <summary>The paper's four plots of schedule length, with each figure that its text states beside ours.</summary>
internal static class LengthStudies
{
    private static readonly string[] WithBba =
        ["htc", "or-powmu", "rstma-maxeh", "rstma", "rph", "obh", "sweep", "exact", "bba"];

    private static readonly string[] WithoutBba = WithBba[..^1];

    public static Figure Sources(StudyRun run)
    {
        Comparison plan = run.PlanSources([1, 2, 3, 4, 5, 6, 7, 8, 9, 10], [.. WithBba, "rstma-no-undo"]);
        ComparisonResult result = Run(run, plan with { ExtendsNetworks = true });
        ComparisonRow bba = result[5, "bba"];
        return Draw(result, "the number of sources", "Sources",
            Under("bba under htc, 5 sources", "35%", bba, result[5, "htc"]),
            Above("rstma above bba", "1.86%", result[5, "rstma"], bba),
            Above("rph above bba", "1.18%", result[5, "rph"], bba),
            Above("obh above bba", "0.85%", result[5, "obh"], bba),
            Above("sweep above bba", "", result[5, "sweep"], bba),
            Above("rstma-no-undo above bba", "1.86%", result[5, "rstma-no-undo"], bba),
            AboveRstma("or-powmu", 2, "grows"), AboveRstma("or-powmu", 5, "grows"), AboveRstma("or-powmu", 10, "grows"),
            AboveRstma("rph", 2, "above 0"), AboveRstma("rph", 3, "above 0"), AboveRstma("rph", 10, ""));

        Finding AboveRstma(string rival, int sources, string paper) =>
            Above($"{rival} above rstma, {sources} sources", paper, result[sources, rival], result[sources, "rstma"]);
    }

    public static Figure Relays(StudyRun run)
    {
        ComparisonResult result = Run(run, run.Plan("layout.relays", [0, 1, 2, 3, 4, 6, 8, 10], WithoutBba));
        return Draw(result, "the number of relays", "Relays",
            Under("exact, 2 relays under none", "97%", result[2, "exact"], result[0, "exact"]),
            Under("exact, 10 relays under none", "98.6%", result[10, "exact"], result[0, "exact"]));
    }

    public static Figure MaxPower(StudyRun run)
    {
        double[] limitsW = [1e-4, 3e-4, 1e-3, 3e-3, 1e-2, 0.1, 1];
        ComparisonResult result = Run(run, run.Plan("maxPowerW", limitsW, WithoutBba));
        return Draw(result, "the power limit", "Most power that a node may send (W)",
            Under("obh under htc, 0.1 mW", "88%", result[1e-4, "obh"], result[1e-4, "htc"]),
            Under("obh under htc, 1 W", "20%", result[1, "obh"], result[1, "htc"]));
    }

    public static Figure RelayPosition(StudyRun run)
    {
        ComparisonResult result = Run(run, run.Plan("layout.relayRadiusM", [0.5, 1, 1.5, 2, 2.5, 3, 3.5], WithBba));
        return Draw(result, "the relays' position", "Distance from the AP to the relays (m)",
            new Finding("best distance for the relays", "2.5 m", Best(all => all.Mean), Best(all => all.Median)),
            Above("rstma above bba, 2 m", "", result[2, "rstma"], result[2, "bba"]),
            Above("rstma above bba, 3.5 m", "degrades", result[3.5, "rstma"], result[3.5, "bba"]));

        string Best(Func<Distribution, double> figure) =>
            $"{result.Rows.Where(row => row.Algorithm == "bba").MinBy(row => figure(row.LengthS))!.Value} m";
    }

    private static ComparisonResult Run(StudyRun run, Comparison plan) => run.Run(run.WithExternal(plan));

    private static Figure Draw(ComparisonResult result, string against, string xLabel, params Finding[] findings) =>
        LengthFigure.Of(result, $"Schedule length against {against}", xLabel) with
        {
            Summary = Finding.Tabulate(
            [
                .. findings,
                .. from row in result.Rows
                   where row.Algorithm == ExternalProgram.Name
                   select Above($"external above exact, at {row.Value}", "", row, result[row.Value, "exact"]),
            ]),
        };

    private static Finding Under(string what, string paper, ComparisonRow shorter, ComparisonRow longer) =>
        Finding.Of(what, paper, shorter.LengthS, longer.LengthS, ratio => $"{100 * (1 - ratio):f1}%");

    private static Finding Above(string what, string paper, ComparisonRow longer, ComparisonRow shorter) =>
        Finding.Of(what, paper, longer.LengthS, shorter.LengthS, ratio => $"{100 * (ratio - 1):f2}%");
}
