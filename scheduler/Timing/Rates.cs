using System;

namespace Wpccn.Scheduler;

/// <summary>
/// The functions behind one link's times. x is its rate in nats/s/Hz, and 1 / x its time per bit.
/// </summary>
/// <remarks>
/// Each long quotient is a minimax rational fit, written as a continued fraction because that takes the fewest
/// bytecodes. The two times are never too short, even if System.Math works in single precision, so a slot needs no
/// check afterwards. They are at most 2.5e-8 too long, or 6e-7 in single precision. tools/fit-rates makes the
/// fits. A fit's error barely changes along some directions, so its later digits depend on the points that are used.
/// </remarks>
internal static class Rates
{
    /// <summary>A bit, in nats.</summary>
    public const double Ln2 = 0.6931471805599453;

    // Keeps Math's arguments within single precision. Beyond 240 dB a link is treated as if it were no better.
    private const double Cap = 1e24;

    // Covers the error of Math.Log: two roundings to 24 bits where it is single, as on an ESP32.
    private static readonly double LogMargin = Math.Log(3) - 1.0986122886681098 is < 1e-12 and > -1e-12
        ? 1 + 1e-9
        : 1 + 3e-7;

    /// <summary>1 / ln(1 + snr): the time per bit at a given power, for any snr above 0.</summary>
    public static double TimeAtPower(double snr)
    {
        if (snr > 3) return LogMargin / Math.Log(snr < Cap ? 1 + snr : Cap);
        // 1 + snr would round a weak link's digits away. The fit is within 1e-8, and raised by as much.
        return 1.000000010216 / snr + 0.206518216112
            + 2.34076915133 / (snr + 12.436871839 - 19.0195494983 / (snr + 4.61522959734
            - 0.593312167396 / (snr + 1.68692791653)));
    }

    /// <summary>
    /// The time per bit that uses up a given energy: 1 / x where (e^x - 1) / x = u. The energy u is a multiple of the
    /// least that the bits need at any rate, and must be above 1.
    /// </summary>
    public static double TimeAtEnergy(double u)
    {
        if (u < 61)
        {
            // x is near 2 (u - 1) at first. With that pole taken out the fit is within 5.3e-9, and raised by as much.
            return 0.5000000028755 / (u - 1) + 0.10126999855
                + 13.4059082878 / (u + 235.872095411 - 10176.2862818 / (u + 81.5082555654
                - 505.471009417 / (u + 25.534954851 - 56.1102890173 / (u + 9.0507366331
                - 6.89081358002 / (u + 3.04217028287 - 0.633240462579 / (u + 0.76491198837))))));
        }
        if (u > Cap) u = Cap;
        // A fit within 5e-5, then one Newton step on x = ln(1 + u x), which leaves 3e-10.
        double x = Math.Log(u);
        x += 5.82695586 - 190.19941 / (x + 55.7647831 - 127.888076 / (x + 5.78165517));
        return LogMargin / (x - (x - Math.Log(1 + u * x)) / (1 - u / (1 + u * x)));
    }

    /// <summary>
    /// The power, up to the limit, with the least time + price · energy. Its SNR solves (1 + snr) ln(1 + snr) - snr =
    /// snrPerW / price. The cost is so flat there that a guess within 25% loses under 0.5%.
    /// </summary>
    public static double PowerAtPrice(double price, double snrPerW, double maxPowerW)
    {
        if (snrPerW >= price * Cap) return price == 0 || maxPowerW * snrPerW < Cap ? maxPowerW : Cap / snrPerW;
        // The root starts the series for a weak link, and the logarithm follows a strong one.
        double gamma = snrPerW / price;
        double snr = gamma < 30 ? Math.Sqrt(2 * gamma + 1e-24) + gamma / 3.6 : gamma / (0.8 * Math.Log(gamma) - 1);
        return snr < maxPowerW * snrPerW ? snr / snrPerW : maxPowerW;
    }

    /// <summary>
    /// The harvest per bit of a link that has the block to itself: u / gamma where (x - 1) e^x + 1 = gamma, or the
    /// harvest for full power if that is less. The first is the paper's Lambert W solution, within 5e-9 for any gamma
    /// above 0, or 1e-5 in single precision.
    /// </summary>
    public static double OwnHarvest(double gamma, double fullHarvest)
    {
        double u;
        if (gamma < 64)
        {
            // W has a square root at its branch point, so the fit is in that root. The floor keeps u above 1.
            double root = Math.Sqrt(gamma + 1e-24);
            u = 1 + root * (4.5868113419 - 775.897197947 / (root + 205.251568001
                - 109.120181061 / (root + 15.3979436206 + 6.01428204648 / (root + 1.18030680465
                - 0.065165324716 / (root + 1.22408013222)))));
        }
        else
        {
            // w = x - 1 solves w + ln w = z. A fit within 3e-5, then one Newton step.
            double excess = gamma < 100 * Cap ? gamma - 1 : 100 * Cap, z = Math.Log(excess) - 1;
            double w = z - 5.98152567 + 238.150448 / (z + 65.7754334 - 297.737463 / (z + 10.010755));
            w *= (1 + z - Math.Log(w)) / (1 + w);
            u = (excess / w - 1) / (1 + w);
        }
        u /= gamma;
        return u < fullHarvest ? u : fullHarvest;
    }
}
