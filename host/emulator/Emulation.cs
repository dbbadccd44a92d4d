using Wpccn.Firmware;
using Wpccn.Hal;
using Wpccn.Medium;
using Wpccn.Model;

namespace Wpccn.Emulator;

/// <summary>Steps every station's firmware over a virtual medium. Equal scenarios give equal runs.</summary>
public sealed class Emulation : IApplication, ICellObserver
{
    private const int HandOnUs = 3_000_000;

    private readonly EmulationOptions _options;
    private readonly Func<int, NetworkSpec> _drawChannel;
    private readonly Channel _channel;
    private readonly Ledger _ledger;
    private readonly Sensors _sensors;
    private readonly Diagnosis _diagnosis;
    private readonly Sniffer _sniffer;
    private readonly BlockFaults _blockFaults;
    private readonly FrameFaults _frameFaults;
    private readonly LinkFaults _linkFaults;
    private readonly Disturbances _disturbances;
    private readonly TimedScheduler _scheduler;
    private readonly Stations _stations;
    private readonly BlockRecorder _recorder;
    private readonly long[,] _verdicts = new long[2, Enum.GetValues<Verdict>().Length];

    private NetworkSpec? _network;
    private Port? _dyingRelay;
    private int _block;
    private int _usualEvents;
    private long _holds;
    private bool _blockEnded;

    /// <summary>Builds the cell and starts the AP.</summary>
    /// <exception cref="InputException">The scenario asks for what the firmware cannot do.</exception>
    public Emulation(Scenario scenario, EmulationOptions? options = null)
    {
        // Each purpose has a stream of its own, so that a fault leaves the channel as it was.
        SeededRandom Stream(int purpose) => new(scenario.Seed, purpose);
        SeededRandom fading = Stream(0);
        var placement = new Placement(scenario, fading);
        _options = options ?? new EmulationOptions();
        Setup = new CellSetup(scenario, placement, _options.Settings);
        int guests = Disturbances.GuestsOf(scenario.Faults);
        Cell = new Cell(Setup.SourceCount, Setup.RelayCount, Setup.Physics, guests) { Observer = this };
        var process = new ChannelProcess(placement, fading);
        _drawChannel = _options.Channel ?? (_ => process.At(Cell.NowUs / 1e6));
        _channel = new Channel(Setup, Cell);
        _ledger = new Ledger(Setup.SourceCount);
        _sensors = new Sensors(Setup, Offer, Stream(10));
        _diagnosis = new Diagnosis(Setup, Cell);
        _sniffer = new Sniffer(Setup.SourceCount, Setup.Air);
        _blockFaults = new BlockFaults(Setup, Stream(1));
        _frameFaults = new FrameFaults(scenario.Faults, Cell.Ports.Length, Setup.Air.Key is not null, Stream(2));
        _linkFaults = new LinkFaults(scenario.Channel.ReportErrorDb, _options.LinkLoss, Stream(20));
        _disturbances = new Disturbances(Setup, Cell, Stream(11));
        _scheduler = new TimedScheduler(
            _options.Scheduler ?? ApLimits.SchedulerFor(
                scenario.Algorithm, Setup.Ap, Setup.Ap.HardwareOn(Setup.Air), _options.Solver),
            Setup.Ap, Cell.Ports[0].Clock, _blockFaults);
        var entropy = new SeededEntropy(Stream(3), scenario.Faults.NearWrap);
        _stations = new Stations(Setup, Cell, _options, _ledger, this, _scheduler, entropy);
        _options.Solver?.External?.Describe = () => InputSpec.From(_stations.Ap!.Input, scenario.Algorithm).Network;
        _recorder = new BlockRecorder(Setup, Cell, _ledger, _sniffer, placed: _options.Channel is null);
        _usualEvents = 10 * Cell.Ports.Length;
    }

    /// <summary>The cell's nodes and settings.</summary>
    public CellSetup Setup { get; }

    /// <summary>The medium and its ports.</summary>
    public Cell Cell { get; }

    /// <summary>
    /// Payloads that reached the application altered, out of order, or twice with no restart of the AP.
    /// </summary>
    public long Violations => _ledger.Violations;

    /// <summary>Payloads that an AP delivered again after its restart.</summary>
    public long Repeats => _ledger.Repeats;

    /// <summary>What the boards' consoles have said of trouble, each line after its station's name.</summary>
    public IEnumerable<string> Warnings => _stations.Warnings;

    /// <summary>Switches off the boards, if the cell has any. Each has a thread until then.</summary>
    public void SwitchOff() => _stations.SwitchOff();

    /// <summary>How often the stations, past and present, have recorded an event.</summary>
    public long CountOf(BlockEvent what) => _stations.CountOf(what);

    /// <summary>How many data frames, or else control frames, the medium has judged so.</summary>
    public long CountOf(Verdict verdict, bool data) => _verdicts[data ? 1 : 0, (int)verdict];

    /// <summary>Runs until the AP ends its block or restarts.</summary>
    public BlockRecord RunBlock() => RunBlock(long.MaxValue);

