using System;
using Wpccn.Firmware;
using Wpccn.Hal;
using Wpccn.Medium;
using Wpccn.Scheduler;
using Wpccn.Sx1262;

namespace Wpccn.BenchBoard;

/// <summary>Runs a whole cell on the virtual medium, and keeps all that its AP was given.</summary>
/// <remarks>An AP with the same settings does just the same when it is played these steps.</remarks>
internal sealed class RecordedCell : IStation, IRadio, IApplication, IEntropy
{
    private const int PayloadBits = 50;

    // A relay listens to many reports, which 3 mJ do not pay for at a slow AP's pace.
    private const int SourceUj = 10_000;
    private const int RelayUj = 100_000;

    /// <summary>Stands before the first step.</summary>
    public readonly Step Start = new();

    private readonly Cell _cell;
    private readonly Port _radio;
    private readonly AccessPoint _ap;
    private readonly Source[] _sources;
    private readonly Draws _entropy = new(1);
    private Step _step;
    private bool _blockEnded;

    public RecordedCell(AirSettings air, AccessPointSettings settings)
    {
        var physics = new Physics
        {
            Hardware = settings.Hardware,
            PhyOverheadBytes = Sx1262Radio.OverheadBytes,
            RssiStepCentiDb = 50,
        };
        _step = Start;
        _cell = new Cell(settings.Sources, settings.Relays, physics);
        _sources = new Source[settings.Sources];
        _radio = _cell.Ports[0];
        _ap = new AccessPoint(air, settings, boot: 1, _radio.Clock, this, _cell.Power, this);
        _radio.Start(this);
        for (int i = 1; i < _cell.Ports.Length; i++) StartNode(air, _cell.Ports[i]);
    }

    /// <summary>The payloads that have reached the AP's application.</summary>
    public int Delivered { get; private set; }

    /// <summary>Gives each source a payload, and runs one block on a network's channel.</summary>
    public void RunBlock(Network network)
    {
        SetChannel(network);
        byte[] payload = new byte[(PayloadBits + 7) / 8];
        foreach (Source source in _sources) source.TrySend(payload, PayloadBits);
        _blockEnded = false;
        while (!_blockEnded && _cell.Advance())
        {
        }
    }

    public long RunStep()
    {
        _step = _step.Next = new Step { NowUs = _radio.Clock.NowUs };
        return _ap.RunStep();
    }

    public bool TryReceive(RadioFrame frame)
    {
        if (!_radio.TryReceive(frame)) return false;
        ushort[][] frames = new ushort[_step.Frames.Length + 1][];
        _step.Frames.CopyTo(frames, 0);
        frames[frames.Length - 1] = CannedChip.Can(frame);
        _step.Frames = frames;
        return true;
    }

    public RadioStatus Standby() => _radio.Standby();

    public RadioStatus Transmit(RadioFrame frame) => _radio.Transmit(frame);

    public RadioStatus Listen(int rateBps) => _radio.Listen(rateBps);

    public void Sleep() => _radio.Sleep();

    public void Deliver(int source, int stream, int sequence, byte[] buffer, int offset, int bits) => Delivered++;

    public void BlockEnded(int block) => _blockEnded = true;

    public int NextInt32() => (int)(_entropy.Uniform() * int.MaxValue);

    private static double ToDb(double gain) => 10 * Math.Log10(gain);

    private void StartNode(AirSettings air, Port port)
    {
        bool isRelay = port.Index > _sources.Length;
        var settings = new NodeSettings
        {
            IsRelay = isRelay,
            Number = isRelay ? port.Index - _sources.Length : port.Index,
            HarvesterEfficiency = new[] { HardwareSample.Efficiency },
            CapacityUj = isRelay ? RelayUj : SourceUj,
        };
        port.Supply.StoredJ = port.Supply.CapacityJ = 1e-6 * settings.CapacityUj;
        port.Start(isRelay
            ? new Relay(air, settings, port.Clock, port, this, port.Supply)
            : _sources[port.Index - 1] = new Source(air, settings, port.Clock, port, this, port.Supply));
    }

    private void SetChannel(Network network)
    {
        int sources = network.SourceCount, options = network.RelayCount + 1;
        _cell.Settle();
        for (int node = 0; node < network.HarvestW.Length; node++)
        {
            Supply supply = _cell.Ports[node + 1].Supply;
            supply.HarvestW = network.HarvestW[node];
            supply.InputDbm = 30 + ToDb(supply.HarvestW / HardwareSample.Efficiency);
            double gainDb =
                ToDb(node < sources ? network.SourceGain[node * options] : network.RelayGain[node - sources]);
            _cell.SetGain(0, node + 1, gainDb);
            _cell.SetGain(node + 1, 0, gainDb);
            for (int option = 1; option < options && node < sources; option++)
            {
                _cell.SetGain(node + 1, sources + option, ToDb(network.SourceGain[node * options + option]));
            }
        }
    }
}
