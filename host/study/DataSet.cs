using System.Text.Json;
using Wpccn.Model;
using Wpccn.Solvers;

namespace Wpccn.Study;

/// <summary>The networks that a study solves, with their nodes' places and perhaps a solver's schedule.</summary>
/// <param name="run">The cell, the number of networks, the seed and the threads.</param>
/// <param name="label">The solver, or null for none.</param>
internal sealed class DataSet(StudyRun run, string? label)
{
    private const int CsvVersion = 1;

    // A batch holds about this many links, which keeps every thread busy and dies young.
    private const int LinksInABatch = 4096;

    private readonly Scenario _cell = run.Cell;

    /// <summary>Writes one line of JSON for each network.</summary>
    public void WriteLines(string path)
    {
        using var file = new OutputFile(path);
        foreach (byte[] line in Each((_, network) => JsonSerializer.SerializeToUtf8Bytes(network, JsonFile.Options)))
        {
            file.Stream.Write(line);
            file.Stream.Write("\n"u8);
        }
        file.Commit();
    }

    /// <summary>Writes one row for each network, under headings that are valid names in Python and MATLAB.</summary>
    public void WriteTable(string path) => CsvOutput.Write(
        path,
        Cells(0, DrawnNetwork.Of(_cell, 0).Placed()).Select(cell => cell.Name),
        Each((index, network) => Cells(index, network).Select(cell => cell.Value).ToArray()));

    private IEnumerable<T> Each<T>(Func<int, NetworkSpec, T> render)
    {
        int links = (_cell.SourceCount + 1) * (_cell.RelayCount + 2);
        int batch = Math.Max(LinksInABatch / links, 8 * run.Threads);
        for (int done = 0; done < run.Networks; run.Progress?.Invoke((double)done / run.Networks))
        {
            T[] results = Workers.Map(
                Math.Min(batch, run.Networks - done), run.Threads, () => done,
                (offset, first) => render(first + offset, Labelled(first + offset)), run.Options.Interrupt);
            run.Options.Interrupt.ThrowIfCancellationRequested();
            foreach (T result in results) yield return result;
            done += results.Length;

            // Left alone, the collector lets the batches that it once found alive pile up by megabytes.
            GC.Collect(1);
        }
    }

    private NetworkSpec Labelled(int index)
    {
        DrawnNetwork drawn = DrawnNetwork.Of(_cell, index);
        run.Curves.See(drawn.Truth, _cell);
        NetworkSpec network = drawn.Placed();
        if (label is null) return network;
        ScheduleSpec schedule = SolverCatalog.Solve(label, network, run.Options);
        if (schedule.Unserved is not null) Interlocked.Increment(ref run.Partial.Value);
        if (schedule.Status is not ("solved" or "partial")) Interlocked.Increment(ref run.CutShort.Value);
        return network with { Label = schedule };
    }

    private IEnumerable<(string Name, object? Value)> Cells(int index, NetworkSpec network) =>
    [
        ("network", index + 1),
        ("bandwidthHz", network.BandwidthHz),
        ("noiseDbmPerHz", network.NoiseDbmPerHz),
        ("apPowerW", network.ApPowerW),
        ("maxPowerW", network.MaxPowerW),
        .. network.Sources.SelectMany((source, i) => Cells($"S{i + 1}", network, source,
        [
            ("bits", source.Bits),
            ("directDb", source.DirectDb),
            .. source.RelayDb.Select((db, j) => ($"relay{j + 1}Db", (object?)db)),
        ])),
        .. network.Relays.SelectMany((relay, j) => Cells($"R{j + 1}", network, relay, [("uplinkDb", relay.UplinkDb)])),
        .. label is null ? [] : LabelCells(network),
        ("version", CsvVersion),
    ];

    private static IEnumerable<(string Name, object? Value)> Cells(
        string id, NetworkSpec network, NodeSpec node, (string Name, object? Value)[] own) =>
        from cell in ((string Name, object? Value)[])
        [
            ("xM", node.XM), ("yM", node.YM), ("efficiency", network.EfficiencyOf(node)),
            ("downlinkDb", node.DownlinkDb), .. own,
        ]
        select ($"{id}_{cell.Name}", cell.Value);

    private static IEnumerable<(string Name, object? Value)> LabelCells(NetworkSpec network) =>
    [
        ("label_algorithm", network.Label?.Algorithm),
        ("label_status", network.Label?.Status),
        ("label_totalS", network.Label?.TotalS),
        ("label_harvestS", network.Label?.HarvestS),
        .. network.Sources.Select((_, i) => ($"label_S{i + 1}_relay", (object?)network.Label?.RelayOf[i])),
    ];
}
