using System;
using Wpccn.Hal;

namespace Wpccn.Firmware;

/// <summary>
/// The block loop of a <see cref="Source"/> or a <see cref="Relay"/>: hear the sounding frame, report, hear the beacon,
/// and keep to its slots. A steady block starts at the beacon. The radio listens only while a frame is due, and sleeps
/// between events whenever there is time to wake it again.
/// </summary>
public abstract partial class Node : IStation
{
    private const int FramesPerStep = 256;

    // How often a node that waits for the AP looks at its radio again.
    private const int IdleUs = 1_000_000;

    private readonly IClock _clock;
    private readonly NodeRadio _radio;
    private readonly IEntropy _entropy;
    private readonly IHarvester? _harvester;
    private readonly RadioFrame _frame = new();
    private readonly Framer _framer;
    private readonly BeaconWatch _beacon;
    private readonly SlotWriter _writer;
    private readonly CarriedReport? _carried;
    private readonly int _wakeUs;

    private Phase _phase;
    private long _nowUs;
    private long _dueUs;
    private long _idleSinceUs;
    private long _pulseEndUs;

    // The span in which the radio is next to listen, and what follows it.
    private int _windowRateBps;
    private long _windowEndUs;
    private Phase _afterWindow;

    private protected Node(
        AirSettings air, NodeSettings settings, bool isRelay, IClock clock, IRadio radio, IEntropy entropy,
        IHarvester? harvester, IEnergyStore? store)
    {
        SettingsCheck.Require(air, settings);
        if (settings.IsRelay != isRelay)
        {
            throw new ArgumentException(nameof(settings.IsRelay) + " names the other role");
        }
        Air = air;
        Settings = settings;
        OwnAddress = settings.Number + (isRelay ? Address.RelayBase : 0);
        LeadUs = settings.LeadUs < 0 ? air.LeadUs : settings.LeadUs;
        _wakeUs = settings.WakeUs < 0 ? air.WakeUs : settings.WakeUs;
        int queueBytes = settings.QueuePayloads * (RecordBuffer.HeaderLength + settings.MaxPayloadBytes);
        Records = new RecordBuffer(isRelay ? settings.RelayBytes : queueBytes);
        Plan = new BlockPlan(isRelay ? Address.MaxSources + 1 : 1);
        Timing = new BlockTiming(air);
        Trust = new Trust(entropy);
        Gauge = new SupplyGauge(air, settings, harvester, store);
        _clock = clock;
        _radio = new NodeRadio(radio, Events);
        _entropy = entropy;
        _harvester = harvester;
        _framer = new Framer(OwnAddress, air, Events);
        _beacon = new BeaconWatch(air, Timing, Plan, OwnAddress);
        _writer = new SlotWriter(Records, Timing, _framer);
        _carried = air.Steady ? new CarriedReport { Address = OwnAddress } : null;
        _idleSinceUs = _dueUs = clock.NowUs;

        // The pulse that has just started the node may be the charge before a sounding frame.
        if (harvester != null) _pulseEndUs = harvester.PulseEndUs - 1;
    }

    private enum Phase
    {
        Idle,
        OpenWindow,
        WatchSources,
        Join,
        Report,
        AwaitBeacon,
        Beacon,
        AwaitSlot,
        Slot,
        Send,
        EndBlock,
    }

    /// <summary>What has happened, for the board to print between blocks.</summary>
    public EventLog Events { get; } = new();

    /// <summary>True between the node's last event of one block and the next block's first frame.</summary>
    public bool IsIdle => _phase == Phase.Idle;

    /// <summary>
    /// Until when the node surely needs no step, so that its board can do slow work. While a frame may come, that is
    /// the time of its last step.
    /// </summary>
    public long FreeUntilUs
    {
        get
        {
            if (_phase != Phase.Idle) return _radio.IsAsleep ? _dueUs : _nowUs;

            // After a block's end the AP needs at least a wake and a lead before its next frame.
            long nextUs = _idleSinceUs + Timing.SoundingDelayUs - Plan.GuardUs - Air.JitterUs;
            return _radio.ListensAt(Air.ControlRateBps) && nextUs - _nowUs > 0 ? nextUs : _nowUs;
        }
    }

