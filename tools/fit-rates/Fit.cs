using System.Globalization;

namespace Wpccn.FitRates;

/// <summary>The continued fraction Constant + a1 / (x + b1 + a2 / (x + b2 + …)), and its largest error.</summary>
internal sealed record Fit(double Constant, IReadOnlyList<(double A, double B)> Levels, double Error)
{
    /// <summary>Divides out two polynomials of one degree, whose coefficients start with the constant.</summary>
    public static Fit Of(double[] numerator, double[] denominator, double error)
    {
        double constant = numerator[^1] / denominator[^1];
        double[] below = [.. denominator.Select(q => q / denominator[^1])];
        double[] above = [.. below.SkipLast(1).Select((q, i) => numerator[i] / denominator[^1] - constant * q)];
        List<(double, double)> levels = [];
        while (above.Length > 0)
        {
            // above / below = a / (x + b + rest / monic)
            double a = above[^1];
            double[] monic = [.. above.Select(p => p / a)], divided = below;
            double b = divided[^2] - monic.ElementAtOrDefault(monic.Length - 2);
            levels.Add((a, b));
            above = [.. monic.SkipLast(1).Select((p, i) => divided[i] - b * p - monic.ElementAtOrDefault(i - 1))];
            below = monic;
        }
        return new Fit(constant, levels, error);
    }

    public double At(double x) => Constant + Levels.Reverse().Aggregate(0.0, (rest, one) => one.A / (x + one.B + rest));

    /// <summary>The fraction as C#.</summary>
    public string Text(string x) =>
        Digits(Constant) + string.Concat(Levels.Select(one => $"{Signed(one.A)} / ({x}{Signed(one.B)}"))
        + new string(')', Levels.Count);

    private static string Digits(double value) => value.ToString("g12", CultureInfo.InvariantCulture);

    private static string Signed(double value) => (value < 0 ? " - " : " + ") + Digits(Math.Abs(value));
}
