using System.Runtime.ExceptionServices;
using Wpccn.Model;

namespace Wpccn.Emulator;

/// <summary>Reads a log in constant memory, on every core.</summary>
public static class BlockLog
{
    private const int BatchLines = 256, BatchBytes = 2 << 20;

    // Keeps sums over a log finite, and times exact in microseconds.
    private const double Largest = 1e9;

    /// <summary>Streams what <paramref name="digest"/> makes of each block, in the log's order.</summary>
    /// <param name="path">The log. It may be gzipped, or a pipe.</param>
    /// <param name="digest">Runs on several threads at once.</param>
    /// <param name="progress">Is told how many bytes of text have been read.</param>
    /// <exception cref="InputException">A line is not a block.</exception>
    public static IEnumerable<T> Read<T>(string path, Func<BlockRecord, T> digest, Action<long>? progress = null) =>
        Read(path, digest, progress, cut => throw cut);

    /// <summary>The same, for a log that a crash may have cut in its last line.</summary>
    /// <param name="path">The log. It may be gzipped, or a pipe.</param>
    /// <param name="digest">Runs on several threads at once.</param>
    /// <param name="progress">Is told how many bytes of text have been read.</param>
    /// <param name="onCut">Is told of such a line, after all the whole ones.</param>
    /// <exception cref="InputException">Another line is not a block, or no line is whole.</exception>
    public static IEnumerable<T> Read<T>(
        string path, Func<BlockRecord, T> digest, Action<long>? progress, Action<InputException> onCut)
    {
        using var file = InputFile.Open(path);
        foreach (T item in Read(file, path, digest, progress, onCut)) yield return item;
    }

    internal static IEnumerable<T> Read<T>(
        Stream stream, string name, Func<BlockRecord, T> digest, Action<long>? progress, Action<InputException> onCut)
    {
        var lines = new JsonSplitter(stream, name);
        long bytesRead = 0;
        while (NextBatch(lines) is { Count: > 0 } batch)
        {
            JsonText? cut = lines.IsCutShort ? batch[^1] : null;
            if (cut is not null) batch.RemoveAt(batch.Count - 1);

            // Of several faults the first is the one to report, whichever thread met it.
            var results = new (T Item, ExceptionDispatchInfo? Fault)[batch.Count];
            Parallel.For(0, batch.Count, (i, loop) =>
            {
                try
                {
                    results[i].Item = digest(Bind(batch[i]));
                }
                catch (InputException error)
                {
                    results[i].Fault = ExceptionDispatchInfo.Capture(error);
                    loop.Break();
                }
            });
            foreach (var (item, fault) in results)
            {
                fault?.Throw();
                yield return item;
            }
            bytesRead += batch.Sum(line => line.Bytes.Length);
            progress?.Invoke(bytesRead);
            if (cut is null) continue;
            if (bytesRead == 0) throw cut.Error(0, "", "is cut short, and the log has no whole line");
            onCut(cut.Error(0, "", "is cut short, as by a crash; only the whole lines before it are read"));
        }
    }

    private static List<JsonText> NextBatch(JsonSplitter lines)
    {
        List<JsonText> batch = [];
        int bytes = 0;
        while (batch.Count < BatchLines && bytes < BatchBytes && !lines.IsCutShort && lines.Next() is { } line)
        {
            bytes += line.Bytes.Length;
            batch.Add(line with { Bytes = line.Bytes.ToArray() });
        }
        return batch;
    }

    private static BlockRecord Bind(JsonText line)
    {
        BlockRecord block = JsonBinder.Bind<BlockRecord>(line);
        return Fault(block) is var (path, cause) ? throw line.Error(0, path, cause) : block;
    }

    /// <summary>What a line's parts must agree on, so that readers can index one by another.</summary>
    private static (string Path, string Cause)? Fault(BlockRecord block)
    {
        int sources = block.Network.Sources.Count, relays = block.Network.Relays.Count, nodes = sources + relays;
        return Count("deliveredBitsOf", block.DeliveredBitsOf.Count, sources)
            ?? Count("offeredBitsOf", block.OfferedBitsOf.Count, sources)
            ?? Count("latenciesS", block.LatenciesS.Count, sources)
            ?? Count("leftJ", block.LeftJ?.Count ?? 0, nodes)
            ?? Count("harvestedJ", block.HarvestedJ.Count, nodes)
            ?? Count("spentJ", block.SpentJ.Count, nodes)
            ?? Count("cell.nodes", block.Cell?.Nodes.Count ?? 0, nodes)
            ?? Range("overheadS", [block.OverheadS])
            ?? Range("chargeS", [block.ChargeS], most: block.OverheadS)
            ?? Range("startS", [block.StartS], most: Largest * Largest)
            ?? Range("cycleS", [block.CycleS ?? 0])
            ?? Range("restS", [block.RestS], most: block.CycleS ?? 0)
            ?? Range("heldS", [block.HeldS], most: block.RestS)
            ?? Range("latenciesS", block.LatenciesS.SelectMany(source => source))
            ?? Range("leftJ", block.LeftJ ?? [])
            ?? Range("harvestedJ", block.HarvestedJ)
            ?? Range("spentJ", block.SpentJ)
            ?? (block.Schedule is { } schedule ? Fault(schedule, sources, relays) : null);
    }

    private static (string Path, string Cause)? Fault(ScheduleSpec schedule, int sources, int relays) =>
        Count("schedule.relayOf", schedule.RelayOf.Count, sources)
        ?? Range("schedule.relayOf", schedule.RelayOf.Select(option => (double)(option ?? 0)), most: relays)
        ?? Range("schedule.totalS", [schedule.TotalS])
        ?? Range("schedule.harvestS", [schedule.HarvestS], most: schedule.TotalS)
        ?? Range("schedule.slots", schedule.Slots.SelectMany(s => (double[])[s.StartS ?? 0, s.DurationS, s.PowerW]));

    private static (string, string)? Count(string path, int count, int expected) =>
        count == expected || count == 0 ? null : (path, $"has {count} items, and the network calls for {expected}");

    private static (string, string)? Range(string path, IEnumerable<double> values, double most = Largest) =>
        values.Cast<double?>().FirstOrDefault(value => value < 0 || value > most) is { } outlier
            ? (path, $"{outlier} is not from 0 to {most}")
            : null;
}
