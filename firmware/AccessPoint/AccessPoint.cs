using Wpccn.Hal;
using Wpccn.Scheduler;

namespace Wpccn.Firmware;

/// <summary>
/// The AP's block loop. A full block is charge, sounding frame, reports, solve, beacon, harvest and slots. A steady one
/// is solve, harvest, beacon and slots.
/// </summary>
public sealed partial class AccessPoint : IStation
{
    // A step takes this many frames at most, so that a flood cannot hold the loop.
    private const int FramesPerStep = 256;

    // How often an AP asks again whether its application is ready.
    private const int ReadyPollUs = 100_000;

    internal readonly Census Census;
    internal readonly Inbox Inbox;
    internal readonly BlockPlanner Planner;

    private readonly AirSettings _air;
    private readonly AccessPointSettings _settings;
    private readonly BlockInput _input;
    private readonly BlockPlan _plan;
    private readonly IClock _clock;
    private readonly IRadio _receiver;
    private readonly ApRadio _radio;
    private readonly IApplication _application;
    private readonly ISelectiveApplication? _selective;
    private readonly RadioFrame _received = new();
    private readonly BlockTiming _timing;
    private readonly Pacer? _pacer;
    private readonly Waitlist _waitlist;
    private readonly Outbox _outbox;
    private readonly SteadyWatch? _steady;
    private readonly int _boot;

    private Phase _phase;
    private long _dueUs;
    private long _soundingUs;
    private long _beaconUs;
    private long _solveUs;
    private long _pulsedUs;
    private int _zeroInUs;
    private int _chargeUs;
    private int _nextSlot;
    private bool _maySteady;

    // Whether the radio refused the frame that opens the block, or every part of its beacon so far.
    private bool _isMute;

    /// <summary>Allocates all that the AP will need, with the solver that the settings name.</summary>
    /// <param name="air">What the whole cell agrees on.</param>
    /// <param name="settings">The AP's own.</param>
    /// <param name="boot">
    /// A count that starts at 1 and rises with every boot. After any boot but the first, the AP keeps quiet for one
    /// longest block, since nodes may still be following its last beacon.
    /// </param>
    /// <param name="clock">The board's clock.</param>
    /// <param name="radio">The board's radio.</param>
    /// <param name="power">The power transmitter.</param>
    /// <param name="application">Takes the payloads.</param>
    /// <exception cref="System.ArgumentException">A setting is out of range; the message names it.</exception>
    public AccessPoint(
        AirSettings air, AccessPointSettings settings, int boot, IClock clock, IRadio radio, IPowerTransmitter power,
        IApplication application)
        : this(air, settings, boot, clock, radio, power, application, SettingsCheck.SchedulerFor(air, settings))
    {
    }

    /// <summary>The same, with a solver of the caller's in place of the one that the settings name.</summary>
    public AccessPoint(
        AirSettings air, AccessPointSettings settings, int boot, IClock clock, IRadio radio, IPowerTransmitter power,
        IApplication application, IScheduler scheduler)
    {
        SettingsCheck.Require(air, settings);
        _air = air;
        _settings = settings;
        _boot = boot;
        _clock = clock;
        _receiver = radio;
        _application = application;
        _selective = application as ISelectiveApplication;
        _timing = new BlockTiming(air);
        _input = new BlockInput(air, settings) { Block = -1 };
        _plan = new BlockPlan(settings.MaxSources + settings.MaxRelays);
        Planner = new BlockPlanner(_input, scheduler, _timing);
        _radio = new ApRadio(_input, radio, power, _timing, Events);
        _timing.Sounding.PowerCentiDbm = _radio.Sent.PowerCentiDbm;
        Inbox = new Inbox(settings.MaxSources, air.Version, application, Events);
        _outbox = new Outbox(air, Inbox);
        _waitlist = new Waitlist(_input, Events);
        Census = new Census(_input, _plan, _timing, Inbox, _outbox, Events);
        if (_input.CarriesReports) Inbox.Steady = _steady = new SteadyWatch(_input, _plan, Census, Events);

        // The last beacon's parts may precede its schedule, and the nodes' clocks may be slow.
        long quietUs = 16L * _timing.BeaconStepUs + settings.LongestBlockUs + settings.LongestBlockUs / 64;
        long nowUs = clock.NowUs;
        _dueUs = nowUs + (boot == 1 ? 0 : quietUs);
        if (settings.PeriodMs > 0 || settings.MaxDuty < 1) _pacer = new Pacer(air, settings, boot, nowUs, _dueUs);
    }

