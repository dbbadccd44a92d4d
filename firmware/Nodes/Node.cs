using System;
using Wpccn.Hal;

namespace Wpccn.Firmware;

/// <summary>
/// The block loop of a <see cref="Source"/> or a <see cref="Relay"/>: hear the sounding frame, report, hear the beacon,
/// and keep to its slots. The radio sleeps between events whenever there is time to wake it again.
/// </summary>
public abstract class Node : IStation
{
    private const int FramesPerStep = 256;

    // How often a node that waits for the AP looks at its radio again.
    private const int IdleUs = 1_000_000;

    private readonly IClock _clock;
    private readonly NodeRadio _radio;
    private readonly IEntropy _entropy;
    private readonly IHarvester? _harvester;
    private readonly RadioFrame _frame = new();
    private readonly BlockPlan _plan;
    private readonly BeaconFrame _beacon;
    private readonly Framer _framer;
    private readonly Trust _trust;
    private readonly SupplyGauge _gauge;
    private readonly SlotWriter _writer;

    private Phase _phase;
    private long _nowUs;
    private long _dueUs;
    private long _idleSinceUs;
    private long _pulseEndUs;
    private long _soundingUs;
    private long _beaconUs;
    private long _zeroUs;
    private long _reportUs;
    private int _beaconGuardUs;
    private int _beaconParts;
    private int _joinTries;
    private bool _joining;

    // What is next in this block.
    private int _reportPart;
    private int _beaconPart;
    private int _slot;

    private protected Node(
        AirSettings air, NodeSettings settings, bool isRelay, IClock clock, IRadio radio, IEntropy entropy,
        IHarvester? harvester)
    {
        SettingsCheck.Require(air, settings);
        if (settings.IsRelay != isRelay)
        {
            throw new ArgumentException(nameof(settings.IsRelay) + " names the other role");
        }
        Air = air;
        Settings = settings;
        OwnAddress = settings.Number + (isRelay ? Address.RelayBase : 0);
        int queueBytes = settings.QueuePayloads * (RecordBuffer.HeaderLength + settings.MaxPayloadBytes);
        Records = new RecordBuffer(isRelay ? settings.RelayBytes : queueBytes);
        _clock = clock;
        _radio = new NodeRadio(radio, Events);
        _entropy = entropy;
        _harvester = harvester;
        _plan = new BlockPlan(isRelay ? Address.MaxSources + 1 : 1);
        Timing = new BlockTiming(air);
        _framer = new Framer(OwnAddress, air, Events);
        _beacon = new BeaconFrame(air, capacity: 0);
        _trust = new Trust(entropy);
        _gauge = new SupplyGauge(air, settings, harvester);
        _writer = new SlotWriter(Records, Timing, _framer);
        _idleSinceUs = _dueUs = clock.NowUs;

        // The pulse that has just started the node may be the charge before a sounding frame.
        if (harvester != null) _pulseEndUs = harvester.PulseEndUs - 1;
    }

    private enum Phase
    {
        Idle,
        ListenForSounding,
        ListenToSources,
        AwaitReport,
        Report,
        ListenForBeacon,
        EndBeacon,
        AwaitSlot,
        Slot,
        Send,
        EndBlock,
    }

    /// <summary>What has happened, for the board to print between blocks.</summary>
    public EventLog Events { get; } = new();

    /// <summary>True between the node's last event of one block and the next block's sounding frame.</summary>
    public bool IsIdle => _phase == Phase.Idle;

    private protected AirSettings Air { get; }

    private protected NodeSettings Settings { get; }

    private protected int OwnAddress { get; }

    private protected RecordBuffer Records { get; }

    private protected BlockTiming Timing { get; }

    /// <summary>The beacon's slots that name the node, and how many of them have begun.</summary>
    private protected int SlotCount => _plan.SlotCount;

    private protected int SlotsBegun => _slot;

    /// <inheritdoc/>
    public long RunStep()
    {
        _nowUs = _clock.NowUs;
        for (int i = 0; i < FramesPerStep && _radio.TryReceive(_frame); i++) TakeFrame();
        bool pulseEnded = _phase == Phase.Idle && _harvester != null && _harvester.PulseEndUs != _pulseEndUs;
        if (_nowUs - _dueUs < 0 && !pulseEnded) return _dueUs;
        if (_radio.IsAsleep && _phase != Phase.Idle && _phase != Phase.EndBlock)
        {
            _radio.Standby();
            return _dueUs += Air.WakeUs;
        }
        return _dueUs = _phase switch
        {
            Phase.Idle => StepIdle(pulseEnded),
            Phase.ListenForSounding => Listen(Air.ControlRateBps, Phase.EndBlock, SoundingOverUs),
            Phase.ListenToSources => Listen(Air.ControlRateBps, Phase.AwaitReport, SourcesOverUs),
            Phase.AwaitReport => Rest(Phase.Report, _reportUs - Air.LeadUs),
            Phase.Report => StepReport(),
            Phase.ListenForBeacon => Listen(Air.ControlRateBps, Phase.EndBeacon, BeaconOverUs),
            Phase.EndBeacon => StepEndBeacon(),
            Phase.AwaitSlot => StepAwaitSlot(),
            Phase.Slot => StepSlot(),
            Phase.Send => StepSend(),
            _ => StepEndBlock(),
        };
    }

