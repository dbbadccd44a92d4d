using Wpccn.Study;

namespace Wpccn.Bench;

/// <summary>Draws each solver's gap to the optimum against its time, as a line through the sizes.</summary>
internal static class GapPlot
{
    private const double MaxPowerW = 0.01;

    private static readonly double[] NoisesDbmPerHz = [-90, -120];

    public static bool Shows(Row row) => row.Sample.StoreJ == 0 && row.IsSolver;

    public static string Svg(IReadOnlyList<BenchRow> rows)
    {
        bool inTurns = rows[0].MeanTurns is not null;
        string sizes = string.Join(", ", rows.Where(row => row.Sources > 0)
            .Select(row => $"{row.Sources} × {row.Relays}").Distinct());
        return SvgChart.Draw(new Chart(
            $"Gap against solve time on {(inTurns ? "nanoCLR" : ".NET")}",
            $"Each line runs through {sizes} from left to right. Pmax is 10 mW.",
            inTurns ? "Mean solve time, turns" : "Mean solve time, µs",
            [.. NoisesDbmPerHz.Select(noise => new Panel($"Mean gap at N0 = {noise}, %", Lines(rows, noise)))]));
    }

    // A logarithmic axis has no place for a gap of 0.
    private static IEnumerable<Line> Lines(IEnumerable<BenchRow> rows, double noiseDbmPerHz) =>
        from row in rows
        where row.StoreJ == 0
        where row.NoiseDbmPerHz == noiseDbmPerHz && row.MaxPowerW == MaxPowerW && row.MeanGapPercent is not null
        group (row.MeanTurns
            ?? row.MeanUs, Math.Max(row.MeanGapPercent!.Value, LengthFigure.LeastGapPercent)) by row.Algorithm
        into points
        select new Line(points.Key, [.. points]);
}
