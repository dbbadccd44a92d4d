namespace Wpccn.FitRates;

/// <summary>Remez's exchange: the best quotient is the one whose error swings evenly, 2 · degree + 2 times.</summary>
internal static class Remez
{
    private const int GridPoints = 2_000;
    private const int Exchanges = 12;
    private const int Levellings = 20;

    public static Fit Solve(Target target)
    {
        // Chebyshev's spacing in ln(1 + x - low), since each function bends most at its low end.
        double span = Math.Log(1 + target.High - target.Low);
        Point[] grid =
        [
            .. Enumerable.Range(0, GridPoints)
                .Select(i => target.Low - 1 + Math.Exp(span * (1 - Math.Cos(Math.PI * i / (GridPoints - 1))) / 2))
                .Select(x => new Point(x, target.Value(x), target.Scale(x))),
        ];
        int count = 2 * target.Degree + 2;
        Point[] peaks = [.. Enumerable.Range(1, count).Select(i => grid[i * (GridPoints - 1) / count])];
        for (int exchange = 1; ; exchange++)
        {
            var (p, q) = Level(peaks, target.Degree);
            double ErrorAt(Point at) => (Polynomial(p, at.X) / Polynomial(q, at.X) - at.Value) / at.Scale;
            peaks = Peaks(grid, ErrorAt);
            if (peaks.Length != count) throw new InvalidOperationException($"{target.Name}: {peaks.Length} swings");
            if (exchange == Exchanges) return Fit.Of(p, q, peaks.Max(peak => Math.Abs(ErrorAt(peak))));
        }
    }

    // Solves p(x) - value · q(x) = ±error · scale · q(x) with q(0) = 1. The q on the right is the last round's.
    private static (double[] P, double[] Q) Level(Point[] peaks, int degree)
    {
        double[] p = [], q = [1];
        for (int round = 0; round < Levellings; round++)
        {
            double[] solution = Eliminate([.. peaks.Select((peak, i) => (double[])
            [
                .. Enumerable.Range(0, degree + 1).Select(power => Math.Pow(peak.X, power)),
                .. Enumerable.Range(1, degree).Select(power => -peak.Value * Math.Pow(peak.X, power)),
                (i % 2 == 0 ? 1 : -1) * peak.Scale * Polynomial(q, peak.X),
                peak.Value,
            ])]);
            (p, q) = (solution[..(degree + 1)], [1, .. solution[(degree + 1)..^1]]);
        }
        return (p, q);
    }

    // The largest error between each change of sign and the next.
    private static Point[] Peaks(Point[] grid, Func<Point, double> errorAt)
    {
        List<Point> peaks = [grid[0]];
        foreach (Point point in grid)
        {
            double error = errorAt(point), peak = errorAt(peaks[^1]);
            if (error * peak < 0) peaks.Add(point);
            else if (Math.Abs(error) > Math.Abs(peak)) peaks[^1] = point;
        }
        return [.. peaks];
    }

    // Gauss and Jordan's elimination. Each row ends with its right-hand side.
    private static double[] Eliminate(double[][] rows)
    {
        for (int column = 0; column < rows.Length; column++)
        {
            int pivot = Enumerable.Range(column, rows.Length - column).MaxBy(row => Math.Abs(rows[row][column]));
            (rows[column], rows[pivot]) = (rows[pivot], rows[column]);
            foreach (double[] row in rows.Where(row => row != rows[column]))
            {
                double factor = row[column] / rows[column][column];
                for (int i = column; i < row.Length; i++) row[i] -= factor * rows[column][i];
            }
        }
        return [.. rows.Select((row, i) => row[^1] / row[i])];
    }

    private static double Polynomial(double[] coefficients, double x) =>
        Enumerable.Reverse(coefficients).Aggregate(0.0, (sum, coefficient) => sum * x + coefficient);

    private sealed record Point(double X, double Value, double Scale);
}
