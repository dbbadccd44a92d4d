using Wpccn.Hal;
using Wpccn.Scheduler;

namespace Wpccn.Firmware;

/// <summary>
/// The cell's one timing table. The AP and the nodes each lay it out from the sounding frame, and every offset counts
/// from that frame's first bit, so that neither lateness nor rounding accumulates.
/// </summary>
internal sealed class BlockTiming
{
    // The solver books a guard before the block's length is known. Drift is reckoned over a block this long.
    private const int UsualBlockUs = 1_000_000;

    /// <summary>The block's sounding frame, as the AP is to send it or as a node has read it.</summary>
    public readonly SoundingFrame Sounding;

    /// <summary>The form of the block's reports.</summary>
    public readonly ReportFrame Report;

    /// <summary>The form of the cell's data frames.</summary>
    public readonly DataFrame Data;

    /// <summary>How far two stations may disagree on any offset in the table.</summary>
    public int GuardUs;

    /// <summary>The first source's mini-slot.</summary>
    public int SourcesUs;

    /// <summary>The first relay's mini-slot.</summary>
    public int RelaysUs;

    /// <summary>The shared slot for joining.</summary>
    public int JoinUs;

    /// <summary>When the last report has surely arrived.</summary>
    public int ReportsEndUs;

    /// <summary>From one source's mini-slot to the next.</summary>
    public int SourceStepUs;

    /// <summary>The part of that in which the report is handled, between the guards.</summary>
    public int SourceGapUs;

    /// <summary>From one relay's mini-slot to the next.</summary>
    public int RelayStepUs;

    /// <summary>Between two frames of one sender.</summary>
    public readonly int PartGapUs;

    /// <summary>How early the AP starts to load a sealed frame.</summary>
    public readonly int LoadUs;

    /// <summary>From one part of the beacon to the next.</summary>
    public readonly int BeaconStepUs;

    /// <summary>From the end of the charge to the sounding frame.</summary>
    public readonly int SoundingDelayUs;

    private readonly AirSettings _air;
    private readonly int _extraBytes;
    private readonly ForwardFrame _forward;
    private long _shape = -1;

    public BlockTiming(AirSettings air)
    {
        _air = air;
        Sounding = new SoundingFrame(air.Version);
        Report = new ReportFrame(air.Version);
        Data = new DataFrame(air.Version);
        _forward = new ForwardFrame(Report, capacity: 0);
        _extraBytes = air.PhyOverheadBytes + (air.Key == null ? 0 : Framer.TagLength);
        PartGapUs = air.LeadUs + air.ByteNs * RadioFrame.MaxLength / 1_000 + air.JitterUs;
        LoadUs = air.ByteNs > 0 ? 2 * air.LeadUs : air.LeadUs;
        BeaconStepUs = ControlUs(Framer.MaxLength) + PartGapUs;
        SoundingDelayUs = air.WakeUs + LoadUs + air.JitterUs;
    }

    /// <summary>
    /// What a slot's bytes add to the gap after it. Its receiver works through the two guards as well, since the chip
    /// holds a next frame that comes early.
    /// </summary>
    public static int AfterUs(AirSettings air, int slotUs, int rateBps)
    {
        if (air.ByteNs == 0) return 0;
        int afterUs = WorkUs(air, slotUs, rateBps) - 2 * air.JitterUs;
        return afterUs > 0 ? afterUs : 0;
    }

    /// <summary>
    /// What a gap needs beyond a lead and two guards before one of a plan's slots, if bytes take time.
    /// </summary>
    /// <param name="plan">The plan, with its slots' senders, rates and lengths.</param>
    /// <param name="slot">The slot.</param>
    /// <param name="beaconUs">The length of the beacon, if that comes just before the slots.</param>
    public int ExtraGapUs(BlockPlan plan, int slot, int beaconUs)
    {
        int rateBps = plan.RateBps[slot];
        if (slot == 0) return beaconUs == 0 ? 0 : TurnUs(beaconUs, plan.DurationUs[0], rateBps);
        int afterUs = AfterUs(_air, plan.DurationUs[slot - 1], plan.RateBps[slot - 1]);

        // Any relay may have been listening until now, and have a full frame to load.
        bool isFirstRelay = plan.Sender[slot] > Address.RelayBase && plan.Sender[slot - 1] < Address.RelayBase;
        if (isFirstRelay) return afterUs + _air.LeadUs + PartGapUs;
        return rateBps == plan.RateBps[slot - 1] ? afterUs : afterUs + _air.LeadUs;
    }

