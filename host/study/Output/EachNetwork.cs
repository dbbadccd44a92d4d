using Wpccn.Model;

namespace Wpccn.Study;

/// <summary>The table with one row for each network and contender of a study.</summary>
internal static class EachNetwork
{
    private const int Version = 1;

    private static readonly string[] Header =
    [
        "parameter", "value", "sources", "relays", "noiseDbmPerHz", "maxPowerW", "network", "algorithm", "status",
        "totalS", "harvestS", "gapPercent", "deliveredPercent", "relayOf", "solveS", "version",
    ];

    public static void Write(string path, IEnumerable<ComparisonResult> results) => CsvOutput.Write(
        path,
        Header,
        from result in results
        from row in result.Rows
        from network in row.Outcomes.Index()
        let outcome = network.Item
        select new object?[]
        {
            result.Comparison.Parameter, row.Value, row.Cell.SourceCount, row.Cell.RelayCount, row.Cell.NoiseDbmPerHz,
            row.Cell.MaxPowerW, network.Index + 1, row.Algorithm,
            ScheduleSpec.StatusName(outcome.Status, outcome.LeavesSourceOut),
            outcome.TotalS, outcome.HarvestS, outcome.GapPercent, outcome.DeliveredPercent,
            string.Join(' ', outcome.RelayOf!.Select(option => option < 0 ? "NaN" : $"{option}")),

            // A time from one solve is mostly noise, and would make the file differ from run to run.
            result.Comparison.Repeats > 1 ? outcome.SolveS : null, Version,
        });
}
