using static Wpccn.Firmware.SettingsWalk;

namespace Wpccn.Firmware;

/// <summary>What every station of a cell must agree on. The defaults suit the paper's ideal radio.</summary>
public sealed class AirSettings
{
    /// <summary>The bit rate of all frames but data.</summary>
    public int ControlRateBps = 1_000_000;

    /// <summary>The power of all frames but data. A receiver takes the gain as the signal strength less this.</summary>
    public int ControlPowerCentiDbm;

    /// <summary>What the radio adds to a frame on air: preamble, sync word, length and CRC.</summary>
    public int PhyOverheadBytes;

    /// <summary>
    /// What the slowest board needs between one frame and the next, to handle it and turn its radio round.
    /// </summary>
    public int LeadUs;

    /// <summary>What the slowest radio needs from sleep to standby.</summary>
    public int WakeUs;

    /// <summary>How far a board may misplace an event, drift apart.</summary>
    public int JitterUs;

    /// <summary>How far any clock may run from true.</summary>
    public int DriftPpm;

    /// <summary>The power transmitter's output, as it counts in a node's downlink.</summary>
    public double ApPowerW = 4;

    /// <summary>The 16-byte network key, or null to send and accept frames without a tag.</summary>
    public byte[]? Key;

    /// <summary>The version of the frames: 1, or 2 for what needs it.</summary>
    public int Version = 1;

    /// <summary>What tells the cell's frames from a neighbour's. It needs version 2.</summary>
    public int CellId;

    /// <summary>
    /// Whether the AP leaves out the round of reports while the channel allows. It needs version 2 and a real radio.
    /// </summary>
    public bool Steady;

    /// <summary>
    /// What the slowest board needs for each byte of a frame that it takes or loads. If this is not 0, the lead is only
    /// the fixed part of handling one frame, and each gap follows the frames beside it.
    /// </summary>
    public int ByteNs;

    /// <summary>Each setting's tag and range. A new one goes last: see <see cref="SettingsWalk"/>.</summary>
    internal void Declare(SettingsWalk walk)
    {
        ControlRateBps = walk.Whole(Untagged, nameof(ControlRateBps), ControlRateBps, 600, 1_000_000_000);
        ControlPowerCentiDbm = walk.Whole(Untagged, nameof(ControlPowerCentiDbm), ControlPowerCentiDbm, -10_000, 6_000);
        PhyOverheadBytes = walk.Whole(Untagged, nameof(PhyOverheadBytes), PhyOverheadBytes, 0, 255);
        LeadUs = walk.Whole(Untagged, nameof(LeadUs), LeadUs, 0, 500_000);
        WakeUs = walk.Whole(Untagged, nameof(WakeUs), WakeUs, 0, 1_000_000);
        JitterUs = walk.Whole(Untagged, nameof(JitterUs), JitterUs, 0, 100_000);
        DriftPpm = walk.Whole(Untagged, nameof(DriftPpm), DriftPpm, 0, 1_000);
        ApPowerW = walk.Real(Untagged, nameof(ApPowerW), ApPowerW, 1e-9, 1e9);
        Key = walk.Key(Untagged, Key);
        Version = walk.Whole(1, nameof(Version), Version, 1, Framer.LatestVersion);
        CellId = walk.Whole(2, nameof(CellId), CellId, 0, 255);
        Steady = walk.Flag(3, nameof(Steady), Steady);
        ByteNs = walk.Whole(4, nameof(ByteNs), ByteNs, 0, 2_000_000);
    }
}
