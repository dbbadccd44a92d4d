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

    // Whether the cell needs more of a report than the paper's does.
    private readonly bool _readsExtras;

    public ReportDesk(
        BlockInput input, BlockPlan plan, Census census, BlockTiming timing, Inbox inbox, Outbox outbox,
        EventLog events)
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
        _readsExtras = input.Profile.HasCapacitors || input.Air.Version > 1 || input.Settings.MaxChargeUs > 0
            || input.Settings.MarginCentiDb > 0;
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
        if (source is < 0 or >= Address.MaxSources || frame.Length != _report.SourceLength) return false;
        long bit = 1L << source;
        if ((_sources.Awaited & bit) == 0)
        {
            // A relay may have passed the report on first.
            if ((_sources.Members & bit) == 0) return false;
            if ((HeardDirectly & bit) != 0) return NoteStale(source + 1);
        }
        else if (!TakeRequest(source, frame, _report.BodyAt))
        {
            return true;
        }
        HeardDirectly |= bit;
        _input.GainCentiDb[source] = _input.Planned(frame.RssiCentiDbm - _controlPowerCentiDbm);
        return true;
    }

    private bool TakeForward(RadioFrame frame)
    {
        int entries = _forward.EntriesIn(frame);
        for (int entry = 0; entry < entries; entry++)
        {
            int source = _forward.SourceOf(frame, entry) - 1;
            if (!_sources.IsMember(source)) return false;
            if (NodeSet.Has(_sources.Awaited, source)) TakeRequest(source, frame, _forward.BodyOf(entry));
        }
        return entries >= 0;
    }

    /// <returns>False, once that is counted, if the report is malformed or another node's with this number.</returns>
    private bool TakeRequest(int source, RadioFrame frame, int body)
    {
        ReportFrame report = _report;
        if (!report.ReadSource(frame.Bytes, body, _input, source))
        {
            return Refuse(BlockEvent.MalformedFrame, frame.Length);
        }
        if (!_inbox.Follow(source, report)) return Refuse(BlockEvent.AddressInUse, source + 1);
        _sources.Hear(source);
        if (report.Nonce != 0)
        {
            Echoed |= 1L << source;
            _plan.AddEcho(source + 1, report.Nonce);
        }
        if (!_readsExtras) return true;
        TakeExtras(source, frame.Bytes, body, body + report.SourceBodyLength);
        if (report.Confirms) _outbox.Confirm(source + 1, report.ConfirmedId);
        return true;
    }

    private bool TakeRelayReport(int relay, RadioFrame frame)
    {
        BlockInput input = _input;
        ReportFrame report = _report;
        Roster relays = _relays;
        if (relay is < 0 or >= Address.MaxRelays || frame.Length != report.RelayLength(_sounding.SourceSlots))
        {
            return false;
        }
        if ((relays.Awaited & (1L << relay)) == 0)
        {
            return relays.IsMember(relay) && NoteStale(Address.RelayBase + relay + 1);
        }
        int node = relays.FirstNode + relay;
        report.ReadRelay(frame, _sounding, input, relay);
        input.GainCentiDb[node] = input.Planned(frame.RssiCentiDbm - _controlPowerCentiDbm);
        relays.Hear(relay);
        if (report.Nonce != 0) _plan.AddEcho(Address.RelayBase + relay + 1, report.Nonce);
        if (!_readsExtras) return true;

        TakeExtras(node, frame.Bytes, report.BodyAt, frame.Length);
        if (report.Joiner != 0) _sources.Join(report.Joiner - 1);
        for (int i = 0, at = input.RowOf(relay); input.Settings.MarginCentiDb > 0 && i < input.SourceCount; i++, at++)
        {
            input.GainCentiDb[at] = input.Planned(input.GainCentiDb[at]);
        }
        return true;
    }

    private void TakeExtras(int node, byte[] bytes, int body, int end)
    {
        BlockInput input = _input;
        ReportFrame report = _report;
        report.ReadExtras(bytes, body, end);
        _supplies.HearSpendable(node, report.Spendable);
        _supplies.Hear(node, input.DownlinkCentiDb[node], input.Efficiency[node], report.Deficit);
        if (!report.HasStore || !input.KeepsEnergy) return;
        _supplies.HearStore(node, report.StoredCentiDbJ, report.StoreCentiDbJ);
    }

    private bool TakeJoin(int sender) =>
        sender > Address.RelayBase ? _relays.Join(sender - Address.RelayBase - 1) : _sources.Join(sender - 1);

    /// <summary>Counts a frame that is well formed, but a repeat or out of its phase.</summary>
    private bool NoteStale(int sender) => !Refuse(BlockEvent.StaleFrame, sender);

    private bool Refuse(BlockEvent why, int value)
    {
        _events.Record(why, value);
        return false;
    }
}