    /// <summary>
    /// Starts a block from its sounding frame, which may be believed only if <paramref name="trusted"/>.
    /// </summary>
    private protected abstract void OpenBlock(RadioFrame sounding, bool trusted);

    /// <summary>
    /// Writes a part of the report after the node's state, and gives its length; 0 if there is no such part.
    /// </summary>
    private protected abstract int WriteReport(byte[] bytes, int part, out FrameType type);

    /// <summary>Takes another node's frame of this block.</summary>
    private protected abstract void Overhear(FrameType type, int sender, RadioFrame frame);

    /// <summary>Learns whether the beacon has a slot for the node, and gives the most records to send in it.</summary>
    private protected abstract int Grant(bool hasSlot);

    private long SoundingOverUs => _pulseEndUs + Timing.SoundingDelayUs + Air.JitterUs
        + Timing.ControlUs(Timing.Sounding.LongestLength);

    private long SourcesOverUs => _soundingUs + Timing.RelaysUs - Air.LeadUs - Timing.GuardUs;

    private long BeaconOverUs => _beaconUs + _beaconGuardUs + (long)_beaconParts * Timing.BeaconStepUs;

    /// <summary>
    /// A node with its own supply listens for the AP. One that harvests sleeps until a pulse has ended.
    /// </summary>
    private long StepIdle(bool pulseEnded)
    {
        if (_harvester == null)
        {
            if (!_radio.IsAsleep) return Listen(Air.ControlRateBps, Phase.Idle, _nowUs + IdleUs);
            _radio.Standby();
            return _nowUs + Air.WakeUs;
        }
        if (!pulseEnded) return _nowUs + IdleUs;
        _pulseEndUs = _harvester.PulseEndUs;
        return Rest(Phase.ListenForSounding, _pulseEndUs + Air.WakeUs);
    }

    private void TakeFrame()
    {
        FrameType type = _framer.Open(_frame);
        if (type == FrameType.Sounding) TakeSounding();
        else if (type == FrameType.Beacon) TakeBeacon();
        else if (type != FrameType.None) Overhear(type, _framer.Sender, _frame);
    }

    private void TakeSounding()
    {
        SoundingFrame sounding = Timing.Sounding;
        if (_framer.Sender != Address.Ap || !sounding.IsWellFormed(_frame))
        {
            Events.Record(BlockEvent.MalformedFrame, _frame.Length);
            return;
        }
        if (!_trust.Admits(Framer.BootOf(_frame), Framer.BlockOf(_frame), _nowUs - _idleSinceUs))
        {
            Events.Record(BlockEvent.StaleFrame, Address.Ap);
            return;
        }
        _framer.Enter(_trust.Boot, _trust.Block);
        sounding.Read(_frame);
        Timing.Lay();
        _gauge.Measure(_frame.RssiCentiDbm - Settings.RssiOffsetCentiDb - sounding.PowerCentiDbm);
        _idleSinceUs = _soundingUs = _frame.StartUs;
        _beaconUs = _soundingUs + sounding.BeaconInUs;
        _beaconParts = _beacon.MostPartsFor(sounding.SourceSlots + sounding.RelaySlots);
        _beaconGuardUs = Timing.GuardFor(sounding.BeaconInUs + (double)_beaconParts * Timing.BeaconStepUs, 0);
        _reportPart = _beaconPart = _slot = 0;
        OpenBlock(_frame, _trust.IsEstablished);
        _dueUs = PlanReport(Settings.IsRelay ? sounding.Relays : sounding.Sources);
    }

    private long PlanReport(long members)
    {
        int before = NodeSet.Count(members & NodeSet.First(Settings.Number - 1));
        _joining = !NodeSet.Has(members, Settings.Number - 1);
        if (_joining)
        {
            // The slot is shared, so each failure halves the chance of another try, down to one block in 32.
            if ((_entropy.NextInt32() & ((1 << _joinTries) - 1)) != 0) return StepEndBlock();
            if (_joinTries < 5) _joinTries++;
            _reportUs = _soundingUs + Timing.JoinUs;
            return Rest(Phase.Report, _reportUs - Air.LeadUs);
        }
        _joinTries = 0;
        if (Settings.IsRelay)
        {
            _reportUs = _soundingUs + Timing.RelaysUs + before * Timing.RelayStepUs;
            return Rest(Phase.ListenToSources, _soundingUs + Timing.SourcesUs - Timing.GuardUs - Air.LeadUs);
        }
        _reportUs = _soundingUs + Timing.SourcesUs + before * Timing.SourceStepUs;
        return Rest(Phase.Report, _reportUs - Air.LeadUs);
    }

