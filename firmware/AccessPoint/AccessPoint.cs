using Wpccn.Hal;
using Wpccn.Scheduler;

namespace Wpccn.Firmware;

/// <summary>
/// The AP's block loop: charge, sound, gather reports, solve, send the beacon, harvest, and collect data.
/// </summary>
public sealed class AccessPoint : IStation
{
    // A step takes this many frames at most, so that a flood cannot hold the loop.
    private const int FramesPerStep = 256;

    internal readonly BlockPlanner Planner;
    internal readonly BeaconFrame Beacon;

    private readonly AirSettings _air;
    private readonly AccessPointSettings _settings;
    private readonly IClock _clock;
    private readonly IRadio _radio;
    private readonly IPowerTransmitter _power;
    private readonly IApplication _application;
    private readonly RadioFrame _sent = new();
    private readonly RadioFrame _received = new();
    private readonly BlockTiming _timing;
    private readonly Framer _framer;
    private readonly Roster _sources;
    private readonly Roster _relays;
    private readonly ReportDesk _desk;
    private readonly ReportLife _life;
    private readonly Charger _charger;
    private readonly Waitlist _waitlist;
    private readonly Inbox _inbox;
    private readonly int _boot;

    private Phase _phase;
    private long _dueUs;
    private long _soundingUs;
    private long _beaconUs;
    private long _zeroUs;
    private int _nextSlot;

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
        _radio = radio;
        _power = power;
        _application = application;
        _timing = new BlockTiming(air);
        _framer = new Framer(Address.Ap, air, Events);
        Input = new BlockInput(air, settings, settings.HardwareOn(air)) { Block = -1 };
        Plan = new BlockPlan(settings.MaxSources + settings.MaxRelays);
        Planner = new BlockPlanner(Input, scheduler, _timing);
        Beacon = new BeaconFrame(air, settings.MaxSources + settings.MaxRelays);
        _sources = new Roster(settings.Sources, settings.MaxSources, 1, air.Version > 1, Events);
        _relays = new Roster(settings.Relays, settings.MaxRelays, Address.RelayBase + 1, air.Version > 1, Events);
        _inbox = new Inbox(settings.MaxSources, air.Version, application, Events);
        _charger = new Charger(Input);
        _waitlist = new Waitlist(Input, Events);
        _life = new ReportLife(Input);
        _desk = new ReportDesk(Input, Plan, _sources, _relays, _inbox, _charger, _timing, Events);
        _timing.Sounding.PowerCentiDbm = _sent.PowerCentiDbm = Input.Profile.ApPowerCentiDbm(air, settings);
        _sent.RateBps = air.ControlRateBps;

