using static Wpccn.Firmware.SettingsWalk;

namespace Wpccn.Firmware;

/// <summary>What is particular to one source or relay.</summary>
public sealed class NodeSettings
{
    /// <summary>True for a relay, false for a source.</summary>
    public bool IsRelay;

    /// <summary>The node's number: 1 to 64 for a source, 1 to 16 for a relay.</summary>
    public int Number = 1;

    /// <summary>The inputs at which the harvester was measured, rising; empty if its efficiency is constant.</summary>
    public int[] HarvesterInputCentiDbm = new int[0];

    /// <summary>The efficiency at each input, or the one constant efficiency.</summary>
    public double[] HarvesterEfficiency = { 0.5 };

    /// <summary>What the node draws all the time, asleep too.</summary>
    public double CircuitW;

    /// <summary>What the capacitor holds above the level at which the node resets.</summary>
    public int CapacityUj;

    /// <summary>How much too high this board's radio reads signal strength.</summary>
    public int RssiOffsetCentiDb;

    /// <summary>Payloads that a source can hold until they are acknowledged.</summary>
    public int QueuePayloads = 64;

    /// <summary>The longest payload that a source takes, up to 200.</summary>
    public int MaxPayloadBytes = 32;

    /// <summary>The most payloads that a source sends in one block, up to 63.</summary>
    public int BurstPayloads = 16;

    /// <summary>
    /// What a relay can hold within a block: at least a payload and five bytes for each of its sources.
    /// </summary>
    public int RelayBytes = 4_096;

    /// <summary>The time between a source's readings; 0 for one in each block.</summary>
    public double PeriodS;

    /// <summary>
    /// What this board needs before a frame, if not the cell's lead. It listens for no longer than it must.
    /// </summary>
    public int LeadUs = None;

    /// <summary>What its radio needs from sleep to standby, if not the cell's wake time.</summary>
    public int WakeUs = None;

    /// <summary>Each setting's tag and range. A new one goes last: see <see cref="SettingsWalk"/>.</summary>
    internal void Declare(SettingsWalk walk)
    {
        Number = walk.Whole(Untagged, nameof(Number), Number, 1, Address.MaxSources);
        HarvesterInputCentiDbm = walk.Table(HarvesterInputCentiDbm, -20_000, 20_000);
        HarvesterEfficiency = walk.RealTable(HarvesterEfficiency, 1);
        CircuitW = walk.Real(Untagged, nameof(CircuitW), CircuitW, 0, 1e3);
        CapacityUj = walk.Whole(Untagged, nameof(CapacityUj), CapacityUj, 0, 1_000_000_000);
        RssiOffsetCentiDb = walk.Whole(Untagged, nameof(RssiOffsetCentiDb), RssiOffsetCentiDb, -5_000, 5_000);
        QueuePayloads = walk.Whole(Untagged, nameof(QueuePayloads), QueuePayloads, 1, 8_192);
        MaxPayloadBytes =
            walk.Whole(Untagged, nameof(MaxPayloadBytes), MaxPayloadBytes, 1, RecordBuffer.MaxPayloadBytes);
        BurstPayloads = walk.Whole(Untagged, nameof(BurstPayloads), BurstPayloads, 1, 63);
        RelayBytes =
            walk.Whole(Untagged, nameof(RelayBytes), RelayBytes, DataFrame.Room, byte.MaxValue * DataFrame.Room);
        PeriodS = walk.Real(1, nameof(PeriodS), PeriodS, 0, 1e7);
        LeadUs = walk.Optional(2, nameof(LeadUs), LeadUs, 500_000);
        WakeUs = walk.Optional(3, nameof(WakeUs), WakeUs, 1_000_000);
    }
}
