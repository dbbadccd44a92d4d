using Wpccn.Firmware;
using Wpccn.Hal;

namespace Wpccn.Board;

/// <summary>What a node does besides the protocol: it reads its sensor and prints its events.</summary>
public sealed class NodeApplication
{
    private readonly Node _node;
    private readonly ISensor _sensor;
    private readonly ILog _log;
    private readonly byte[] _reading;

    /// <summary>A relay never reads <paramref name="sensor"/>.</summary>
    public NodeApplication(BoardSettings settings, Node node, ISensor sensor, IClock clock, ILog log)
    {
        _node = node;
        _sensor = sensor;
        _log = log;
        _reading = new byte[settings.Node.MaxPayloadBytes];
    }

    /// <summary>Call it after each of the node's steps, with the deadline that the step gave.</summary>
    /// <returns>When to step the node and call again.</returns>
    public long UseSpareTime(long deadlineUs)
    {
        if (!_node.IsIdle) return deadlineUs;
        // One reading waits for its acknowledgement while the next is sent, so each block carries one.
        if (_node is Source { QueuedPayloads: < 2 } source) source.TrySend(_reading, _sensor.Read(_reading));
        if (_node.Events.TryTake(out BlockEvent what, out int value))
        {
            _log.WriteLine(EventLog.NameOf(what) + " " + value.ToString());
        }
        return deadlineUs;
    }
}
