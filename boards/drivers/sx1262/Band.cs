namespace Wpccn.Sx1262;

/// <summary>The two bands that the driver covers, and the room that a signal needs in them.</summary>
internal static class Band
{
    // At 0.6 and 1.2 kbit/s the chip needs undocumented registers set, which we could not verify for our deviation.
    public const int LowestRateBps = 1_201;
    public const int HighestRateBps = 300_000;

    /// <summary>Whether a carrier is below the band for which the chip calibrates by itself.</summary>
    public static bool IsLow(int frequencyHz) => frequencyHz < 900_000_000;

    /// <summary>From a carrier to the nearer edge of its band; negative outside both bands.</summary>
    public static int RoomHz(int frequencyHz)
    {
        if (frequencyHz < 0) return -1;
        int belowHz = frequencyHz - (IsLow(frequencyHz) ? 863_000_000 : 902_000_000);
        int aboveHz = (IsLow(frequencyHz) ? 870_000_000 : 928_000_000) - frequencyHz;
        return belowHz < aboveHz ? belowHz : aboveHz;
    }

    /// <summary>As the chip is rated: an index of 2 at low rates and 1 at high ones, within 500 kHz.</summary>
    public static int DeviationHz(int rateBps) =>
        rateBps <= 40_000 ? rateBps
        : rateBps <= 80_000 ? 40_000
        : rateBps <= 250_000 ? rateBps / 2
        : 250_000 - rateBps / 2;

    /// <summary>Carson's rule, and 5 kHz for TCXOs that are 2.5 ppm off either way.</summary>
    public static int WidthHz(int rateBps) => rateBps + 2 * DeviationHz(rateBps) + 5_000;

    /// <summary>Whether a signal stays within the carrier's band.</summary>
    public static bool Holds(int frequencyHz, int rateBps) => WidthHz(rateBps) / 2 <= RoomHz(frequencyHz);
}