        // The last beacon's parts may precede its schedule, and the nodes' clocks may be slow.
        long quietUs = 16L * _timing.BeaconStepUs + settings.LongestBlockUs + settings.LongestBlockUs / 64;
        _dueUs = clock.NowUs + (boot == 1 ? 0 : quietUs);
    }

    private enum Phase
    {
        Charge,
        WakeToSound,
        Sound,
        ListenForReports,
        Solve,
        Beacon,
        Harvest,
        WakeToCollect,
        Collect,
    }

    /// <summary>What has happened, for the board to print between blocks.</summary>
    public EventLog Events { get; } = new();

    /// <summary>What the latest solve was given. It holds until the next block starts.</summary>
    public BlockInput Input { get; }

    /// <summary>The latest block's schedule; empty if it had no beacon.</summary>
    public BlockPlan Plan { get; }

    /// <summary>How long the latest block took from its last report to its finished plan.</summary>
    public int SolveUs { get; private set; }

    /// <summary>How the latest solve ended.</summary>
    public SolveStatus SolveStatus { get; private set; }

    /// <summary>Each source's option in the latest solve, or why it has none.</summary>
    internal int[] RelayOf => Planner.Schedule.RelayOf;

    /// <inheritdoc/>
    public long RunStep()
    {
        if (_phase == Phase.Solve) TakeReports();
        else if (_phase == Phase.Collect) TakeData();

        // Times are compared by their difference, which stays right when the clock wraps.
        long nowUs = _clock.NowUs;
        if (nowUs - _dueUs < 0) return _dueUs;
        return _dueUs = _phase switch
        {
            Phase.Charge => StepCharge(nowUs),
            Phase.WakeToSound => StepWakeToSound(nowUs),
            Phase.Sound => StepSound(),
            Phase.ListenForReports => StepListenForReports(),
            Phase.Solve => StepSolve(nowUs),
            Phase.Beacon => StepBeacon(),
            Phase.Harvest => StepHarvest(),
            Phase.WakeToCollect => StepWakeToCollect(),
            _ => StepCollect(nowUs),
        };
    }

    private long StepCharge(long nowUs)
    {
        int chargeUs = _charger.TakeUs();
        _phase = Phase.WakeToSound;
        if (chargeUs > 0)
        {
            nowUs += _air.LeadUs;
            Pulse(nowUs, chargeUs, PulseKind.Charge);
        }
        else
        {
            // Waking again recalibrates the receiver. A deaf one would hear no report, and never see another pulse.
            _radio.Sleep();
        }
        OpenBlock();
        return nowUs + chargeUs;
    }

    private void OpenBlock()
    {
        BlockInput input = Input;
        SoundingFrame sounding = _timing.Sounding;
        _framer.Enter(_boot, ++input.Block);
        Plan.Clear();
        long heardDirectly = _desk.HeardDirectly;
        OpenReports();
        sounding.SourceCount = input.SourceCount = _sources.Count;
        sounding.RelayCount = input.RelayCount = _relays.Count;
        _waitlist.Open();
        _inbox.Open();

        // Relays pass on the reports of the sources that the AP did not hear in the last block.
        sounding.Sources = _sources.Members;
        sounding.Relays = _relays.Members;
        sounding.Marks = _sources.Members & ~heardDirectly;
        sounding.Forwarded = NodeSet.Count(sounding.Marks);
        sounding.Measure();
        _timing.Lay();
        sounding.BeaconInUs = _timing.ReportsEndUs + _settings.SolveWindowUs + _air.LeadUs;
        sounding.Write(_sent.Bytes, _inbox.Acks);
        Seal(FrameType.Sounding, sounding.Length);
    }

    internal void OpenReports()
    {
        _sources.Open();
        _relays.Open();
        _desk.HeardDirectly = 0;
    }

    private long StepWakeToSound(long nowUs)
    {
        Check(_radio.Standby());

        // Nodes that wake on the charge expect the frame at a fixed time after it.
        _soundingUs = (_settings.MaxChargeUs > 0 ? _dueUs : nowUs) + _timing.SoundingDelayUs;
        _beaconUs = _soundingUs + _timing.Sounding.BeaconInUs;
        _phase = Phase.Sound;
        return _soundingUs - _air.LeadUs;
    }

    private long StepSound()
    {
        // Without its sounding frame a block runs on empty, which keeps a broken radio from spinning the loop.
        _sent.StartUs = _soundingUs;
        Check(_radio.Transmit(_sent));
        _phase = Phase.ListenForReports;
        return _soundingUs + _sent.DurationUs + _air.JitterUs;
    }

    private long StepListenForReports()
    {
        Check(_radio.Listen(_air.ControlRateBps));
        _phase = Phase.Solve;
        return _soundingUs + _timing.ReportsEndUs;
    }

    private long StepSolve(long nowUs)
    {
        Check(_radio.Standby());
        CloseReports();
        long sendUs = _beaconUs - _air.LeadUs;
        Input.Budget = SolveBudget.Within(sendUs - nowUs, Input);
        SolveStatus = Planner.Plan(Plan);
        if (SolveStatus == SolveStatus.BudgetSpent) Events.Record(BlockEvent.BudgetSpent, Input.Budget);
        PrepareBeacon();

        long doneUs = _clock.NowUs;
        SolveUs = Saturate(doneUs - nowUs);
        if (doneUs - sendUs > 0)
        {
            Events.Record(BlockEvent.BeaconLate, Saturate(doneUs - sendUs));
            Plan.Clear();
            return EndBlock(doneUs);
        }
        _phase = Phase.Beacon;
        return sendUs;
    }

    internal void CloseReports()
    {
        _sources.Close();
        _relays.Close();
        _life.Age(_sources, _relays, _desk.HeardDirectly);
        _charger.Close(_sources, _relays);
    }

    private void PrepareBeacon()
    {
        // Time zero follows the last part by a gap.
        Beacon.Lay(Plan);
        _zeroUs = _beaconUs + (Beacon.Parts - 1L) * _timing.BeaconStepUs + _timing.ControlUs(Beacon.LastLength)
            + _timing.PartGapUs;
        SealBeaconPart();
    }

    private long StepBeacon()
    {
        Check(_radio.Transmit(_sent));
        if (Beacon.Part == Beacon.Parts)
        {
            _phase = Phase.Harvest;
            return _zeroUs - _air.LeadUs;
        }
        SealBeaconPart();
        return _sent.StartUs - _air.LeadUs;
    }

    private void SealBeaconPart()
    {
        _sent.StartUs = _beaconUs + (long)Beacon.Part * _timing.BeaconStepUs;
        Seal(FrameType.Beacon, Beacon.Write(_sent.Bytes, Plan, (int)(_zeroUs - _sent.StartUs)));
    }

    private long StepHarvest()
    {
        if (Plan.SlotCount == 0) return EndBlock(_zeroUs);
        Pulse(_zeroUs, Plan.HarvestUs, PulseKind.Harvest);
        _phase = Phase.WakeToCollect;
        return _zeroUs + Plan.HarvestUs;
    }

    private long StepWakeToCollect()
    {
        Check(_radio.Standby());
        _nextSlot = 0;
        _phase = Phase.Collect;
        return _dueUs + _air.WakeUs;
    }

    /// <summary>Listens through the next run of slots that come to the AP at one rate.</summary>
    private long StepCollect(long nowUs)
    {
        BlockPlan plan = Plan;
        int rateBps = -1, endUs = 0, slot = _nextSlot;
        for (; slot < plan.SlotCount; slot++)
        {
            if (plan.Receiver[slot] != Address.Ap) continue;
            if (rateBps >= 0 && plan.RateBps[slot] != rateBps) break;
            rateBps = plan.RateBps[slot];
            endUs = plan.StartUs[slot] + plan.DurationUs[slot];
        }
        if (rateBps < 0) return EndBlock(nowUs);
        _nextSlot = slot;
        Check(_radio.Listen(rateBps));
        return _zeroUs + endUs + plan.GuardUs;
    }

    private long EndBlock(long nextUs)
    {
        _phase = Phase.Charge;
        _waitlist.Close(RelayOf, _inbox.Delivered);
        _application.BlockEnded(Input.Block);
        return nextUs;
    }

    internal void TakeReports()
    {
        RadioFrame frame = _received;
        for (int i = 0; i < FramesPerStep && _radio.TryReceive(frame); i++)
        {
            _desk.Take(_framer.Open(frame), _framer.Sender, frame);
        }
    }

    private void TakeData()
    {
        RadioFrame frame = _received;
        for (int i = 0; i < FramesPerStep && _radio.TryReceive(frame); i++)
        {
            // Data on its way to a relay is not worth the check of its tag.
            if (DataFrame.ReceiverOf(frame) > Address.RelayBase) continue;
            FrameType type = _framer.Open(frame);
            if (type == FrameType.Data) _inbox.Take(_framer.Sender, frame);
            else if (type != FrameType.None) Events.Record(BlockEvent.StaleFrame, _framer.Sender);
        }
    }

    /// <summary>The receiver sleeps through every pulse, which would deafen it.</summary>
    private void Pulse(long startUs, int durationUs, PulseKind kind)
    {
        _radio.Sleep();
        bool sent = _power is IPulseKindTransmitter told
            ? told.Pulse(startUs, durationUs, kind)
            : _power.Pulse(startUs, durationUs);
        if (!sent) Events.Record(BlockEvent.PulseRefused, durationUs);
    }

    private void Seal(FrameType type, int length)
    {
        _framer.Seal(_sent, type, length);
        _sent.DurationUs = _timing.ControlUs(length);
    }

    private void Check(RadioStatus status)
    {
        if (status != RadioStatus.Ok) Events.Record(BlockEvent.RadioRefused, (int)status);
    }

    private static int Saturate(long value) => value < int.MaxValue ? (int)value : int.MaxValue - 1;
}
