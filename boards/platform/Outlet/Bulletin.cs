using Wpccn.Firmware;

namespace Wpccn.Board;

/// <summary>
/// What an outlet says beside the readings: events, totals, the nodes' states, and commands' outcomes.
/// </summary>
/// <remarks>It fills the room that the readings have left, and goes on after the next block where it stopped.</remarks>
internal sealed class Bulletin
{
    /// <summary>The room that readings must leave.</summary>
    public const int LeastRoom = 256;

    // A line for every node after every block would take a slow board as long as the block's solve.
    private const int RoundUs = 5_000_000;

    private readonly Entries _outbox;
    private readonly NodeState _state = new();
    private readonly bool _hasCommands;
    private readonly int _sources;
    private readonly int _nodes;
    private readonly long _bootUs;
    private long _roundUs;
    private long _pulsedUs;
    private int _nextNode;

    public Bulletin(Entries outbox, BoardSettings settings, long nowUs)
    {
        _outbox = outbox;
        _hasCommands = settings.Air.Version > 1;
        _sources = settings.AccessPoint.MaxSources;
        _nextNode = _nodes = _sources + settings.AccessPoint.MaxRelays;
        _roundUs = _bootUs = nowUs;
    }

    /// <summary>Events may come in floods, so they leave room for the rest.</summary>
    public void AddEvent(BlockEvent what, int value)
    {
        if (_outbox.Room > LeastRoom / 2 && _outbox.TryBegin(EntryKind.Event, 2, 0)) _outbox.Put((int)what, value);
    }

    /// <summary>Adds what is due after a block.</summary>
    public void AddAfterBlock(AccessPoint ap, long nowUs)
    {
        _pulsedUs += ap.PulsedUs;
        while (ap.Events.TryTake(out BlockEvent what, out int value)) AddEvent(what, value);
        AddOutcomes(ap);
        if (_nextNode == _nodes && nowUs - _roundUs >= 0 && _outbox.TryBegin(EntryKind.Totals, 3, 0))
        {
            _outbox.Put((int)((nowUs - _bootUs) / 1_000), (int)(_pulsedUs / 1_000));
            _outbox.Put(ap.Events.CountOf(BlockEvent.PayloadRefused));
            _roundUs = nowUs + RoundUs;
            _nextNode = 0;
        }
        for (; _nextNode < _nodes && _outbox.Room >= Entries.LengthOf(6, 0); _nextNode++)
        {
            AddNode(ap, _nextNode < _sources ? _nextNode + 1 : Address.RelayBase + _nextNode - _sources + 1);
        }
    }

    public void AddOutcomes(AccessPoint ap)
    {
        while (_hasCommands && _outbox.Room >= Entries.LengthOf(3, 0)
            && ap.TryTakeCommandResult(out int source, out int id, out bool confirmed))
        {
            AddOutcome(source, id, confirmed ? CommandOutcome.Confirmed : CommandOutcome.Expired);
        }
    }

    /// <summary>
    /// Hands the AP an answer's commands. One that it has no room for yet is in the next answer again.
    /// </summary>
    public void TakeCommands(AccessPoint ap, Entries answer)
    {
        for (int at = BackhaulDatagram.HeaderLength; answer.Has(at); at = answer.After(at))
        {
            if (answer.Kind(at) != EntryKind.Command || answer.Numbers(at) < 3) continue;
            int source = answer.Number(at, 0), id = answer.Number(at, 1), lifeMs = answer.Number(at, 2);
            if (!_hasCommands || source > _sources) AddOutcome(source, id, CommandOutcome.Unsupported);
            else ap.TrySendCommand(source, id, answer.Bytes, answer.PayloadAt(at), answer.PayloadBytes(at), lifeMs);
        }
    }

    private void AddOutcome(int source, int id, CommandOutcome outcome)
    {
        if (!_outbox.TryBegin(EntryKind.Outcome, 3, 0)) return;
        _outbox.Put(source, id);
        _outbox.Put((int)outcome);
    }

    private void AddNode(AccessPoint ap, int address)
    {
        NodeState state = _state;
        if (!ap.TryDescribe(address, state) || !_outbox.TryBegin(EntryKind.Node, 6, 0)) return;
        _outbox.Put(address, state.DownlinkCentiDb);
        _outbox.Put(state.UplinkCentiDb, state.StoredUj);
        _outbox.Put(state.Receiver, state.SilentBlocks);
    }
}