    /// <summary>Lays out the report phase of a cell in which every number up to these has a mini-slot.</summary>
    public void Lay(int sources, int relays, int forwarded)
    {
        SoundingFrame sounding = Sounding;
        sounding.Sources = NodeSet.First(sounding.SourceCount = sources);
        sounding.Relays = NodeSet.First(sounding.RelayCount = relays);
        sounding.Forwarded = forwarded;
        sounding.Measure();
        Lay();
    }

    /// <summary>Lays out the report phase that <see cref="Sounding"/> describes.</summary>
    public void Lay()
    {
        SoundingFrame sounding = Sounding;
        int sources = sounding.SourceSlots, relays = sounding.RelaySlots, room = sounding.ReportRoom;
        long shape =
            ((long)room << 32) + (sounding.Length << 19) + (sounding.Forwarded << 12) + (relays << 7) + sources;
        if (shape == _shape) return;
        _shape = shape;

        Report.SetRoom(room);
        int soundingUs = ControlUs(sounding.Length);
        int sourceUs = ControlUs(Report.SourceLength);
        int relayUs = ControlUs(Report.RelayLength(sources));
        for (int left = sounding.Forwarded, most = _forward.EntriesPerFrame; left > 0; left -= most)
        {
            relayUs += PartGapUs + ControlUs(_forward.LengthFor(left < most ? left : most));
        }
        int joinUs = ControlUs(Report.BodyAt);

        // The first source takes the sounding frame and then loads its report. The first relay does likewise.
        int rateBps = _air.ControlRateBps;
        int sourceWorkUs = AfterUs(_air, sourceUs, rateBps);
        int firstSourceUs = soundingUs + TurnUs(soundingUs, sourceUs, rateBps);
        int firstRelayUs = relays > 0 ? TurnUs(0, relayUs, rateBps) : 0;
        sourceUs += sourceWorkUs;
        relayUs += AfterUs(_air, relayUs, rateBps);

        int slots = sources + relays + 1;
        GuardUs = GuardFor(
            firstSourceUs + (double)sources * sourceUs + firstRelayUs + (double)relays * relayUs + joinUs, slots);
        int gapUs = _air.LeadUs + 2 * GuardUs;
        SourceGapUs = _air.LeadUs + sourceWorkUs;
        SourceStepUs = sourceUs + gapUs;
        RelayStepUs = relayUs + gapUs;
        SourcesUs = firstSourceUs + gapUs;
        RelaysUs = SourcesUs + sources * SourceStepUs + firstRelayUs;
        JoinUs = RelaysUs + relays * RelayStepUs;
        ReportsEndUs = JoinUs + joinUs + GuardUs;
    }

    /// <summary>
    /// How far two clocks may part over <paramref name="busyUs"/> and the gaps before <paramref name="slots"/> slots.
    /// Each gap is a lead and two guards, so the guard solves g = jitter + 2 drift (busy + slots (lead + 2 g)).
    /// </summary>
    public int GuardFor(double busyUs, int slots)
    {
        if (_air.DriftPpm == 0) return _air.JitterUs;
        double drift = 2e-6 * _air.DriftPpm;
        return 1 + (int)((_air.JitterUs + drift * (busyUs + (double)slots * _air.LeadUs)) / (1 - 2 * drift * slots));
    }

    /// <summary>The airtime of a control frame of <paramref name="length"/> bytes before its tag.</summary>
    public int ControlUs(int length) => AirtimeUs(length, _air.ControlRateBps);

