namespace Wpccn.FitRates;

/// <summary>A function to fit by a quotient of two polynomials of one degree.</summary>
/// <param name="Name">What the quotient stands for.</param>
/// <param name="Variable">The argument's name in Rates.</param>
/// <param name="Degree">The polynomials' degree.</param>
/// <param name="Low">The lowest argument.</param>
/// <param name="High">The highest.</param>
/// <param name="Value">The function.</param>
/// <param name="Scale">What an error at an argument is measured against.</param>
internal sealed record Target(
    string Name, string Variable, int Degree, double Low, double High, Func<double, double> Value,
    Func<double, double> Scale)
{
    // The fits that take out a pole start this near to it, where the scale is still finite.
    private const double Near = 1e-4;

    /// <summary>The five fits. Rates then raises each of its two times by that fit's error.</summary>
    public static IReadOnlyList<Target> All { get; } =
    [
        new("TimeAtPower, less 1 / snr", "snr", 3, Near, 3, snr => TimeAtPower(snr) - 1 / snr, TimeAtPower),
        new("TimeAtEnergy, less 0.5 / (u - 1)", "u", 6, 1 + Near, 61,
            u => 1 / RateAtEnergy(u) - 0.5 / (u - 1), u => 1 / RateAtEnergy(u)),
        new("The rate at a large energy, less x = ln u", "x", 2, Math.Log(61), Math.Log(1e24),
            x => RateAtEnergy(Math.Exp(x)) - x, x => RateAtEnergy(Math.Exp(x))),
        new("(u - 1) / root at a link's own rate", "root", 4, Near, 8,
            root => Surplus(OwnRate(root * root)) / root, root => (1 + Surplus(OwnRate(root * root))) / root),
        new("w - z, where w + ln w = z", "z", 2, Math.Log(63) - 1, Math.Log(1e26) - 1, z => Omega(z) - z, Omega),
    ];

    private static double TimeAtPower(double snr) => 1 / Root(x => x * (1 + Surplus(x)), snr);

    private static double RateAtEnergy(double u) => Root(Surplus, u - 1);

    // The root of (x - 1) e^x + 1 = gamma.
    private static double OwnRate(double gamma) => Root(x => x * (x + (x - 1) * Surplus(x)), gamma);

    private static double Omega(double z) => Root(w => w + Math.Log(w), z);

    // (e^x - 1) / x - 1, by its series where the subtraction would cancel.
    private static double Surplus(double x)
    {
        if (x > 0.5) return (Math.Exp(x) - 1) / x - 1;
        double sum = 0, term = 1;
        for (int k = 2; k < 17; k++)
        {
            term *= x / k;
            sum += term;
        }
        return sum;
    }

    // Bisects the logarithm, so that a tiny root keeps its digits.
    private static double Root(Func<double, double> rising, double value)
    {
        double low = 1e-9, high = 100;
        for (int step = 0; step < 60; step++)
        {
            double middle = Math.Sqrt(low * high);
            if (rising(middle) < value) low = middle;
            else high = middle;
        }
        return low;
    }
}
