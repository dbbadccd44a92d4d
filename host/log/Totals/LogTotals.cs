using System.Numerics;
using System.Text.Json.Serialization;
using Wpccn.Model;

namespace Wpccn.Emulator;

/// <summary>
/// The totals of a run or a log, in constant memory. The terminal's summary and the report show them, and
/// <c>wpccn run --summary</c> writes them as JSON.
/// </summary>
public sealed class LogTotals
{
    private readonly Latencies _latencies = new();
    private NodeTotals[] _nodes = [];
    private int _sources;

    /// <summary>The format's version.</summary>
    public int Version { get; } = 1;

    /// <summary>The cell's time that the blocks cover, rests included.</summary>
    public double Seconds { get; private set; }

    /// <summary>How many blocks.</summary>
    public int Blocks { get; private set; }

    /// <summary>What the sensors had to send.</summary>
    public long OfferedBits { get; private set; }

    /// <summary>What reached the AP's application.</summary>
    public long DeliveredBits { get; private set; }

    /// <summary>What was given up.</summary>
    public long DroppedBits { get; private set; }

    /// <summary>What still waits at the sources.</summary>
    public long QueuedBits { get; private set; }

    /// <summary>In a selection of a log's lines, what was offered outside it and waited at the start of one.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public long InheritedBits { get; private set; }

    /// <summary>What of the delivered bits went through a relay.</summary>
    public long RelayedBits => _nodes.Sum(node => node.ForwardedBits);

    /// <summary>The dropped bits by reason.</summary>
    public SortedDictionary<string, long> Drops { get; } = new(StringComparer.Ordinal);

    /// <summary>How many readings arrived whole.</summary>
    public long Readings => _latencies.Count;

    /// <summary>Those for each second of the cell's time.</summary>
    public double ReadingsPerS => Seconds > 0 ? Readings / Seconds : 0;

    /// <summary>How long they took; null if none arrived, or the log does not say.</summary>
    public Latencies? LatencyS => Readings > 0 ? _latencies : null;

    /// <summary>The charges and the harvests together.</summary>
    public double TransmitterOnS => ChargeS + HarvestS;

    /// <summary>Their share of <see cref="Seconds"/>.</summary>
    public double TransmitterShare => Seconds > 0 ? TransmitterOnS / Seconds : 0;

    /// <summary>The mean time from one block to the next.</summary>
    public double MeanCycleS => Blocks > 0 ? Seconds / Blocks : 0;

    /// <summary>The longest such time.</summary>
    public double WorstCycleS { get; private set; }

    /// <summary>The time between blocks.</summary>
    public double RestS { get; private set; }

    /// <summary>The part of that which the duty limit imposed.</summary>
    public double HeldS { get; private set; }

    /// <summary>The blocks that waited for it.</summary>
    public int HeldBlocks { get; private set; }

    /// <summary>The blocks' time before their harvests.</summary>
    public double OverheadS { get; private set; }

    /// <summary>The charges' part of that.</summary>
    public double ChargeS { get; private set; }

    /// <summary>All the schedules' lengths together.</summary>
    public double ScheduleS { get; private set; }

    /// <summary>The harvests' part of that.</summary>
    public double HarvestS { get; private set; }

    /// <summary>The longest schedule.</summary>
    public double WorstScheduleS { get; private set; }

    /// <summary>The blocks that had a beacon.</summary>
    public int BlocksWithBeacon { get; private set; }

    /// <summary>Those of them that were steady.</summary>
    public int SteadyBlocks { get; private set; }

    /// <summary>The blocks that began and had none, and so served nobody.</summary>
    public int BlocksWithoutBeacon { get; private set; }

    /// <summary>What the scenario's faults did, as in <see cref="BlockRecord.Faults"/>.</summary>
    public SortedDictionary<string, long> Faults { get; } = new(StringComparer.Ordinal);

    /// <summary>The sources and then the relays.</summary>
    public IReadOnlyList<NodeTotals> Nodes => _nodes;

    private int? NextBlock { get; set; }

    /// <summary>Takes in the next block.</summary>
    /// <exception cref="InputException">It belongs to a cell of another size.</exception>
    public void Add(BlockRecord block)
    {
        int sources = block.Network.Sources.Count, relays = block.Network.Relays.Count;
        if (Blocks == 0) Begin(block.Cell, sources, relays);
        if (sources != _sources || sources + relays != _nodes.Length)
        {
            throw new InputException(
                $"block {block.Block}: has {sources} sources and {relays} relays, and the first has {_sources} and "
                + $"{_nodes.Length - _sources}; a report shows one cell");
        }
        Blocks++;
        AddBits(block);
        AddTimes(block);
        for (int n = 0; n < _nodes.Length; n++) AddNode(block, n);
        if (block.Schedule is { } schedule) AddRoutes(block, schedule);
        else if (block.RestS != block.CycleS) BlocksWithoutBeacon++;
        Tally(Faults, block.Faults);
    }

