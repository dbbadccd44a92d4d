using System.Text.Json.Serialization;
using Wpccn.Board;
using Wpccn.Firmware;

namespace Wpccn.Gateway;

/// <summary>A node as its status topic and the page show it. What is not known is null.</summary>
internal sealed record NodeStatus([property: JsonIgnore] int Address, string Id, string Name)
{
    /// <summary>When the AP last told of it.</summary>
    public string? Time { get; init; }

    public double? DownlinkDb { get; init; }

    public double? UplinkDb { get; init; }

    public double? StoredJ { get; init; }

    /// <summary>Whom it last sent to.</summary>
    public string? Route { get; init; }

    public int? SilentBlocks { get; init; }

    public Reading? LastReading { get; init; }

    /// <summary>What became of its latest command.</summary>
    public CommandAnswer? Command { get; init; }
}

/// <summary>The AP as the page shows it.</summary>
/// <param name="Time">When it was last heard.</param>
/// <param name="Boot">Its boot counter.</param>
/// <param name="Block">Its latest block.</param>
/// <param name="Duty">The share of <paramref name="DutyWindowS"/> for which the transmitter was on.</param>
/// <param name="DutyWindowS">The latest minute or so of the AP's own time.</param>
internal sealed record ApStatus(string Time, int Boot, int Block, double? Duty = null, double? DutyWindowS = null);

/// <summary>The latest that is known of the AP and of each node. One thread writes, and any may read.</summary>
internal sealed class CellState(CellNames names, Journal journal)
{
    private const int DutyWindowMs = 60_000;

    private readonly Lock _lock = new();
    private readonly SortedDictionary<int, NodeStatus> _nodes =
        new(names.Expected.ToDictionary(address => address, address => Unheard(names, address)));

    private readonly HashSet<int> _changed = [];
    private readonly List<(int AtMs, int OnMs)> _totals = [];
    private int _refused;

    public ApStatus? Ap { get; private set; }

    public NodeStatus[] Nodes
    {
        get
        {
            lock (_lock) return [.. _nodes.Values];
        }
    }

    /// <summary>The nodes that the AP has told of since the last call; or all that it ever has.</summary>
    public NodeStatus[] TakeChanged(bool all)
    {
        lock (_lock)
        {
            NodeStatus[] nodes =
                [.. _nodes.Values.Where(node => all ? node.Time is not null : _changed.Contains(node.Address))];
            _changed.Clear();
            return nodes;
        }
    }

    public NodeStatus Update(int address, Func<NodeStatus, NodeStatus> change)
    {
        lock (_lock) return _nodes[address] = change(_nodes.GetValueOrDefault(address) ?? Unheard(names, address));
    }

    public void Hear(int boot, int block, string time)
    {
        if (Ap?.Boot != boot)
        {
            journal.Say(Ap is null ? $"the AP is in boot {boot}" : $"the AP has restarted: boot {boot}");
            Ap = null;
            _totals.Clear();
            _refused = 0;
        }
        Ap = new ApStatus(time, boot, block, Ap?.Duty, Ap?.DutyWindowS);
    }

    /// <summary>
    /// Takes an entry that tells of a node, of the AP's totals or of an event; and ignores any other.
    /// </summary>
    public void Take(Entry entry, string time)
    {
        int[] numbers = entry.Numbers;
        if (entry.Kind == EntryKind.Node) TakeNode(numbers, time);
        else if (entry.Kind == EntryKind.Totals) TakeTotals(numbers[0], numbers[1], numbers[2]);
        else if (entry.Kind == EntryKind.Event) TakeEvent(entry.Block, (BlockEvent)numbers[0], numbers[1]);
    }

    private static NodeStatus Unheard(CellNames names, int address) =>
        new(address, CellNames.IdOf(address), names.NameOf(address));

    private static double? Gain(int centiDb) => centiDb == CentiDb.NoLink ? null : centiDb / 100.0;

    // A silent node keeps its last gains. One that is heard without an uplink is heard through a relay.
    private void TakeNode(int[] numbers, string time)
    {
        Update(numbers[0], node => node with
        {
            Time = time,
            DownlinkDb = Gain(numbers[1]) ?? node.DownlinkDb,
            UplinkDb = Gain(numbers[2]) ?? (numbers[5] > 0 ? node.UplinkDb : null),
            StoredJ = numbers[3] < 0 ? null : numbers[3] / 1e6,
            Route = numbers[4] < 0 ? node.Route : CellNames.IdOf(numbers[4]),
            SilentBlocks = numbers[5],
        });
        lock (_lock) _changed.Add(numbers[0]);
    }

    // The totals wrap, so only their differences count. A clock that goes back belongs to another run of an emulator.
    private void TakeTotals(int atMs, int onMs, int refused)
    {
        if (_totals.Count > 0 && atMs - _totals[^1].AtMs <= 0) _totals.Clear();
        _totals.Add((atMs, onMs));
        while (_totals.Count > 2 && atMs - _totals[1].AtMs >= DutyWindowMs) _totals.RemoveAt(0);
        if (atMs - _totals[0].AtMs is > 0 and int spanMs)
        {
            Ap = Ap! with { Duty = (double)(onMs - _totals[0].OnMs) / spanMs, DutyWindowS = spanMs / 1e3 };
        }
        if (refused - _refused > 0) journal.Count("readings that waited for room in the AP", refused - _refused);
        _refused = refused;
    }

    private void TakeEvent(int block, BlockEvent what, int value)
    {
        string node = CellNames.IdOf(value);
        string text = what switch
        {
            BlockEvent.NodeJoined => $"{node} joined",
            BlockEvent.NodeLeft => $"{node} left",
            BlockEvent.SourceStarving => $"{node} asks, but nothing of its arrives",
            BlockEvent.SourceDeferred => $"{node} got no slot",
            BlockEvent.AddressInUse => $"two nodes are {node}",
            BlockEvent.PayloadRefused => $"the AP had no room for all of {node}'s readings",
            BlockEvent.DutyLimited => $"the duty limit held it back for {value} ms",
            _ => $"{(Enum.IsDefined(what) ? what : $"event {(int)what}")} {value}",
        };
        bool matters = what is BlockEvent.NodeLeft or BlockEvent.SourceStarving or BlockEvent.PulseRefused
            or BlockEvent.AddressInUse;
        journal.Say($"block {block}: {text}", routine: !matters);
    }
}