    /// <summary>The airtime of a frame of <paramref name="length"/> bytes before its tag, rounded up.</summary>
    public int AirtimeUs(int length, int rateBps) =>
        (int)((8_000_000L * (length + _extraBytes) + rateBps - 1) / rateBps);

    /// <summary>The slot in which a real radio sends <paramref name="bytes"/> of records.</summary>
    public double SlotUs(int bytes, int rateBps)
    {
        if (bytes <= DataFrame.Room) return AirtimeUs(Data.EmptyLength + bytes, rateBps);
        int fullParts = DataFrame.PartsFor(bytes) - 1;
        return (double)fullParts * (AirtimeUs(Data.EmptyLength + DataFrame.Room, rateBps) + PartGapUs)
            + AirtimeUs(Data.EmptyLength + bytes - fullParts * DataFrame.Room, rateBps);
    }

    /// <summary>The most bytes of records that a real radio sends in a slot.</summary>
    public int BytesIn(int slotUs, int rateBps)
    {
        int stepUs = AirtimeUs(Data.EmptyLength + DataFrame.Room, rateBps) + PartGapUs, fullParts = slotUs / stepUs;
        long last = (long)(slotUs - fullParts * stepUs) * rateBps / 8_000_000 - _extraBytes - Data.EmptyLength;
        return fullParts * DataFrame.Room + (last < 0 ? 0 : last < DataFrame.Room ? (int)last : DataFrame.Room);
    }

    /// <summary>From the first bit of a beacon that has been laid to its last.</summary>
    public long BeaconUs(BeaconFrame beacon) => (beacon.Parts - 1L) * BeaconStepUs + ControlUs(beacon.LastLength);

    /// <summary>
    /// A pause of up to two report phases that differs from block to block and from cell to cell, by which an AP gets
    /// out of step with a neighbour.
    /// </summary>
    public long RandomPauseUs(int boot, int block)
    {
        // Multiplying by 2⁶⁴ over the golden ratio spreads consecutive numbers evenly.
        long mixed = (((long)boot << 40) + ((long)_air.CellId << 32) + block) * -0x61C8864680B583EB;
        return ((mixed >> 48) & 0xFFFF) * ReportsEndUs >> 15;
    }

    /// <summary>
    /// A copy of a radio's profile that books the times of this table, for nodes of this lead and wake.
    /// </summary>
    public HardwareProfile Fit(HardwareProfile radio, int leadUs, int wakeUs) => new()
    {
        RateBps = radio.RateBps,
        SensitivityCentiDbm = radio.SensitivityCentiDbm,
        PowerCentiDbm = radio.PowerCentiDbm,
        SendW = radio.SendW,
        ListenW = radio.ListenW,
        StandbyW = radio.StandbyW,
        FadeMarginCentiDb = radio.FadeMarginCentiDb,
        PacketDataBytes = radio.PacketDataBytes,
        PacketOverheadBytes = radio.PacketOverheadBytes,
        PacketGapUs = PartGapUs,
        GuardUs = leadUs + 2 * GuardFor(UsualBlockUs, 1),
        WakeUs = wakeUs,
    };

    /// <summary>What the bytes of a slot's longest frame add to the lead, for whoever takes or loads it.</summary>
    private static int WorkUs(AirSettings air, int slotUs, int rateBps)
    {
        long bytes = (long)slotUs * rateBps / 8_000_000 - air.PhyOverheadBytes;
        return air.ByteNs * (bytes < 0 ? 0 : bytes < RadioFrame.MaxLength ? (int)bytes : RadioFrame.MaxLength) / 1_000;
    }

    /// <summary>What it adds to a gap that a station must act on one frame, and then load one of its own.</summary>
    private int TurnUs(int takenUs, int ownUs, int ownRateBps) => _air.ByteNs == 0
        ? 0
        : WorkUs(_air, takenUs, _air.ControlRateBps) + 2 * _air.LeadUs + WorkUs(_air, ownUs, ownRateBps);
}