    /// <summary>The same, but an AP that still rests at <paramref name="limitUs"/> gives an empty record.</summary>
    public BlockRecord RunBlock(long limitUs)
    {
        if (_blockFaults.ApOffUsBefore(_block) is { } offUs)
        {
            _disturbances.Count("times that the AP was switched off");
            Cell.Ports[0].Clock.Spend(offUs);
            _stations.RestartAp();
        }
        _network = Apply(_blockFaults.WithOutages(_drawChannel(_block), _block, _disturbances));
        _blockFaults.BeginBlock(_usualEvents);
        _ledger.BeginBlock();
        _sniffer.BeginBlock();
        _recorder.NoteStores();
        _diagnosis.BeginBlock();
        _scheduler.HasSolved = _blockEnded = false;

        bool rests = false;
        for (int events = 0; !_blockEnded && !rests && Advance(); events++)
        {
            rests = Cell.NowUs >= limitUs && !_recorder.HasBegun;
            if (_dyingRelay is { } relay) _stations.RestartNode(relay);
            _dyingRelay = null;
            if (events == _blockFaults.NodeRestartsAt)
            {
                _stations.RestartNode(Cell.Ports[_blockFaults.RestartingNode + 1]);
            }
            if (events == _blockFaults.ApRestartsAt) break;
            if (_blockEnded) _usualEvents = events + 1;
        }
        if (_options.Gateway is not null) OutletStation.TakeCommands(Cell, _options);
        BlockRecord record = _recorder.Record(_block++, _network, _scheduler.HasSolved ? _stations.Ap : null);
        record = record with
        {
            Unserved = _diagnosis.Unserved(record),
            Faults = _disturbances.TakeCounts(),
            HeldS = TakeHeldS(record),
        };
        if (!_blockEnded && !rests) _stations.RestartAp();
        return record;
    }

    /// <summary>Lets an AP's image hand on the last block's readings, which it does only after that block.</summary>
    internal void HandOnReadings()
    {
        long endUs = Cell.NowUs + HandOnUs;
        while (Setup.IsBoard(port: 0) && !_recorder.HasBegun && Cell.AdvanceBefore(endUs)) continue;
    }

    /// <summary>Runs the cell's next event, and before it the readings that are due.</summary>
    private bool Advance()
    {
        while (!Cell.AdvanceBefore(_sensors.DueUs))
        {
            if (_sensors.DueUs == long.MaxValue) return false;
            _sensors.ReadDue();
        }
        _options.OnTime?.Invoke(Cell.NowUs);
        return true;
    }

    private double TakeHeldS(BlockRecord block)
    {
        if (Setup.Ap.MaxDuty >= 1) return 0;
        (long before, _holds) = (_holds, CountOf(BlockEvent.DutyLimited));
        double overdueS = Math.Round(block.WholeCycleS - Setup.Ap.PeriodMs / 1e3, 6);
        return _holds > before ? Math.Clamp(overdueS, 0, block.RestS) : 0;
    }

    private NetworkSpec Apply(NetworkSpec network)
    {
        NetworkSpec applied = _channel.Apply(network);
        _disturbances.FollowChannel();
        return applied;
    }

    private void Offer(int source, int bits, long nowUs)
    {
        _ledger.Offer(source, bits, nowUs);
        _disturbances.Offer(source, bits);
    }

    void IApplication.Deliver(int source, int stream, int sequence, byte[] buffer, int offset, int bits)
    {
        if (_disturbances.Claims(source - 1, stream)) return;
        _ledger.Deliver(source - 1, stream, sequence, buffer.AsSpan(offset), bits, Cell.NowUs);
    }

    void IApplication.BlockEnded(int block) => _blockEnded = true;

    void ICellObserver.Judged(Port sender, RadioFrame frame, Verdict verdict)
    {
        _options.OnFrame?.Invoke(sender, frame, verdict);
        _disturbances.See(sender, verdict);
        _linkFaults.Sender = _disturbances.IsGuest(sender) ? 0 : sender.Index;
        if (_disturbances.IsGuest(sender)) return;
        FrameType type = Sniffer.TypeOf(frame);
        _verdicts[type == FrameType.Data ? 1 : 0, (int)verdict]++;
        _sniffer.Hear(frame);
        _diagnosis.See(sender, verdict);
        if (sender.Index == 0 && !_recorder.IsOpen)
        {
            _recorder.Open(frame.StartUs, type == FrameType.Sounding);

            // The sensors take their readings as the charge ends, when those that it has started are running too.
            _sensors.ReadForBlock(Cell.NowUs);
            _diagnosis.NoteNeeds(_ledger);
        }
        if (type is not (FrameType.Beacon or FrameType.Steady) || _sniffer.Beacon is null) return;
        if (type == FrameType.Beacon) _recorder.NoteStores();
        if (_blockFaults.Changed(_network!) is { } changed) Apply(changed);
    }

    bool ICellObserver.Passes(Port receiver, RadioFrame frame)
    {
        _diagnosis.Reached(receiver);
        if (!_disturbances.Passes()) return false;
        if (_disturbances.IsGuest(receiver)) return true;
        bool forRelay = receiver.Index > Setup.SourceCount && Sniffer.TypeOf(frame) == FrameType.Data;
        if (forRelay && _blockFaults.RelayDies()) _dyingRelay = receiver;
        return _linkFaults.Passes(receiver, frame) && _frameFaults.Passes(receiver, frame);
    }

    void ICellObserver.PulseEnded()
    {
        _stations.StartCharged();
        _disturbances.StartCharged();
    }

    void ICellObserver.BrownedOut(Port port)
    {
        if (_disturbances.IsGuest(port)) return;
        _diagnosis.BrownedOut(port);
        _stations.Stop(port, Ledger.CapacitorEmpty);
    }
}
