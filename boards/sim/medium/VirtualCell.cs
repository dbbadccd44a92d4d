using System;
using Wpccn.Firmware;
using Wpccn.Hal;

namespace Wpccn.Medium;

/// <summary>
/// An AP and its nodes in one program, on a channel like the paper's. After start-up it allocates nothing.
/// </summary>
public sealed class VirtualCell : IApplication, IEntropy
{
    private const int PayloadBits = 50;

    // The paper's mean gains at 3.5 m, where its sources stand, and at 2 m, where its relays do.
    private const double FarDb = -42.55;
    private const double NearDb = -37.69;

    private readonly Cell _cell;
    private readonly Source[] _sources;
    private readonly byte[] _payload = new byte[(PayloadBits + 7) / 8];
    private readonly double _harvestW;
    private int _random = 1;
    private bool _blockEnded;

    /// <summary>Starts an AP with these settings, and as many nodes as they expect.</summary>
    public VirtualCell(AirSettings air, AccessPointSettings settings)
    {
        var physics = new Physics { NoiseDbmPerHz = settings.NoiseCentiDbmPerHz / 100.0 };
        _cell = new Cell(settings.Sources, settings.Relays, physics);
        _sources = new Source[settings.Sources];
        _harvestW = air.ApPowerW * new NodeSettings().HarvesterEfficiency[0];

        Port[] ports = _cell.Ports;
        Ap = new AccessPoint(air, settings, boot: 1, ports[0].Clock, ports[0], _cell.Power, this);
        ports[0].Start(Ap);
        for (int i = 1; i < ports.Length; i++)
        {
            bool isRelay = i > _sources.Length;
            var node = new NodeSettings { IsRelay = isRelay, Number = isRelay ? i - _sources.Length : i };
            ports[i].Start(isRelay
                ? new Relay(air, node, ports[i].Clock, ports[i], this, harvester: null)
                : _sources[i - 1] = new Source(air, node, ports[i].Clock, ports[i], this, harvester: null));
        }
    }

    /// <summary>The AP, whose plan is the latest block's.</summary>
    public AccessPoint Ap { get; }

    /// <summary>What has reached the AP's application as it was sent.</summary>
    public int DeliveredBits { get; private set; }

    /// <summary>Draws a channel, gives each source a payload, and runs one block.</summary>
    public void RunBlock()
    {
        DrawChannel();
        foreach (Source source in _sources)
        {
            for (int i = 0; i < _payload.Length; i++) _payload[i] = (byte)(source.NextSequence + i);
            source.TrySend(_payload, PayloadBits);
        }
        _blockEnded = false;
        while (!_blockEnded && _cell.Advance())
        {
        }
    }

    /// <inheritdoc/>
    public void Deliver(int source, int stream, int sequence, byte[] buffer, int offset, int bits)
    {
        for (int i = 0; i < _payload.Length; i++)
        {
            if (buffer[offset + i] != (byte)(sequence + i)) return;
        }
        DeliveredBits += bits;
    }

    /// <inheritdoc/>
    public void BlockEnded(int block) => _blockEnded = true;

    /// <summary>
    /// Park and Miller's generator: the same on every runtime, and no good as a real board's entropy.
    /// </summary>
    public int NextInt32() => _random = (int)(_random * 48_271L % int.MaxValue);

    private void DrawChannel()
    {
        _cell.Settle();
        for (int node = 1; node < _cell.Ports.Length; node++)
        {
            double meanDb = node <= _sources.Length ? FarDb : NearDb;
            double downlinkDb = Fade(meanDb);
            _cell.Ports[node].Supply.HarvestW = _harvestW * Math.Pow(10, downlinkDb / 10);
            _cell.SetGain(0, node, downlinkDb);
            _cell.SetGain(node, 0, Fade(meanDb));
            for (int source = 1; source <= _sources.Length && node > _sources.Length; source++)
            {
                _cell.SetGain(source, node, Fade(NearDb));
            }
        }
    }

    /// <summary>Rayleigh fading makes the power exponential.</summary>
    private double Fade(double meanDb) => meanDb + 10 * Math.Log10(-Math.Log((double)NextInt32() / int.MaxValue));
}