    private static void Tally<T>(SortedDictionary<string, T> totals, string key, T more) where T : INumber<T> =>
        totals[key] = totals.GetValueOrDefault(key, T.Zero) + more;

    private static void Tally(SortedDictionary<string, long> totals, IReadOnlyDictionary<string, long>? more)
    {
        if (more is null) return;
        foreach (var (key, count) in more) Tally(totals, key, count);
    }

    private void Begin(CellMap? map, int sources, int relays)
    {
        _sources = sources;
        _nodes =
        [
            .. Enumerable.Range(0, sources + relays).Select(n => new NodeTotals(
                n < sources ? $"S{n + 1}" : $"R{n - sources + 1}", map?.Nodes.ElementAtOrDefault(n), relays)),
        ];
    }

    private void AddBits(BlockRecord block)
    {
        if (block.Block != NextBlock)
        {
            long waitingBits = block.QueuedBits + block.DeliveredBits + block.DroppedBits - block.OfferedBits;
            InheritedBits += Math.Max(0, waitingBits);
        }
        NextBlock = block.Block + 1;
        OfferedBits += block.OfferedBits;
        DeliveredBits += block.DeliveredBits;
        DroppedBits += block.DroppedBits;
        QueuedBits = block.QueuedBits;
        Tally(Drops, block.Drops);
        if (block is { Drops: null, DroppedBits: > 0 }) Tally(Drops, "not logged", block.DroppedBits);
    }

    private void AddTimes(BlockRecord block)
    {
        // Sums stay whole microseconds, as every time on air is.
        Seconds = Math.Round(Seconds + block.WholeCycleS, 6);
        WorstCycleS = Math.Max(WorstCycleS, block.WholeCycleS);
        RestS += block.RestS;
        HeldS += block.HeldS;
        if (block.HeldS > 0) HeldBlocks++;
        OverheadS += block.OverheadS;
        ChargeS += block.ChargeS;
        if (block.Schedule is not { } schedule) return;
        BlocksWithBeacon++;
        if (block.IsSteady) SteadyBlocks++;
        ScheduleS += schedule.TotalS;
        HarvestS += schedule.HarvestS;
        WorstScheduleS = Math.Max(WorstScheduleS, schedule.TotalS);
    }

    private void AddNode(BlockRecord block, int n)
    {
        NodeTotals node = _nodes[n];
        node.HarvestedJ += block.HarvestedJ.ElementAtOrDefault(n);
        node.SpentJ += block.SpentJ.ElementAtOrDefault(n);
        if (block.LeftJ is [_, ..] leftJ) node.LeastStoredJ = Math.Min(node.LeastStoredJ ?? leftJ[n], leftJ[n]);
        if (block.WhyUnserved(n, node.Id) is { } reason) Tally(node.Unserved, reason, 1);
        if (n >= _sources) return;
        node.OfferedBits += block.OfferedBitsOf.Count > 0 ? block.OfferedBitsOf[n] : null;
        node.DeliveredBits += block.DeliveredBitsOf.ElementAtOrDefault(n);
        Tally(node.Drops, block.DropsOf?.GetValueOrDefault(node.Id));
        foreach (double latencyS in block.LatenciesS.ElementAtOrDefault(n) ?? [])
        {
            _latencies.Add(latencyS);
            node.WorstLatencyS = Math.Max(node.WorstLatencyS ?? 0, latencyS);
        }
    }

    private void AddRoutes(BlockRecord block, ScheduleSpec schedule)
    {
        Span<bool> forwards = stackalloc bool[_nodes.Length - _sources];
        foreach (var (source, option) in schedule.RelayOf.Index())
        {
            if (option is not { } to) continue;
            _nodes[source].Routes[to]++;
            if (to == 0) continue;
            NodeTotals relay = _nodes[_sources + to - 1];
            relay.ForwardedBits += block.DeliveredBitsOf.ElementAtOrDefault(source);
            if (!forwards[to - 1]) relay.Routes[0]++;
            forwards[to - 1] = true;
        }
    }
}
