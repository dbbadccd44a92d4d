using System;
using Wpccn.Firmware;
using Wpccn.Hal;
using Wpccn.Scheduler;
using Wpccn.Sx1262;

namespace Wpccn.BenchBoard;

/// <summary>An SX1262 AP's whole block, with a key and through the driver, without idle polling.</summary>
/// <remarks>It plays a recorded cell to a new AP, so it knows nothing of what is in a frame.</remarks>
internal sealed class ImageWorkload : Workload, IClock, IPowerTransmitter, IApplication
{
    // The cell has settled by then.
    private const int WarmUpBlocks = 10;

    private const string Strayed = "The AP strayed from its recording.";

    private readonly HardwareSample _sample;
    private readonly AirSettings _air;
    private readonly AccessPointSettings _settings;
    private RecordedCell? _cell;
    private int _blocks;
    private int _steadyBlocks;
    private AccessPoint _ap = null!;
    private CannedChip _chip = null!;
    private Step _step = null!;
    private int _delivered;
    private bool _blockEnded;

    public ImageWorkload(string name, HardwareSample sample, Algorithm algorithm, bool isSteady) : base(name)
    {
        _sample = sample;
        _air = new AirSettings
        {
            ControlRateBps = 250_000,
            ControlPowerCentiDbm = -900,
            PhyOverheadBytes = Sx1262Radio.OverheadBytes,
            LeadUs = 12 * CannedChip.ReadUs,
            WakeUs = 36 * CannedChip.ReadUs,
            JitterUs = 1_000,
            ApPowerW = HardwareSample.ApPowerW,
            Key = new byte[16],
            Version = isSteady ? 2 : 1,
            Steady = isSteady,
        };
        _settings = new AccessPointSettings
        {
            MaxSources = sample.Sources,
            MaxRelays = sample.Relays,
            Sources = sample.Sources,
            Relays = sample.Relays,
            Algorithm = algorithm,
            Hardware = sample.Hardware,
            LongestBlockUs = 60_000_000,
            SolveWindowUs = 100_000,
            ReportLifeBlocks = 2,
            MinChargeUs = 50_000,
            MaxChargeUs = 60_000_000,
        };
    }

    public override bool IsReplay => true;

    /// <summary>The AP's clock, which stands still in a step, as it did in the recorded cell.</summary>
    public long NowUs { get; private set; }

    public override void Begin(int count)
    {
        _cell ??= Record(count);
        NowUs = _delivered = _blocks = _steadyBlocks = 0;
        _step = _cell.Start;
        _chip = new CannedChip();
        var radio = new Sx1262Radio(_chip, _chip, CannedChip.FrequencyHz);
        _ap = new AccessPoint(_air, _settings, boot: 1, this, radio, this, this);
        while (_blocks < WarmUpBlocks) Run();
    }

    public override void Prepare(Network network)
    {
    }

    public override void Run()
    {
        Step step = _step;
        for (_blockEnded = false; !_blockEnded; _ap.RunStep())
        {
            step = step.Next ?? throw new InvalidOperationException(Strayed);
            _chip.Bring(NowUs = step.NowUs, step.Frames);
        }
        _step = step;
        _blocks++;
        if (_ap.Input.IsSteady) _steadyBlocks++;
    }

    public override void End()
    {
        bool isSame = _step.Next == null && _delivered == _cell!.Delivered;
        if (!isSame || _ap.Events.CountOf(BlockEvent.RadioRefused) > 0)
        {
            throw new InvalidOperationException(Strayed);
        }
        if (_delivered < 0.99 * _blocks * _sample.Sources || (_air.Steady && _steadyBlocks < 0.8 * _blocks))
        {
            throw new InvalidOperationException(
                _blocks + " blocks, " + _steadyBlocks + " of them steady, delivered " + _delivered + " payloads.");
        }
    }

    public bool Pulse(long startUs, int durationUs) => true;

    public void Cancel()
    {
    }

    public void Deliver(int source, int stream, int sequence, byte[] buffer, int offset, int bits) => _delivered++;

    public void BlockEnded(int block) => _blockEnded = true;

    private RecordedCell Record(int count)
    {
        var cell = new RecordedCell(_air, _settings);
        for (int block = 0; block < WarmUpBlocks + count; block++) cell.RunBlock(_sample.Block(0, block));
        return cell;
    }
}