    private enum Phase
    {
        Prepare,
        Open,
        Wake,
        Sound,
        ListenForReports,
        Solve,
        Beacon,
        Harvest,
        WakeToCollect,
        Listen,
        Collect,
    }

    /// <summary>What has happened, for the board to print between blocks.</summary>
    public EventLog Events { get; } = new();

    /// <summary>What the latest solve was given. It holds until the next block starts.</summary>
    public BlockInput Input => _input;

    /// <summary>The latest block's schedule; empty if it had no beacon.</summary>
    public BlockPlan Plan => _plan;

    /// <summary>How long the latest block took from its last report to its finished plan.</summary>
    public int SolveUs => Saturate(_solveUs);

    /// <summary>How the latest solve ended.</summary>
    public SolveStatus SolveStatus { get; private set; }

    /// <summary>How long the power transmitter was on in the latest block.</summary>
    public int PulsedUs => Saturate(_pulsedUs);

    /// <summary>True from one block's end until the next one starts, and before the first.</summary>
    public bool IsBetweenBlocks => _phase <= Phase.Open;

    /// <summary>Each source's option in the latest solve, or why it has none.</summary>
    internal int[] RelayOf => Planner.Schedule.RelayOf;

    // The block's time zero, from which its harvest and its slots count.
    private long ZeroUs => _beaconUs + _zeroInUs;

    /// <inheritdoc/>
    public long RunStep()
    {
        if (_phase == Phase.Collect) TakeData();
        else if (_phase == Phase.Solve) TakeReports();

        // Times are compared by their difference, which stays right when the clock wraps.
        long nowUs = _clock.NowUs;
        if (nowUs - _dueUs < 0) return _dueUs;
        if (_phase <= Phase.Open && _selective != null && !_selective.IsReady) return nowUs + ReadyPollUs;
        _dueUs = _phase switch
        {
            Phase.Prepare => StepPrepare(),
            Phase.Open => StepOpen(nowUs),
            Phase.Wake => StepWake(nowUs),
            Phase.Sound => StepSound(),
            Phase.ListenForReports => StepListenForReports(),
            Phase.Solve => StepSolve(nowUs),
            Phase.Beacon => StepBeacon(),
            Phase.Harvest => StepHarvest(),
            Phase.WakeToCollect => StepWakeToCollect(),
            _ => StepCollect(nowUs),
        };
        return _dueUs;
    }

    internal void TakeReports()
    {
        RadioFrame frame = _received;
        Framer framer = _radio.Framer;
        ReportDesk desk = Census.Desk;
        for (int i = 0; i < FramesPerStep && _receiver.TryReceive(frame); i++)
        {
            desk.Take(framer.Open(frame), framer.Sender, frame);
        }
    }

    private static int Saturate(long value) => value < int.MaxValue ? (int)value : int.MaxValue - 1;

    /// <summary>Decides what kind of block is next and when, and rests until then.</summary>
    private long StepPrepare()
    {
        _maySteady = _steady != null && _steady.Review(_waitlist.ServedAll);
        _chargeUs = Census.Charger.NextUs(_pacer == null ? _settings.MaxChargeUs : _pacer.LongestChargeUs);

        // No node can answer an AP whose radio does not send, so a long charge would only waste power.
        if (_isMute && _chargeUs > _settings.MinChargeUs) _chargeUs = _settings.MinChargeUs;
        if (_pacer == null) return StepOpen(_clock.NowUs);
        long startUs = _pacer.StartUs(_chargeUs), heldUs = startUs - _pacer.WantedUs(_chargeUs);
        if (heldUs > 0) Events.Record(BlockEvent.DutyLimited, Saturate(heldUs / 1_000));

        // On a slow board all that has taken a while.
        long nowUs = _clock.NowUs;
        if (startUs - nowUs <= 0) return StepOpen(nowUs);
        _receiver.Sleep();
        _phase = Phase.Open;
        return startUs;
    }