    private long StepReport()
    {
        FrameType type = FrameType.Join;
        Timing.Report.Nonce = _trust.Nonce;
        if (_reportPart == 0) _gauge.Fill(Timing.Report);
        int length = _joining ? Timing.Report.BodyAt : WriteReport(_frame.Bytes, _reportPart++, out type);
        if (length == 0) return AwaitBeacon();

        _framer.Seal(_frame, type, length);
        _frame.StartUs = _reportUs;
        _frame.RateBps = Air.ControlRateBps;
        _frame.PowerCentiDbm = Air.ControlPowerCentiDbm;
        _frame.DurationUs = Timing.ControlUs(length);
        _reportUs += _frame.DurationUs + Timing.PartGapUs;
        if (_joining) _phase = Phase.EndBlock;
        return Transmit();
    }

    private long AwaitBeacon()
    {
        _plan.Clear();
        return Rest(Phase.ListenForBeacon, _beaconUs - _beaconGuardUs - Air.LeadUs);
    }

    private void TakeBeacon()
    {
        // A part that is not at its announced time would move time zero, and with it this node's slot into another's.
        int part = _beacon.PartOf(_frame);
        long offUs = _frame.StartUs - _beaconUs - (long)part * Timing.BeaconStepUs;
        if (_phase != Phase.EndBeacon || part < _beaconPart || offUs > _beaconGuardUs || offUs < -_beaconGuardUs)
        {
            Events.Record(BlockEvent.StaleFrame, Address.Ap);
            return;
        }
        if (!_beacon.Read(_frame, _plan, OwnAddress))
        {
            Events.Record(BlockEvent.MalformedFrame, _frame.Length);
            _dueUs = StepEndBlock();
            return;
        }
        _beaconPart = part + 1;
        _zeroUs = _frame.StartUs + _beacon.ZeroInUs;
        _dueUs = _beaconPart == _beacon.Parts ? _nowUs : _zeroUs - Air.LeadUs;
    }

    private long StepEndBeacon()
    {
        _trust.Hear(_plan);
        if (_beaconPart == 0 || !_trust.IsEstablished)
        {
            Events.Record(BlockEvent.BeaconMissed, _trust.Block);
            return StepEndBlock();
        }
        _idleSinceUs = _zeroUs + _plan.TotalUs;
        if (_plan.SlotCount == 0) Grant(hasSlot: false);
        return StepAwaitSlot();
    }

    private long StepAwaitSlot()
    {
        if (_slot < _plan.SlotCount)
        {
            int earlyUs = _plan.Sender[_slot] == OwnAddress ? Air.LeadUs : Air.LeadUs + _plan.GuardUs;
            return Rest(Phase.Slot, _zeroUs + _plan.StartUs[_slot] - earlyUs);
        }

        // A harvesting node lets the harvest pass, so as not to take it for a charge. Any other wakes for the next
        // block.
        _radio.Sleep();
        _phase = Phase.EndBlock;
        return _harvester != null
            ? _zeroUs + _plan.HarvestUs + _plan.GuardUs
            : _zeroUs + _plan.TotalUs - _plan.GuardUs - Air.WakeUs;
    }

    private long StepSlot()
    {
        int slot = _slot;
        if (_plan.Sender[slot] == OwnAddress)
        {
            _writer.Begin(Grant(hasSlot: true), _plan.Bits[slot]);
            _phase = Phase.Send;
            return StepSend();
        }
        _slot++;
        long overUs = _zeroUs + _plan.StartUs[slot] + _plan.DurationUs[slot] + _plan.GuardUs;
        return Listen(_plan.RateBps[slot], Phase.AwaitSlot, overUs);
    }

    private long StepSend()
    {
        if (_writer.TryWrite(_frame, _plan, _slot, _zeroUs)) return Transmit();
        _slot++;
        return StepAwaitSlot();
    }

    private long StepEndBlock()
    {
        _phase = Phase.Idle;
        if (_harvester == null) return _nowUs;
        _pulseEndUs = _harvester.PulseEndUs;
        _radio.Sleep();
        return _nowUs + IdleUs;
    }

    /// <summary>Has the radio ready, and <paramref name="next"/> due, at <paramref name="readyUs"/>.</summary>
    private long Rest(Phase next, long readyUs)
    {
        _phase = next;
        if (readyUs - _nowUs > Air.WakeUs)
        {
            _radio.Sleep();
            return readyUs - Air.WakeUs;
        }
        _radio.Standby();
        return readyUs;
    }

    private long Listen(int rateBps, Phase next, long untilUs)
    {
        _radio.Listen(rateBps);
        _phase = next;
        return untilUs;
    }

    /// <summary>Sends the frame, and gives the time by which it has left.</summary>
    private long Transmit()
    {
        _radio.Transmit(_frame);
        return _frame.StartUs + _frame.DurationUs + Air.JitterUs;
    }
}
