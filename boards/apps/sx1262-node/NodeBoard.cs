using System;
using Wpccn.Board;
using Wpccn.Firmware;

namespace Wpccn.Esp32;

/// <summary>An ESP32 with an SX1262, as a source or a relay.</summary>
/// <remarks>
/// An ESP32 draws far more than a harvester gives, so the board needs its own supply. It reports what the harvester in
/// its settings would make of the downlink that it measures, and is scheduled as if that were all it had.
/// </remarks>
internal sealed class NodeBoard : Sx1262Board
{
    private readonly byte[] _reading = new byte[4];
    private Node? _node;
    private Source? _source;
    private int _readingBits;

    public static void Main() => new NodeBoard().RunForever();

    public override IStation? StartStation(BoardSettings settings, int boot, PowerGate gate, StatusLog status)
    {
        if (settings.Role == Role.AccessPoint || StartRadio(settings) is not { } radio) return null;
        if (!radio.TryDrawSeed(out long seed)) throw new InvalidOperationException("the radio gives no noise");
        var entropy = new NoiseEntropy(new Random(), seed);
        _readingBits = 8 * Math.Min(_reading.Length, settings.Node.MaxPayloadBytes);
        return _node = settings.Role == Role.Relay
            ? new Relay(settings.Air, settings.Node, this, radio, entropy, harvester: null)
            : _source = new Source(settings.Air, settings.Node, this, radio, entropy, harvester: null);
    }

    public override void StopStation()
    {
        _node = _source = null;
        base.StopStation();
    }

    public override void WaitUntil(long deadlineUs)
    {
        if (_node is { IsIdle: true })
        {
            // One reading waits for its acknowledgement while the next is sent, so each block carries one.
            if (_source is { QueuedPayloads: < 2 }) SendReading(_source);
            if (_node.Events.TryTake(out BlockEvent what, out int value))
            {
                WriteLine(EventLog.NameOf(what) + " " + value.ToString());
            }
        }
        base.WaitUntil(deadlineUs);
    }

    // A sensor goes here. This one sends the milliseconds since boot, lowest byte first.
    private void SendReading(Source source)
    {
        long uptimeMs = NowUs / 1_000;
        for (int i = 0; i < _reading.Length; i++) _reading[i] = (byte)(uptimeMs >> (8 * i));
        source.TrySend(_reading, _readingBits);
    }
}
