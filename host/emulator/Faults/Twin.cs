using Wpccn.Firmware;
using Wpccn.Hal;
using Wpccn.Medium;

namespace Wpccn.Emulator;

/// <summary>A second node with another's settings and channel. Its readings are in nobody's books.</summary>
internal sealed class Twin
{
    private readonly CellSetup _setup;
    private readonly Cell _cell;
    private readonly int _node;
    private readonly IEntropy _entropy;
    private readonly byte[] _payload = new byte[RecordBuffer.MaxPayloadBytes];
    private Source? _source;

    public Twin(CellSetup setup, Cell cell, int node, Port port, IEntropy entropy)
    {
        (_setup, _cell, _node, Port, _entropy) = (setup, cell, node, port, entropy);
        setup.Profile.Equip(port, setup.Nodes[node]);
        if (!setup.Profile.StartsEmpty) Start();
    }

    public Port Port { get; }

    public string Id => _setup.IdOf(_node);

    public bool Sends(int source, int stream) => source == _node && stream == _source?.Stream;

    public void Offer(int source, int bits)
    {
        for (int left = source == _node ? bits : 0; left > 0; left -= CellSetup.PayloadBits)
        {
            _source?.TrySend(_payload, Math.Min(left, CellSetup.PayloadBits));
        }
    }

    /// <summary>Takes on the channel that its original has now.</summary>
    public void FollowChannel()
    {
        Port original = _cell.Ports[_node + 1];
        (Port.Supply.InputDbm, Port.Supply.HarvestW) = (original.Supply.InputDbm, original.Supply.HarvestW);
        foreach (Port other in _cell.Ports)
        {
            _cell.SetGain(Port.Index, other.Index, _cell.GainDb(original.Index, other.Index));
            _cell.SetGain(other.Index, Port.Index, _cell.GainDb(other.Index, original.Index));
        }
    }

    public void Start()
    {
        NodeSettings settings = _setup.SettingsOf(_node);
        IHarvester? harvester = _setup.Profile.SensorOf(Port);
        Port.Start(settings.IsRelay
            ? new Relay(_setup.Air, settings, Port.Clock, Port, _entropy, harvester)
            : _source = new Source(_setup.Air, settings, Port.Clock, Port, _entropy, harvester));
    }
}
