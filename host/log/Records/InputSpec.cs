using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using Wpccn.Firmware;
using Wpccn.Model;
using Wpccn.Solvers;

namespace Wpccn.Emulator;

/// <summary>Exactly what an AP planned a block from, so that <see cref="Wire"/> can plan it again.</summary>
public sealed record InputSpec : IValidatableObject
{
    private const double EnergyStepJ = 1e-6 * ReportFrame.EnergyStepUj;

    /// <summary>The solver's name.</summary>
    public required string Algorithm { get; init; }

    /// <summary>The solver's budget; null for none.</summary>
    [Range(0, int.MaxValue)]
    public int? Budget { get; init; }

    /// <summary>The longest harvest and slots together.</summary>
    [Range(1, SettingsCheck.LongestUs)]
    public int LongestBlockUs { get; init; } = new AccessPointSettings().LongestBlockUs;

    /// <summary>The channel as reported, in the frames' steps.</summary>
    public required NetworkSpec Network { get; init; }

    /// <summary>By source, the bytes that its bits take on air with their records' headers.</summary>
    public required IReadOnlyList<int> Bytes { get; init; }

    /// <summary>
    /// By source, for how many blocks in a row it has asked in vain. While a capacitor is too small for all, how far it
    /// is behind the best-served source instead, out of 255.
    /// </summary>
    public required IReadOnlyList<int> Waited { get; init; }

    /// <summary>The settings that shape the gaps between slots.</summary>
    public required AirSpec Air { get; init; }

    /// <summary>The radio, in the hardware profile.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public RadioSpec? Radio { get; init; }

    /// <summary>By node, sources first, the most that it can spend on its slot, in the hardware profile.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<double>? SpendableJ { get; init; }

