using Wpccn.Emulator;
using Wpccn.Model;

namespace Wpccn.Report;

/// <summary>What the page needs at once: a log's totals, and what the chart plots of each block.</summary>
internal sealed class Overview(string logPath)
{
    private double _comparedS, _comparedOptimumS;

    public string Title { get; } = Path.GetFileName(logPath);

    public int BlocksPerChunk { get; } = HtmlReport.BlocksPerChunk;

    /// <summary>Whether the log's last line was cut short, and is left out.</summary>
    public bool IsCut { get; set; }

    public int Sources { get; private set; }

    public LogTotals Totals { get; } = new();

    public Position? PowerTransmitter { get; private set; }

    public SortedSet<string> Algorithms { get; } = new(StringComparer.Ordinal);

    public bool HasRealRadios { get; private set; }

    /// <summary>Each block's number, since a log may have been cut or filtered.</summary>
    public List<int> Numbers { get; } = [];

    /// <summary>Each block's harvest and slots; 0 for none.</summary>
    public List<long> TotalUs { get; } = [];

    /// <summary>Each block's whole cycle, from the end of the one before.</summary>
    public List<long> CycleUs { get; } = [];

    /// <summary>Each block's optimum; 0 for none, and negated if it is unproven.</summary>
    public List<float> OptimumS { get; } = [];

    /// <summary>Whether each block dropped any bits, as 0 or 1.</summary>
    public List<int> Dropped { get; } = [];

    /// <summary>The index of the first block in which each source dropped bits, by its name.</summary>
    public Dictionary<string, int> FirstDropOf { get; } = [];

    /// <summary>In how many blocks each node set the harvest, by its name.</summary>
    public Dictionary<string, int> HarvestsSetBy { get; } = [];

    /// <summary>Whether the log is recent enough to tell of rests, latencies and each node's bits.</summary>
    public bool IsDetailed { get; private set; } = true;

    /// <summary>The blocks whose beacon carries the same bits as their optimum.</summary>
    public int ComparedBlocks { get; private set; }

    /// <summary>By what share those are longer than their optima, taken together.</summary>
    public double Excess => ComparedBlocks > 0 ? _comparedS / _comparedOptimumS - 1 : 0;

    /// <exception cref="InputException">The block belongs to a cell of another size.</exception>
    public void Add(BlockRecord block, Optimum? optimum, int setter)
    {
        try
        {
            Totals.Add(block);
        }
        catch (InputException error)
        {
            throw error.At(logPath);
        }
        Sources = block.Network.Sources.Count;
        PowerTransmitter ??= block.Cell?.PowerTransmitter;
        HasRealRadios |= Optimum.HasRealRadios(block);
        if (block.Schedule is { } schedule) Algorithms.Add(schedule.Algorithm);
        IsDetailed &= block.CycleS is not null;
        foreach (string id in block.DropsOf?.Keys ?? []) FirstDropOf.TryAdd(id, Numbers.Count);
        if (Totals.Nodes.ElementAtOrDefault(setter)?.Id is { } waitedFor)
        {
            HarvestsSetBy[waitedFor] = HarvestsSetBy.GetValueOrDefault(waitedFor) + 1;
        }
        AddColumns(block, optimum);
    }

    private void AddColumns(BlockRecord block, Optimum? optimum)
    {
        Numbers.Add(block.Block);
        TotalUs.Add(BlockDetail.Microseconds(block.Schedule?.TotalS ?? 0));
        CycleUs.Add(BlockDetail.Microseconds(block.WholeCycleS));
        OptimumS.Add(optimum is null ? 0 : (float)(optimum.IsProven ? optimum.TotalS : -optimum.TotalS));
        Dropped.Add(block.DroppedBits > 0 ? 1 : 0);
        if (optimum is not { IsComparable: true }) return;
        ComparedBlocks++;
        _comparedS += block.Schedule!.TotalS;
        _comparedOptimumS += optimum.TotalS;
    }
}
