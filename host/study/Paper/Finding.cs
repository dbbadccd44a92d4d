namespace Wpccn.Study;

/// <summary>A figure that the paper's text states, and ours. A few deep fades decide a mean, so we give both.</summary>
internal sealed record Finding(string What, string Paper, string ByMeans, string ByMedians)
{
    /// <summary>A finding that is a function of the ratio of two samples' means, or of their medians.</summary>
    public static Finding Of(
        string what, string paper, Distribution ours, Distribution against, Func<double, string> show)
    {
        return new(what, paper, Ratio(ours.Mean, against.Mean), Ratio(ours.Median, against.Median));

        // A network in which nobody can be served has a length of 0.
        string Ratio(double oursS, double againstS) => oursS > 0 && againstS > 0 ? show(oursS / againstS) : "none";
    }

    public static Table Tabulate(params Finding[] findings) => Table.Of(
        findings,
        ("Figure", finding => finding.What),
        ("Paper", finding => finding.Paper),
        ("Ours, by means", finding => finding.ByMeans),
        ("Ours, by medians", finding => finding.ByMedians));
}
