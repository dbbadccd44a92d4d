namespace Wpccn.Emulator;

/// <summary>One block's page of the <see cref="Ledger"/>. Lists go by source.</summary>
internal sealed class BlockBooks(int sources)
{
    private SortedDictionary<int, SortedDictionary<string, long>>? _drops;

    public long[] OfferedBits { get; } = new long[sources];

    public long[] DeliveredBits { get; } = new long[sources];

    /// <summary>Of each reading that arrived whole; null for a source with none.</summary>
    public List<double>?[] LatenciesS { get; } = new List<double>?[sources];

    /// <summary>The dropped bits by reason; null if there are none.</summary>
    public SortedDictionary<string, long>? Drops { get; private set; }

    /// <summary>The same for each source that dropped any, by its name.</summary>
    public Dictionary<string, IReadOnlyDictionary<string, long>>? DropsOf => _drops?.ToDictionary(
        source => $"S{source.Key + 1}", IReadOnlyDictionary<string, long> (source) => source.Value);

    public void Drop(int source, string reason, long bits)
    {
        if (bits == 0) return;
        _drops ??= [];
        if (!_drops.TryGetValue(source, out var own)) _drops[source] = own = new(StringComparer.Ordinal);
        own[reason] = own.GetValueOrDefault(reason) + bits;
        Drops ??= new(StringComparer.Ordinal);
        Drops[reason] = Drops.GetValueOrDefault(reason) + bits;
    }
}