    private long StepOpen(long nowUs)
    {
        BlockInput input = _input;
        if (_pacer != null && _pacer.Begin(nowUs + _chargeUs)) Census.Sources.Unheard = Census.Relays.Unheard = -1;
        _phase = Phase.Wake;
        _pulsedUs = 0;

        // The charge is part of a steady block's one pulse, and must leave that room for the slots' needs.
        input.IsSteady = _maySteady && !_outbox.HasWaiting && _chargeUs <= _settings.LongestBlockUs / 2;
        input.ChargeUs = input.IsSteady ? _chargeUs : 0;
        long endUs = input.IsSteady ? nowUs : Pulse(nowUs + _air.LeadUs, _chargeUs, PulseKind.Charge);
        _radio.Framer.Enter(_boot, ++input.Block);
        _plan.Clear();
        Inbox.Open();
        if (input.IsSteady) return OpenSteady(nowUs);

        SoundingFrame sounding = _timing.Sounding;
        if (_air.Version > 1) _outbox.Fill(sounding, nowUs);
        Census.Open();
        _waitlist.Open();
        sounding.Measure();
        _timing.Lay();
        sounding.BeaconInUs = _timing.ReportsEndUs + _settings.SolveWindowUs + _timing.LoadUs;
        sounding.Write(_radio.Sent.Bytes, Inbox.Acks);
        _radio.Seal(FrameType.Sounding, sounding.Length);
        return _chargeUs > 0 ? endUs : nowUs;
    }

    /// <summary>
    /// Plans from the reports that the last block's data carried. No node is waiting, so none can be late.
    /// </summary>
    private long OpenSteady(long nowUs)
    {
        _steady!.Request();
        _waitlist.Open();
        Solve(_settings.SolveWindowUs, nowUs);
        long doneUs = _clock.NowUs;
        _solveUs = doneUs - nowUs;
        if (_plan.SlotCount == 0) return EndBlock(doneUs);

        // Nothing after the pulse has time in hand for sealing. So that comes first, unless the pulse covers it.
        _zeroInUs = -(_plan.HarvestUs + _timing.SoundingDelayUs);
        bool sealsFirst = _plan.HarvestUs < _timing.PartGapUs;
        if (sealsFirst) SealBeaconPart();
        long zeroUs = (sealsFirst ? _clock.NowUs : doneUs) + _air.LeadUs;
        _beaconUs = zeroUs - _zeroInUs;
        long endUs = Pulse(zeroUs, _plan.HarvestUs, PulseKind.Harvest);
        if (!sealsFirst) SealBeaconPart();
        return endUs;
    }

    private long StepWake(long nowUs)
    {
        _radio.Standby();
        if (_input.IsSteady)
        {
            _phase = Phase.Beacon;
            return _beaconUs - _timing.LoadUs;
        }

        // Nodes that wake on the charge expect the frame at a fixed time after it.
        _soundingUs = (_chargeUs > 0 ? _dueUs : nowUs) + _timing.SoundingDelayUs;
        _beaconUs = _soundingUs + _timing.Sounding.BeaconInUs;
        _phase = Phase.Sound;
        return _soundingUs - _timing.LoadUs;
    }

    private long StepSound()
    {
        // Without its sounding frame a block runs on empty, which keeps a broken radio from spinning the loop.
        _isMute = !_radio.Transmit(_soundingUs);
        _phase = Phase.ListenForReports;
        return _soundingUs + _radio.Sent.DurationUs + _air.JitterUs;
    }

    private long StepListenForReports()
    {
        _radio.Listen(_air.ControlRateBps);
        _phase = Phase.Solve;
        return _soundingUs + _timing.ReportsEndUs;
    }

    private long StepSolve(long nowUs)
    {
        _radio.Standby();
        Census.Close();
        long sendUs = _beaconUs - _timing.LoadUs;
        Solve(sendUs - nowUs, _beaconUs);
        Census.Answer(Planner.Schedule.RelayOf);

        // Time zero follows the last part by a gap.
        BeaconFrame beacon = Planner.Beacon;
        beacon.Lay(_plan);
        _zeroInUs = (int)_timing.BeaconUs(beacon) + _timing.PartGapUs;
        SealBeaconPart();

        long doneUs = _clock.NowUs;
        bool isLate = doneUs - sendUs > 0;
        _solveUs = doneUs - nowUs;
        if (isLate) Events.Record(BlockEvent.BeaconLate, Saturate(doneUs - sendUs));
        if (isLate || _isMute) return Abandon(isLate ? doneUs : ZeroUs);
        _phase = Phase.Beacon;
        return sendUs;
    }

    /// <param name="leftUs">The time that there is for it.</param>
    /// <param name="zeroUs">The earliest that the harvest can start.</param>
    private void Solve(long leftUs, long zeroUs)
    {
        _input.Budget = _settings.WorkUnitNs == 0 ? int.MaxValue : SolveBudget.Within(leftUs, _input);
        if (_pacer != null) _input.LongestHarvestUs = _pacer.LongestPulseUs(zeroUs);
        SolveStatus status = SolveStatus = Planner.Plan(_plan);
        if (status == SolveStatus.BudgetSpent) Events.Record(BlockEvent.BudgetSpent, _input.Budget);
    }

