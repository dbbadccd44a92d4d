using System;

namespace Wpccn.Firmware;

/// <summary>Converts to and from the 0.01 dB steps in which gains and powers travel.</summary>
internal static class CentiDb
{
    /// <summary>The gain of a link that was not heard.</summary>
    public const int NoLink = short.MinValue;

    /// <summary>1 W in 0.01 dBm.</summary>
    public const int OneWatt = 3_000;

    /// <summary>ln(10) / 1000.</summary>
    public const double NepersPerStep = 0.002302585092994046;

    // An ESP32 takes Math.Exp in single precision. Over ±327 dB its argument reaches 75 and is then off by up to 4e-6,
    // which becomes the result's relative error. These factors put a result on the safe side of the true value.
    public const double Below = 1 - 1e-5;
    public const double Above = 1 + 1e-5;

    /// <summary>The power ratio, to within <see cref="Below"/> and <see cref="Above"/>.</summary>
    public static double ToRatio(int centiDb) => Math.Exp(centiDb * NepersPerStep);

    /// <summary>
    /// The step at or under a power, from -270 dBm. A power within 0.005 steps under one counts as on it.
    /// </summary>
    public static int FloorDbm(double watts)
    {
        // The offset keeps the number positive, where a cast rounds down.
        double steps = Math.Log(watts < 1e-30 ? 1e-30 : watts) / NepersPerStep;
        return (int)(steps + 40_000.005) - 40_000 + OneWatt;
    }

    /// <summary>A step that is surely not over a ratio; <see cref="NoLink"/> for next to nothing.</summary>
    public static int FloorOf(double ratio) => ratio < 1e-30 ? NoLink : FloorDbm(ratio * (1 - 1e-4)) - OneWatt;

    /// <summary>A ratio that is surely not over a step's; 0 for <see cref="NoLink"/>.</summary>
    public static double ToRatioBelow(int centiDb) => centiDb == NoLink ? 0 : ToRatio(centiDb) * Below;

    /// <summary>A measured gain, held to what a frame can carry.</summary>
    public static int ClampGain(int centiDb) => centiDb > 0 ? 0 : centiDb < NoLink ? NoLink : centiDb;
}
