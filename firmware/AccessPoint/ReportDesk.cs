using Wpccn.Hal;

namespace Wpccn.Firmware;

/// <summary>Takes the frames of the report phase, and hands what each says to those who need it.</summary>
internal sealed class ReportDesk
{
    /// <summary>The sources that the AP has heard in this block without a relay.</summary>
    public long HeardDirectly;

    /// <summary>The sources whose nonces the beacon will echo.</summary>
    public long Echoed;

    private readonly BlockInput _input;
    private readonly BlockPlan _plan;
    private readonly Roster _sources;
    private readonly Roster _relays;
    private readonly Inbox _inbox;
    private readonly Outbox _outbox;
    private readonly Supplies _supplies;
    private readonly SoundingFrame _sounding;
    private readonly ReportFrame _report;
    private readonly ForwardFrame _forward;
    private readonly EventLog _events;
    private readonly int _controlPowerCentiDbm;
    private readonly bool _readsEnergy;

    public ReportDesk(
        BlockInput input, BlockPlan plan, Census census, BlockTiming timing, Inbox inbox, Outbox outbox, EventLog events)
    {
        _input = input;
        _plan = plan;
        _sources = census.Sources;
        _relays = census.Relays;
        _inbox = inbox;
        _outbox = outbox;
        _supplies = census.Supplies;
        _sounding = timing.Sounding;
        _report = timing.Report;
        _forward = new ForwardFrame(_report, capacity: 0);
        _events = events;
        _controlPowerCentiDbm = input.Air.ControlPowerCentiDbm;
        _readsEnergy = input.Profile.HasCapacitors || input.Settings.MaxChargeUs > 0 || input.KeepsEnergy;
    }

    /// <summary>Takes a frame that has been opened as <paramref name="type"/>.</summary>
    public void Take(FrameType type, int sender, RadioFrame frame)
    {
        bool wellFormed = type switch
        {
            FrameType.SourceReport => TakeSourceReport(sender - 1, frame),
            FrameType.RelayReport => TakeRelayReport(sender - Address.RelayBase - 1, frame),
            FrameType.Forward => TakeForward(frame),
            FrameType.Join => frame.Length == _report.BodyAt && TakeJoin(sender),
            FrameType.None => true,
            _ => NoteStale(sender),
        };
        if (!wellFormed) _events.Record(BlockEvent.MalformedFrame, frame.Length);
    }

    private bool TakeSourceReport(int source, RadioFrame frame)
    {
        ReportFrame report = _report;
        if (frame.Length != report.SourceLength || !_sources.IsMember(source)) return false;
        long bit = 1L << source;
        if ((HeardDirectly & bit) != 0) return NoteStale(source + 1);
        if (!report.ReadSource(frame.Bytes, report.BodyAt)) return false;
        if ((_sources.Heard & bit) == 0 && !TakeRequest(source)) return true;
        HeardDirectly |= bit;
        _input.GainCentiDb[source] = _input.Planned(frame.RssiCentiDbm - _controlPowerCentiDbm);
        return true;
    }

    private bool TakeForward(RadioFrame frame)
    {
        int entries = _forward.EntriesIn(frame);
        for (int entry = 0; entry < entries; entry++)
        {
            int source = _forward.Read(frame, entry) - 1;
            if (!_sources.IsMember(source)) return false;
            if (!NodeSet.Has(_sources.Heard, source)) TakeRequest(source);
        }
        return entries >= 0;
    }

    /// <returns>False if the report is not from the node that has this number.</returns>
    private bool TakeRequest(int source)
    {
        ReportFrame report = _report;
        if (!_inbox.Follow(source, report.Stream, report.Oldest, isNew: report.Nonce != 0))
        {
            _events.Record(BlockEvent.AddressInUse, source + 1);
            return false;
        }
        _input.Bits[source] = report.Bits;
        _input.Bytes[source] = report.Bytes;
        _sources.Hear(source);
        if (report.Nonce != 0) Echoed |= 1L << source;
        if (report.Confirms) _outbox.Confirm(source + 1, report.ConfirmedId);
        TakeState(source, source + 1);
        return true;
    }

    private bool TakeRelayReport(int relay, RadioFrame frame)
    {
        BlockInput input = _input;
        if (frame.Length != _report.RelayLength(_sounding.SourceSlots) || !_relays.IsMember(relay)) return false;
        int node = input.Bits.Length + relay, address = Address.RelayBase + relay + 1;
        if (NodeSet.Has(_relays.Heard, relay)) return NoteStale(address);
        _report.ReadRelay(frame, _sounding, input.GainCentiDb, input.RowOf(relay));
        for (int i = 0, at = input.RowOf(relay); input.Settings.MarginCentiDb > 0 && i < input.SourceCount; i++, at++)
        {
            input.GainCentiDb[at] = input.Planned(input.GainCentiDb[at]);
        }
        input.GainCentiDb[node] = input.Planned(frame.RssiCentiDbm - _controlPowerCentiDbm);
        if (_report.Joiner != 0) _sources.Join(_report.Joiner - 1);
        _relays.Hear(relay);
        TakeState(node, address);
        return true;
    }

    private void TakeState(int node, int address)
    {
        BlockInput input = _input;
        ReportFrame report = _report;
        if (report.Nonce != 0) _plan.AddEcho(address, report.Nonce);
        if (!_readsEnergy)
        {
            input.DownlinkCentiDb[node] = input.Planned(report.DownlinkCentiDb);
            input.Efficiency[node] = (ushort)report.Efficiency;
            return;
        }
        input.Spendable[node] = (ushort)report.Spendable;
        _supplies.Hear(node, report.DownlinkCentiDb, report.Efficiency, report.Deficit);
        if (report.HasStore && input.KeepsEnergy) _supplies.HearStore(node, report.StoredCentiDbJ, report.StoreCentiDbJ);
    }

    private bool TakeJoin(int sender) =>
        sender > Address.RelayBase ? _relays.Join(sender - Address.RelayBase - 1) : _sources.Join(sender - 1);

    /// <summary>Counts a frame that is well formed, but a repeat or out of its phase.</summary>
    private bool NoteStale(int sender)
    {
        _events.Record(BlockEvent.StaleFrame, sender);
        return true;
    }
}