    private protected AirSettings Air { get; }

    private protected NodeSettings Settings { get; }

    private protected int OwnAddress { get; }

    /// <summary>How long before an event this board must start on it.</summary>
    private protected int LeadUs { get; }

    private protected RecordBuffer Records { get; }

    private protected BlockTiming Timing { get; }

    private protected Trust Trust { get; }

    private protected SupplyGauge Gauge { get; }

    /// <summary>The beacon's slots and echoes that name the node.</summary>
    private protected BlockPlan Plan { get; }

    private protected int SlotsBegun { get; private set; }

    private protected virtual bool WatchesJoins => false;

    private bool IsWatching => _phase is Phase.WatchSources or Phase.AwaitSlot;

    /// <inheritdoc/>
    public long RunStep()
    {
        _nowUs = _clock.NowUs;
        for (int i = 0; i < FramesPerStep && _radio.TryReceive(_frame); i++)
        {
            // On a slow board that has taken long enough to change what there is time for.
            _nowUs = _clock.NowUs;
            TakeFrame();
        }
        bool pulseEnded = _phase == Phase.Idle && _harvester != null && _harvester.PulseEndUs != _pulseEndUs;
        if (_nowUs - _dueUs < 0 && !pulseEnded) return _dueUs;
        if (_radio.IsAsleep && _phase != Phase.Idle && _phase != Phase.EndBlock)
        {
            _radio.Standby();
            return _dueUs += _wakeUs;
        }
        return _dueUs = _phase switch
        {
            Phase.Idle => StepIdle(pulseEnded),
            Phase.OpenWindow => Listen(_windowRateBps, _afterWindow, _windowEndUs),
            Phase.WatchSources => StepWatchSources(),
            Phase.Join => StepJoin(),
            Phase.Report => StepReport(),
            Phase.AwaitBeacon => AwaitPart(),
            Phase.Beacon => StepEndPart(),
            Phase.AwaitSlot => StepAwaitSlot(),
            Phase.Slot => StepSlot(),
            Phase.Send => StepSend(),
            _ => StepEndBlock(),
        };
    }

    /// <summary>Starts a block from its sounding frame; null for a steady block.</summary>
    private protected abstract void OpenBlock(RadioFrame? sounding);

    /// <summary>Gives the next run of sources' mini-slots to listen to: how many, and the first.</summary>
    private protected virtual int NextWatch(out int firstSlot) => firstSlot = 0;

    /// <summary>Writes a part of the report, and gives its length; 0 if there is no such part.</summary>
    private protected abstract int WriteReport(byte[] bytes, int part, out FrameType type);

    /// <summary>Takes another node's frame of this block, and says whether that ends the present wait.</summary>
    private protected virtual bool Overhear(FrameType type, int sender, RadioFrame frame) => false;

    /// <summary>The gauge has just measured what a full block's control frames cost.</summary>
    private protected virtual void CloseReports()
    {
    }

    /// <summary>Learns the <see cref="Plan"/>, which may lack something unless all the beacon was heard.</summary>
    private protected abstract void TakePlan(bool isWhole);

    /// <summary>
    /// Chooses the records for its slot, and adds its role's part to the report that the slot carries.
    /// </summary>
    private protected abstract void BeginSlot(SlotWriter writer, int slot, CarriedReport? carried);

    /// <summary>
    /// A node with its own supply listens for the AP. One that harvests sleeps until a pulse has ended, and on through
    /// a block that would empty its capacitor.
    /// </summary>
    private long StepIdle(bool pulseEnded)
    {
        if (_harvester == null)
        {
            if (!_radio.IsAsleep) return Listen(Air.ControlRateBps, Phase.Idle, _nowUs + IdleUs);
            _radio.Standby();
            return _nowUs + _wakeUs;
        }
        if (!pulseEnded) return _nowUs + IdleUs;
        _pulseEndUs = _harvester.PulseEndUs;
        if (!Gauge.AffordsBlock())
        {
            Events.Record(BlockEvent.EnergyLow, _harvester.StoredUj);
            return _nowUs + IdleUs;
        }
        long startUs = _pulseEndUs + Timing.SoundingDelayUs;
        long endUs = startUs + Timing.ControlUs(Timing.Sounding.LongestLength);
        return Hear(Air.ControlRateBps, startUs - Air.JitterUs, endUs + Air.JitterUs, Phase.EndBlock);
    }