    /// <summary>What the duty limit left for the harvest; null without one.</summary>
    [Range(0, int.MaxValue), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? LongestHarvestUs { get; init; }

    /// <summary>
    /// For a steady block, what its one pulse lasts beyond the solver's harvest; null for a full block.
    /// </summary>
    [Range(0, SettingsCheck.LongestUs), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? SteadyChargeUs { get; init; }

    /// <summary>Whether it says what the nodes held.</summary>
    internal bool HasStores =>
        Network.Sources.Concat<NodeSpec>(Network.Relays).Any(node => (node.StoredJ ?? node.StoreJ) is not null);

    /// <inheritdoc/>
    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        int sources = Network.Sources.Count, nodes = sources + Network.Relays.Count;
        if (Bytes.Count != sources || Bytes.Zip(Network.Sources).Any(pair => 8L * pair.First < pair.Second.Bits))
        {
            yield return new("expected for each source a length that holds its bits", [nameof(Bytes)]);
        }
        if (Waited.Count != sources) yield return new("expected one count for each source", [nameof(Waited)]);
        if ((Air.Steady && Radio is null) || (SteadyChargeUs is not null && !Air.Steady))
        {
            yield return new("a steady block needs a radio, and air.steady", [nameof(SteadyChargeUs)]);
        }
        if (Radio is not null && SpendableJ?.Count != nodes)
        {
            yield return new("expected one energy for each node", [nameof(SpendableJ)]);
        }
    }

    /// <summary>The bytes that the AP books for a source's slot, with the room for a report that it carries.</summary>
    internal int BookedBytesOf(int source) =>
        source < Bytes.Count ? Bytes[source] + (Air.Steady ? CarriedReport.MostLength : 0) : 0;

    internal static InputSpec From(BlockInput input, string algorithm)
    {
        AccessPointSettings settings = input.Settings;
        int[] relayNodes = [.. Enumerable.Range(settings.MaxSources, input.RelayCount)];
        int[] sourceNodes = [.. Enumerable.Range(0, input.SourceCount)];
        return new InputSpec
        {
            Algorithm = algorithm,
            Budget = input.Budget == int.MaxValue ? null : input.Budget,
            LongestBlockUs = settings.LongestBlockUs,
            LongestHarvestUs = input.LongestHarvestUs == int.MaxValue ? null : input.LongestHarvestUs,
            SteadyChargeUs = input.IsSteady ? input.ChargeUs : null,
            Network = new NetworkSpec
            {
                BandwidthHz = settings.BandwidthHz,
                NoiseDbmPerHz = settings.NoiseCentiDbmPerHz / 100.0,
                ApPowerW = input.Air.ApPowerW,
                MaxPowerW = Decibel.ToWatts(settings.MaxPowerCentiDbm / 100.0),
                Efficiency = 1,
                Sources = Array.ConvertAll(sourceNodes, i => new SourceSpec
                {
                    Bits = input.Bits[i],
                    DownlinkDb = Db(input.DownlinkCentiDb[i]),
                    DirectDb = Db(input.GainCentiDb[i]),
                    RelayDb = Array.ConvertAll(
                        relayNodes, node => Db(input.GainCentiDb[input.RowOf(node - settings.MaxSources) + i])),
                    Efficiency = Efficiency(i),
                    StoredJ = Kept(input.StoredJ, i),
                    StoreJ = Kept(input.StoreJ, i),
                    MeanHarvestW = Kept(input.MeanHarvestW, i),
                }),
                Relays = Array.ConvertAll(relayNodes, node => new RelaySpec
                {
                    DownlinkDb = Db(input.DownlinkCentiDb[node]),
                    UplinkDb = Db(input.GainCentiDb[node]),
                    Efficiency = Efficiency(node),
                    StoredJ = Kept(input.StoredJ, node),
                    StoreJ = Kept(input.StoreJ, node),
                    MeanHarvestW = Kept(input.MeanHarvestW, node),
                }),
            },
            Bytes = input.Bytes[..input.SourceCount],
            Waited = Array.ConvertAll(sourceNodes, i => (int)input.Waited[i]),
            Air = AirSpec.From(input.Air),
            Radio = input.Profile.Hardware is { } radio ? RadioSpec.From(radio) : null,
            SpendableJ = !input.Profile.HasCapacitors
                ? null
                : [.. sourceNodes.Concat(relayNodes).Select(
                    node => Math.Round(input.Spendable[node] * EnergyStepJ, 6))],
        };

        double Efficiency(int node) => (double)input.Efficiency[node] / ReportFrame.FullEfficiency;
        double? Kept(double[] values, int node) => input.KeepsEnergy ? values[node] : null;
        static double? Db(int centiDb) => centiDb == CentiDb.NoLink ? null : centiDb / 100.0;
    }

    /// <summary>The firmware's form, with every number rounded to the safe side of its step.</summary>
    internal BlockInput ToBlockInput()
    {
        int sources = Network.Sources.Count, relays = Network.Relays.Count;
        ApLimits.RequireCapacity(sources, relays);
        var settings = new AccessPointSettings
        {
            MaxSources = sources,
            MaxRelays = relays,
            Algorithm = SolverCatalog.DeviceAlgorithm(Algorithm) ?? default,
            BandwidthHz = Network.BandwidthHz,
            NoiseCentiDbmPerHz = Decibel.CeilingToCenti(Network.NoiseDbmPerHz),
            MaxPowerCentiDbm = Decibel.FloorToCenti(Decibel.ToDbm(Network.MaxPowerW)),
            LongestBlockUs = LongestBlockUs,
            Hardware = Radio?.ToProfile(),
        };
        bool keepsEnergy = HasStores;
        var input = new BlockInput(Air.ToSettings(Network.ApPowerW), settings, settings.Hardware, keepsEnergy)
        {
            SourceCount = sources,
            RelayCount = relays,
            Budget = Budget ?? int.MaxValue,
            LongestHarvestUs = LongestHarvestUs ?? int.MaxValue,
            IsSteady = SteadyChargeUs is not null,
            ChargeUs = SteadyChargeUs ?? 0,
        };
        foreach (var (i, source) in Network.Sources.Index())
        {
            SetNode(i, source, source.DirectDb);
            (input.Bits[i], input.Bytes[i], input.Waited[i]) =
                (source.Bits, Bytes[i], byte.CreateSaturating(Waited[i]));
            for (int j = 0; j < relays; j++) input.GainCentiDb[input.RowOf(j) + i] = Centi(source.RelayDb[j]);
        }
        foreach (var (j, relay) in Network.Relays.Index()) SetNode(sources + j, relay, relay.UplinkDb);
        return input;

        void SetNode(int node, NodeSpec spec, double? uplinkDb)
        {
            input.DownlinkCentiDb[node] = Centi(spec.DownlinkDb);
            input.GainCentiDb[node] = Centi(uplinkDb);
            input.Efficiency[node] = Steps(Network.EfficiencyOf(spec) * ReportFrame.FullEfficiency);
            input.Spendable[node] = Steps((SpendableJ?.ElementAtOrDefault(node) ?? 0) / EnergyStepJ);
            if (!keepsEnergy) return;
            (input.StoredJ[node], input.StoreJ[node], input.MeanHarvestW[node]) =
                (spec.StoredJ ?? 0, spec.StoreJ ?? spec.StoredJ ?? 0, spec.MeanHarvestW ?? 0);
        }

        static ushort Steps(double steps) => ushort.CreateSaturating(steps + 1e-7);
        static short Centi(double? db) =>
            short.CreateSaturating(db is { } value ? Decibel.FloorToCenti(value) : CentiDb.NoLink);
    }
}
