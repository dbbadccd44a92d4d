using Wpccn.Emulator;
using Wpccn.Model;
using Wpccn.Scheduler;

namespace Wpccn.Study;

/// <summary>
/// What keeping energy gains, by the store's size and the coherence time. Unlike the other studies it runs the
/// firmware, for as many blocks as they take networks, since each block depends on those before it.
/// </summary>
internal static class StoredEnergyStudy
{
    private const string Bank = "bank", Optimum = "exact";

    private static readonly double[] StoresJ = [1e-7, 1e-6, 3e-6, 1e-5, 3e-5, 1e-4, 1e-3];
    private static readonly double[] CoherencesS = [0, 0.1, 10, 1_000];

    public static Figure Run(StudyRun run)
    {
        Point[] points =
        [
            .. CoherencesS.SelectMany(coherenceS => StoresJ.Select(storeJ => new Point(coherenceS, storeJ, Bank))
                .Prepend(new Point(coherenceS, 0, Optimum))),
        ];
        int done = 0;
        Row[] rows = Workers.Map(points.Length, run.Threads, () => run, (index, _) =>
        {
            Row row = Measure(run, points[index]);
            run.Progress?.Invoke((double)Interlocked.Increment(ref done) / points.Length);
            return row;
        }, run.Options.Interrupt);
        return new Figure(Data(rows, run.Networks), Plot(rows, run), Summary(rows));
    }

    private static Row Measure(StudyRun run, Point point)
    {
        Scenario cell = run.Cell;
        var emulation = new Emulation(
            cell with
            {
                Algorithm = point.Algorithm,
                StoreJ = point.StoreJ,
                Channel = cell.Channel with { CoherenceS = point.CoherenceS },
                Sources = cell.Sources?.Select(Plain).ToList(),
                Relays = cell.Relays?.Select(Plain).ToList(),
                Protocol = new() { MarginDb = cell.Protocol.MarginDb },
                Faults = new(),
                PeriodS = null,
            },
            new EmulationOptions { Solver = run.Options });
        List<Network> served = [];
        List<double> lengthsS = [];
        double cyclesS = 0, offered = 0, delivered = 0;
        for (int block = 0; block < run.Networks; block++)
        {
            run.Options.Interrupt.ThrowIfCancellationRequested();
            BlockRecord record = emulation.RunBlock();
            lengthsS.Add(record.Schedule?.TotalS ?? 0);
            served.Add(Served(record));
            cyclesS += record.CycleS!.Value;
            offered += record.OfferedBits;
            delivered += record.DeliveredBits;
        }
        return new Row(
            point, new Distribution(lengthsS), cyclesS / run.Networks, offered == 0 ? null : 100 * delivered / offered,
            point.Algorithm == Bank ? ForesightBound.TotalS(served, run.Options.Interrupt) / run.Networks : null);

        static ScenarioNode Plain(ScenarioNode node) => node with { StoreJ = null, PeriodS = null };
    }

    // The true channel, with the bits of the sources that had a slot.
    private static Network Served(BlockRecord record)
    {
        Network network = record.Network.ToNetwork();
        for (int source = 0; source < network.SourceCount; source++)
        {
            if (record.Schedule?.RelayOf.ElementAtOrDefault(source) is null) network.Bits[source] = 0;
        }
        return network;
    }

    private static Chart Plot(Row[] rows, StudyRun run)
    {
        return new Chart(
            "Keeping energy between blocks",
            $"{run.Networks} blocks, seed {run.Seed}. Solid: bank. Dashed: the paper's optimum, or the lower bound",
            "Store (µJ)",
            [
                Beside("Mean (ms)", "mean", row => row.Lengths.Mean),
                Beside("99th percentile (ms)", "p99", row => row.Lengths.Quantile(0.99)),
                Beside("Whole cycle (ms)", "cycle", row => row.CycleS),
                new Panel("Mean and its lower bound (ms)",
                    [.. Lines(row => row.Lengths.Mean, false), .. Lines(row => row.BoundS!.Value, true)])
                {
                    Name = "bound",
                },
            ]);

        Panel Beside(string label, string name, Func<Row, double> seconds) =>
            new(label, [.. Lines(seconds, false), .. Lines(row => seconds(OptimumFor(row, rows)), true)])
            {
                Name = name,
            };

        IEnumerable<Line> Lines(Func<Row, double> seconds, bool isBaseline) =>
            from row in rows
            where row.Point.Algorithm == Bank
            group (1e6 * row.Point.StoreJ, 1e3 * seconds(row)) by Fading(row) into line
            select new Line(line.Key, [.. line]) { IsBaseline = isBaseline };
    }

    private static Table Data(Row[] rows, int blocks) => Table.Of(
        rows,
        ("coherenceS", row => row.Point.CoherenceS),
        ("storeJ", row => row.Point.StoreJ),
        ("algorithm", row => row.Point.Algorithm),
        ("blocks", _ => blocks),
        ("meanS", row => row.Lengths.Mean),
        ("p99S", row => row.Lengths.Quantile(0.99)),
        ("meanCycleS", row => row.CycleS),
        ("deliveredPercent", row => row.DeliveredPercent),
        ("lowerBoundS", row => row.BoundS));

    private static Table Summary(Row[] rows) => Table.Of(
        rows.Where(row => row.Point.StoreJ is 0 or 1e-5 or 1e-4),
        ("Channel", Fading),
        ("Store", row => row.Point.Algorithm == Bank ? $"{1e6 * row.Point.StoreJ:0} µJ" : "none, optimum"),
        ("Mean (ms)", row => $"{1e3 * row.Lengths.Mean:f2}"),
        ("p99 (ms)", row => $"{1e3 * row.Lengths.Quantile(0.99):f1}"),
        ("Cycle (ms)", row => $"{1e3 * row.CycleS:f2}"),
        ("Bound (ms)", row => $"{1e3 * row.BoundS:f2}"));

    private static string Fading(Row row) =>
        row.Point.CoherenceS == 0 ? "new each block" : $"coherence {row.Point.CoherenceS} s";

    private static Row OptimumFor(Row row, Row[] rows) =>
        rows.First(other => other.Point == new Point(row.Point.CoherenceS, 0, Optimum));

    private sealed record Point(double CoherenceS, double StoreJ, string Algorithm);

    private sealed record Row(
        Point Point, Distribution Lengths, double CycleS, double? DeliveredPercent, double? BoundS);
}
