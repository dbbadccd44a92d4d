using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using Wpccn.Firmware;

namespace Wpccn.Emulator;

/// <summary>
/// Those of the <see cref="AirSettings"/> that a plan depends on. It says whether there is a key, never which.
/// </summary>
public sealed record AirSpec
{
    /// <summary>The bit rate of all frames but data.</summary>
    [Range(600, 1_000_000_000)]
    public required int ControlRateBps { get; init; }

    /// <summary>What the radio adds to a frame on air.</summary>
    [Range(0, 255)]
    public int PhyOverheadBytes { get; init; }

    /// <summary>What a board needs between one frame and the next.</summary>
    [Range(0, 500_000)]
    public int LeadUs { get; init; }

    /// <summary>What a radio needs from sleep to standby.</summary>
    [Range(0, 1_000_000)]
    public int WakeUs { get; init; }

    /// <summary>How far a board may misplace an event.</summary>
    [Range(0, 100_000)]
    public int JitterUs { get; init; }

    /// <summary>How far any clock may run from true.</summary>
    [Range(0, 1_000)]
    public int DriftPpm { get; init; }

    /// <summary>Whether frames carry a tag.</summary>
    public bool Tagged { get; init; }

    /// <summary>The version of the frames, if not 1.</summary>
    [Range(1, Framer.LatestVersion), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Version { get; init; }

    /// <summary>Whether the cell has steady blocks, so that each slot carries a report.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Steady { get; init; }

    /// <summary>What a board needs for each byte of a frame, on top of the lead.</summary>
    [Range(0, 2_000_000), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int ByteNs { get; init; }

    internal static AirSpec From(AirSettings air) => new()
    {
        ControlRateBps = air.ControlRateBps,
        PhyOverheadBytes = air.PhyOverheadBytes,
        LeadUs = air.LeadUs,
        WakeUs = air.WakeUs,
        JitterUs = air.JitterUs,
        DriftPpm = air.DriftPpm,
        Tagged = air.Key is not null,
        Version = air.Version > 1 ? air.Version : null,
        Steady = air.Steady,
        ByteNs = air.ByteNs,
    };

    internal AirSettings ToSettings(double apPowerW) => new()
    {
        ControlRateBps = ControlRateBps,
        PhyOverheadBytes = PhyOverheadBytes,
        LeadUs = LeadUs,
        WakeUs = WakeUs,
        JitterUs = JitterUs,
        DriftPpm = DriftPpm,
        ApPowerW = apPowerW,
        Key = Tagged ? new byte[SipHash.KeyLength] : null,
        Version = Steady ? 2 : Version ?? 1,
        Steady = Steady,
        ByteNs = ByteNs,
    };
}
