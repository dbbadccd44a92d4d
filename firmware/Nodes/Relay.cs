using System;
using Wpccn.Hal;

namespace Wpccn.Firmware;

/// <summary>
/// A node that measures the sources, and decodes and forwards what they send it. It keeps nothing from one block to
/// the next: a source holds its payloads until the AP has them, so a relay that dies loses none.
/// </summary>
public sealed class Relay : Node
{
    private readonly short[] _gainCentiDb = new short[Address.MaxSources];
    private readonly ForwardFrame _forwards;
    private readonly SlotReader _reader;
    private readonly ListeningPlan _listening;

    // The sources that it has yet to listen to, and the last of those that it is listening to.
    private long _watched;
    private int _lastWatched;

    // A source that asked to join in the last block, or 0.
    private int _joiner;

    /// <summary>Allocates all that the relay will need. The parameters are those of a <see cref="Source"/>.</summary>
    /// <exception cref="ArgumentException">A setting is out of range; the message names it.</exception>
    public Relay(
        AirSettings air, NodeSettings settings, IClock clock, IRadio radio, IEntropy entropy, IHarvester? harvester)
        : this(air, settings, clock, radio, entropy, harvester, store: null)
    {
    }

    /// <summary>The same, for an ideal node that may keep energy between blocks.</summary>
    public Relay(
        AirSettings air, NodeSettings settings, IClock clock, IRadio radio, IEntropy entropy, IHarvester? harvester,
        IEnergyStore? store)
        : base(air, settings, isRelay: true, clock, radio, entropy, harvester, store)
    {
        // Room for every source's report, with all the elements that there are.
        Timing.Report.SetRoom(Timing.Report.RoomFor(stores: true, confirmations: true));
        _forwards = new ForwardFrame(Timing.Report, Address.MaxSources);
        _reader = new SlotReader(Records, air.Version, Events);
        _listening = new ListeningPlan(Gauge);
    }

    private protected override bool WatchesJoins => Air.Version > 1;

    private protected override void OpenBlock(RadioFrame? sounding)
    {
        _reader.Clear();
        _forwards.Clear();
        if (sounding == null) return;
        for (int i = Timing.Sounding.SourceCount - 1; i >= 0; i--) _gainCentiDb[i] = CentiDb.NoLink;
        _watched = _listening.Choose(Timing.Sounding, Timing.SourceStepUs - Timing.SourceGapUs + LeadUs);
        long skipped = Timing.Sounding.Marks & ~_watched;
        if (skipped != 0) Events.Record(BlockEvent.RelayBusy, NodeSet.Count(skipped));
    }

    /// <summary>
    /// A relay that is quicker than the timetable listens to one mini-slot at a time, and rests between.
    /// </summary>
    private protected override int NextWatch(out int firstSlot)
    {
        long members = Timing.Sounding.Sources;
        int slots = 0, source = 0;
        while (_watched != 0 && !NodeSet.Has(_watched, source)) source++;
        firstSlot = NodeSet.Count(members & NodeSet.First(source));
        for (bool pauses = Timing.SourceGapUs > 2 * LeadUs; _watched != 0 && (slots == 0 || !pauses); source++)
        {
            if (!NodeSet.Has(members, source)) continue;
            if (!NodeSet.Has(_watched, source)) break;
            _watched &= ~(1L << source);
            _lastWatched = source;
            slots++;
        }
        _listening.NoteListened(slots);
        return slots;
    }

    private protected override int WriteReport(byte[] bytes, int part, out FrameType type)
    {
        type = part == 0 ? FrameType.RelayReport : FrameType.Forward;
        if (part > 0) return _forwards.Write(bytes, part - 1);
        Timing.Report.Joiner = _joiner;
        _joiner = 0;
        return Timing.Report.WriteRelay(bytes, Timing.Sounding, _gainCentiDb);
    }

    private protected override bool Overhear(FrameType type, int sender, RadioFrame frame)
    {
        if (type == FrameType.SourceReport) return Measure(sender - 1, frame) && sender - 1 == _lastWatched;
        if (type == FrameType.Join && sender <= Address.MaxSources) _joiner = sender;
        return type == FrameType.Data && DataFrame.ReceiverOf(frame) == OwnAddress && Hold(sender, frame);
    }

    private protected override void CloseReports() => _listening.Close(_forwards.Count);

    private protected override void TakePlan(bool isWhole)
    {
        if (Plan.SlotCount > 0 || _forwards.Count == 0) Trust.NoteAnswered();
        else if (isWhole) Trust.NoteIgnored();
    }

    private protected override void BeginSlot(SlotWriter writer, int slot, CarriedReport? carried) =>
        writer.Begin(Plan, slot, int.MaxValue, carried == null ? 0 : CarriedReport.LeastLength);

    /// <summary>
    /// Takes data, but leaves each later source room for a payload, so that a full relay starves none.
    /// </summary>
    /// <returns>True if that was the end of the slot that it is listening to.</returns>
    private bool Hold(int sender, RadioFrame data)
    {
        int later = Plan.SlotCount - 1 - SlotsBegun;
        int share = later > 0 ? Records.Bytes.Length / (Plan.SlotCount - 1) : 0;
        if (share > RecordBuffer.LongestRecord) share = RecordBuffer.LongestRecord;
        int at = _reader.Accept(sender, data);
        if (at < 0 || !_reader.Keep(data, at, later * share)) return false;
        if (SlotsBegun == 0 || Plan.Sender[SlotsBegun - 1] != sender) return false;
        if (Air.Steady)
        {
            int gainCentiDb = GainOf(data, Plan.PowerCentiDbm[SlotsBegun - 1]);
            CarriedReport.SetGain(Records.Bytes, _reader.SlotAt, Records.Length, gainCentiDb);
        }
        return _reader.Ends(data);
    }

    private bool Measure(int source, RadioFrame report)
    {
        SoundingFrame sounding = Timing.Sounding;
        if (report.Length != Timing.Report.SourceLength || source < 0 || source >= sounding.SourceCount)
        {
            Events.Record(BlockEvent.MalformedFrame, report.Length);
            return false;
        }
        if (_gainCentiDb[source] != CentiDb.NoLink)
        {
            Events.Record(BlockEvent.StaleFrame, source + 1);
            return false;
        }
        _gainCentiDb[source] = (short)GainOf(report, Air.ControlPowerCentiDbm);
        bool forwards = NodeSet.Has(sounding.Marks, source) && _forwards.Count < sounding.Forwarded;
        if (forwards) _forwards.Add(source + 1, report);
        return true;
    }

    private int GainOf(RadioFrame frame, int sentCentiDbm) =>
        CentiDb.ClampGain(frame.RssiCentiDbm - Settings.RssiOffsetCentiDb - sentCentiDbm);
}
