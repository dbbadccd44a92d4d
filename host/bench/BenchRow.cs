using System.Text.Json.Serialization;
using Wpccn.Nano;

namespace Wpccn.Bench;

/// <summary>One workload on one sample of networks, as <c>wpccn bench --json</c> prints it.</summary>
internal sealed record BenchRow
{
    /// <summary>The solver, or the name of some other workload.</summary>
    public required string Algorithm { get; init; }

    /// <summary>"paper" or "hardware".</summary>
    public required string Profile { get; init; }

    public required int Sources { get; init; }

    public required int Relays { get; init; }

    public required double NoiseDbmPerHz { get; init; }

    public required double MaxPowerW { get; init; }

    public required int Networks { get; init; }

    /// <summary>What each node may keep between blocks.</summary>
    public double StoreJ { get; init; }

    /// <summary>Turns of an empty loop on nanoCLR; null on the host.</summary>
    public double? MeanTurns { get; init; }

    public double? WorstTurns { get; init; }

    /// <summary>The mean time on the runtime that was measured; 0 in a profile.</summary>
    public double MeanUs { get; init; }

    /// <summary>The literal version's mean time over this one's, in the same run; null if it had none.</summary>
    public double? SpeedUp { get; init; }

    /// <summary>What a solve charges against its budget; null if it takes none.</summary>
    public double? MeanWork { get; init; }

    /// <summary>For a block with a key, what its frames' tags add on air at the control rate.</summary>
    public double? TagAirtimeUs { get; init; }

    /// <summary>How far the schedule is above the optimum; null if there is none, or no optimum is known.</summary>
    public double? MeanGapPercent { get; init; }

    public double? WorstGapPercent { get; init; }

    /// <summary>In a profile, each method's own share of the mean turns, the largest first.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public OrderedDictionary<string, double>? TurnsByMethod { get; init; }

    /// <summary>A row with no figures yet.</summary>
    public static BenchRow Of(Row row, int networks) => new()
    {
        Algorithm = row.Workload.Name,
        Profile = row.Sample.Profile,
        Sources = row.Sample.Sources,
        Relays = row.Sample.Relays,
        NoiseDbmPerHz = row.Sample.NoiseDbmPerHz,
        MaxPowerW = row.Sample.MaxPowerUw / 1e6,
        Networks = networks,
        StoreJ = row.Sample.StoreJ,
    };

    /// <summary>A row whose turns are counted, not timed.</summary>
    public static BenchRow Counted(Row row)
    {
        TurnProfile profile = row.Count(row.Sample.Count);
        return Of(row, row.Sample.Count) with
        {
            MeanTurns = Math.Round(profile.Turns),
            TurnsByMethod = new(profile.ByMethod.OrderByDescending(method => method.Value)
                .Select(method => KeyValuePair.Create(method.Key, Math.Round(method.Value, 1)))),
        };
    }
}
