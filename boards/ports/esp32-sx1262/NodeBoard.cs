using System;
using Wpccn.Board;
using Wpccn.Firmware;

namespace Wpccn.Esp32;

/// <summary>An ESP32 with an SX1262, as a source or a relay.</summary>
/// <remarks>
/// An ESP32 draws far more than a harvester gives, so the board needs its own supply. It reports what the harvester in
/// its settings would make of the downlink that it measures, and is scheduled as if that were all it had.
/// </remarks>
public sealed class NodeBoard : Sx1262Board
{
    private readonly ISensor _sensor;
    private NodeApplication? _application;

    /// <summary>As a source, the board sends what <paramref name="sensor"/> reads.</summary>
    public NodeBoard(ISensor sensor) => _sensor = sensor;

    /// <inheritdoc/>
    public override IStation? StartStation(BoardSettings settings, int boot, PowerGate gate, StatusLog status)
    {
        if (settings.Role == Role.AccessPoint || StartRadio(settings) is not { } radio) return null;
        if (!radio.TryDrawSeed(out long seed)) throw new InvalidOperationException("the radio gives no noise");
        var entropy = new NoiseEntropy(new Random(), seed);
        Node node = settings.Role == Role.Relay
            ? new Relay(settings.Air, settings.Node, this, radio, entropy, harvester: null)
            : new Source(settings.Air, settings.Node, this, radio, entropy, harvester: null);
        _application = new NodeApplication(settings, node, _sensor, this, this);
        return node;
    }

    /// <inheritdoc/>
    public override void StopStation()
    {
        _application = null;
        base.StopStation();
    }

    /// <inheritdoc/>
    public override void WaitUntil(long deadlineUs) =>
        base.WaitUntil(_application == null ? deadlineUs : _application.UseSpareTime(deadlineUs));
}