    private void TakeFrame()
    {
        FrameType type = _framer.Open(_frame);
        if (type == FrameType.None) return;
        if (type == FrameType.Sounding) TakeSounding();
        else if (type == FrameType.Steady) TakeSteady();
        else if (type == FrameType.Beacon) TakeBeacon(isSteady: false);
        else if (Overhear(type, _framer.Sender, _frame) && IsWatching) _dueUs = _nowUs;
    }

    private void TakeSounding()
    {
        SoundingFrame sounding = Timing.Sounding;
        if (_framer.Sender != Address.Ap || !sounding.IsWellFormed(_frame))
        {
            Events.Record(BlockEvent.MalformedFrame, _frame.Length);
            return;
        }
        if (!TryEnterBlock()) return;
        sounding.Read(_frame);
        Timing.Lay();
        MeasureDownlink();
        _soundingUs = _frame.StartUs;
        _beacon.Expect(_soundingUs, sounding);
        _reportPart = 0;
        OpenBlock(_frame);
        _dueUs = PlanReport(Settings.IsRelay ? sounding.Relays : sounding.Sources);
    }

    /// <summary>Any part of a steady beacon opens its block, but only for a node that already trusts the AP.</summary>
    private void TakeSteady()
    {
        if (!Air.Steady || !Trust.IsEstablished)
        {
            if (_phase == Phase.EndBlock) _dueUs = _nowUs;
            return;
        }
        if (!Trust.IsIn(Framer.BootOf(_frame), Framer.BlockOf(_frame)))
        {
            if (!TryEnterBlock()) return;
            MeasureDownlink();
            _beacon.ExpectSteady(_frame);
            OpenBlock(sounding: null);
            _phase = Phase.Beacon;
            _dueUs = _nowUs;
        }
        TakeBeacon(isSteady: true);
    }

    private bool TryEnterBlock()
    {
        if (!Trust.Admits(Framer.BootOf(_frame), Framer.BlockOf(_frame), _nowUs - _idleSinceUs))
        {
            Events.Record(BlockEvent.StaleFrame, Address.Ap);
            return false;
        }
        _framer.Enter(Trust.Boot, Trust.Block);
        _idleSinceUs = _frame.StartUs;
        SlotsBegun = 0;
        return true;
    }

    private void MeasureDownlink() =>
        Gauge.Measure(_frame.RssiCentiDbm - Settings.RssiOffsetCentiDb - Timing.Sounding.PowerCentiDbm);

    private long StepEndBlock()
    {
        _phase = Phase.Idle;
        if (_harvester == null) return _nowUs;
        _pulseEndUs = _harvester.PulseEndUs;
        _radio.Sleep();
        return _nowUs + IdleUs;
    }

    /// <summary>Waking costs as much as waiting in standby for as long, so any longer wait is cheaper asleep.</summary>
    private bool CanSleepUntil(long readyUs) => readyUs - _clock.NowUs > _wakeUs;

    /// <summary>Has the radio ready, and <paramref name="next"/> due, at <paramref name="readyUs"/>.</summary>
    private long Rest(Phase next, long readyUs)
    {
        _phase = next;
        if (CanSleepUntil(readyUs))
        {
            _radio.Sleep();
            return readyUs - _wakeUs;
        }
        _radio.Standby();
        return readyUs;
    }

    /// <summary>Listens through a span, and on until then if there is no time to pause.</summary>
    private long Hear(int rateBps, long fromUs, long untilUs, Phase next)
    {
        if (_radio.ListensAt(rateBps) && fromUs - _nowUs <= 2L * LeadUs)
        {
            _phase = next;
            return untilUs;
        }
        _windowRateBps = rateBps;
        _windowEndUs = untilUs;
        _afterWindow = next;
        return Rest(Phase.OpenWindow, fromUs - LeadUs);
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
