namespace Wpccn.Sx1262;

/// <summary>What the driver needs of a board's settings. The board, the emulator and the tools all ask here.</summary>
public static class RadioRules
{
    private const string Lacks = "accessPoint.hardware: it lists a rate or a power that an SX1262 lacks";
    private const string Limits = " (above 1.2 and up to 300 kbit/s, and whole dBm from -9 to 22)";

    /// <summary>The first rule that the settings break, after the setting's name; or null. For start-up only.</summary>
    /// <param name="frequencyHz">The carrier.</param>
    /// <param name="overheadBytes">What the cell reckons that a radio adds to a frame.</param>
    /// <param name="controlRateBps">The rate of all frames but data.</param>
    /// <param name="controlPowerCentiDbm">Their power.</param>
    /// <param name="ratesBps">On an AP, the rates that it may give out; otherwise null.</param>
    /// <param name="powersCentiDbm">On an AP, the powers that it may give out; otherwise null.</param>
    public static string? Check(
        int frequencyHz, int overheadBytes, int controlRateBps, int controlPowerCentiDbm, int[]? ratesBps,
        int[]? powersCentiDbm)
    {
        if (!Sx1262Radio.Supports(frequencyHz)) return "frequencyHz: the driver covers 863 to 870 and 902 to 928 MHz";
        if (overheadBytes != Sx1262Radio.OverheadBytes)
        {
            return "air.phyOverheadBytes: an SX1262 adds 11 bytes to a frame";
        }
        if (!Sx1262Radio.Supports(controlRateBps, controlPowerCentiDbm))
        {
            return "air: an SX1262 has no such control rate and power" + Limits;
        }
        int fastestBps = controlRateBps;
        foreach (int rateBps in ratesBps ?? new int[0])
        {
            if (!Sx1262Radio.Supports(rateBps, 0)) return Lacks + Limits;
            if (rateBps > fastestBps) fastestBps = rateBps;
        }
        foreach (int powerCentiDbm in powersCentiDbm ?? new int[0])
        {
            if (!Sx1262Radio.Supports(controlRateBps, powerCentiDbm)) return Lacks + Limits;
        }
        return Band.Holds(frequencyHz, fastestBps)
            ? null
            : "frequencyHz: at " + fastestBps.ToString() + " bit/s the signal crosses its band's edge; keep "
                + (Band.WidthHz(fastestBps) / 2).ToString() + " Hz from it";
    }
}