    private long StepBeacon()
    {
        BeaconFrame beacon = Planner.Beacon;
        long startUs = _beaconUs + (beacon.Part - 1L) * _timing.BeaconStepUs;
        _isMute = !_radio.Transmit(startUs) && (_isMute || beacon.Part == 1);
        if (beacon.Part < beacon.Parts)
        {
            SealBeaconPart();
            return startUs + _timing.BeaconStepUs - _timing.LoadUs;
        }

        // A harvest for a schedule that nobody has heard would be wasted.
        long endUs = startUs + _radio.Sent.DurationUs + _air.JitterUs;
        if (_isMute) return Abandon(endUs);
        _steady?.Await();
        _nextSlot = 0;
        _phase = _input.IsSteady ? Phase.Listen : Phase.Harvest;
        return endUs;
    }

    private void SealBeaconPart()
    {
        BeaconFrame beacon = Planner.Beacon;
        int zeroInUs = _zeroInUs - beacon.Part * _timing.BeaconStepUs;
        int length = beacon.Write(_radio.Sent.Bytes, _plan, zeroInUs, Inbox.Acks);
        _radio.Seal(_input.IsSteady ? FrameType.Steady : FrameType.Beacon, length);
    }

    private long StepHarvest()
    {
        if (_plan.TotalUs == 0) return EndBlock(ZeroUs);
        _phase = Phase.WakeToCollect;
        return Pulse(ZeroUs, _plan.HarvestUs, PulseKind.Harvest);
    }

    private long StepWakeToCollect()
    {
        _radio.Standby();
        _phase = Phase.Listen;
        return _dueUs + _air.WakeUs;
    }

    /// <summary>Listens through the next run of slots that come to the AP at one rate.</summary>
    private long StepCollect(long nowUs)
    {
        BlockPlan plan = _plan;
        byte[] receivers = plan.Receiver;
        int[] ratesBps = plan.RateBps;
        int rateBps = -1, last = 0, slot = _nextSlot;
        for (int slots = plan.SlotCount; slot < slots; slot++)
        {
            if (receivers[slot] != Address.Ap) continue;
            if (rateBps >= 0 && ratesBps[slot] != rateBps) break;
            rateBps = ratesBps[last = slot];
        }
        if (rateBps < 0) return EndBlock(nowUs);
        _phase = Phase.Collect;
        _nextSlot = slot;
        _radio.Listen(rateBps);
        return ZeroUs + plan.StartUs[last] + plan.DurationUs[last] + plan.GuardUs;
    }

    private void TakeData()
    {
        RadioFrame frame = _received;
        Framer framer = _radio.Framer;
        for (int i = 0; i < FramesPerStep && _receiver.TryReceive(frame); i++)
        {
            // Data on its way to a relay is not worth the check of its tag.
            if (DataFrame.ReceiverOf(frame) > Address.RelayBase) continue;
            FrameType type = framer.Open(frame);
            if (type == FrameType.Data) Inbox.Take(framer.Sender, frame);
            else if (type != FrameType.None) Events.Record(BlockEvent.StaleFrame, framer.Sender);
        }
    }

    private long Abandon(long freeUs)
    {
        _plan.Clear();
        return EndBlock(freeUs);
    }

    private long EndBlock(long freeUs)
    {
        _phase = Phase.Prepare;
        _waitlist.Close(Planner.Schedule.RelayOf, Inbox.DeliveredBits);
        if (!_input.IsSteady && Census.WasDrownedOut) freeUs += _timing.RandomPauseUs(_boot, _input.Block);
        if (_pacer != null) Pace(_pacer, freeUs);
        _application.BlockEnded(_input.Block);
        return freeUs;
    }

    private void Pace(Pacer pacer, long freeUs)
    {
        pacer.End(freeUs, _plan.HarvestUs, _waitlist.HasDeferred ? _input.LongestHarvestUs : int.MaxValue);
        if (_waitlist.HasRecent || _outbox.IsUrgent || _steady is { MissedReport: true } || Census.AwaitsNode)
        {
            pacer.Hurry();
        }
    }

    /// <returns>When it ends.</returns>
    private long Pulse(long startUs, int durationUs, PulseKind kind)
    {
        if (durationUs == 0)
        {
            // Waking again recalibrates the receiver. A deaf one would hear no report, and never see another pulse.
            _receiver.Sleep();
        }
        else if (_radio.Pulse(startUs, durationUs, kind))
        {
            _pacer?.NotePulse(startUs, durationUs);
            _pulsedUs += durationUs;
        }
        return startUs + durationUs;
    }
}
