namespace Wpccn.Study;

/// <summary>The paper says that HTC is shortest with ρ = 0.8, and not at which power limit. This tries both.</summary>
internal static class HtcShareStudy
{
    private static readonly double[] Shares = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.98];
    private static readonly double[] LimitsW = [1e-4, 3e-4, 1e-3, 3e-3, 1e-2, 0.1];

    public static Figure Run(StudyRun run)
    {
        ComparisonResult result = run.Run(run.Plan("maxPowerW", LimitsW, []) with
        {
            Contenders =
            [
                .. Shares.Select(share =>
                    Contender.Named("htc", run.Options with { HtcShare = share }) with { Name = NameOf(share) }),
            ],
        });
        var chart = new Chart(
            "HTC's length against its share of harvest", LengthFigure.Sample(result.Comparison), "Share of harvest, ρ",
            [
                new Panel("Mean length over the least", Lines(all => all.Mean)) { Name = "mean" },
                new Panel("Median length over the least", Lines(all => all.Median)) { Name = "median" },
            ]);
        Table data = Table.Of(
            LimitsW.SelectMany(limitW => Shares.Select(share => (LimitW: limitW, Share: share))),
            ("maxPowerW", point => point.LimitW),
            ("htcShare", point => point.Share),
            ("networks", _ => run.Networks),
            ("meanS", point => LengthS(point.LimitW, point.Share).Mean),
            ("medianS", point => LengthS(point.LimitW, point.Share).Median));
        return new Figure(data, chart, Finding.Tabulate(
        [
            .. LimitsW.Select(limitW => new Finding(
                $"best ρ at {1e3 * limitW:g3} mW", "0.8",
                $"{Best(limitW, all => all.Mean)}", $"{Best(limitW, all => all.Median)}")),
        ]));

        Distribution LengthS(double limitW, double share) => result[limitW, NameOf(share)].LengthS;

        double Best(double limitW, Func<Distribution, double> figure) =>
            Shares.MinBy(share => figure(LengthS(limitW, share)));

        IEnumerable<Line> Lines(Func<Distribution, double> figure) =>
            from limitW in LimitsW
            let leastS = figure(LengthS(limitW, Best(limitW, figure)))
            select new Line(
                $"{1e3 * limitW:g3} mW", [.. Shares.Select(share => (share, figure(LengthS(limitW, share)) / leastS))]);
    }

    private static string NameOf(double share) => $"htc {share}";
}
