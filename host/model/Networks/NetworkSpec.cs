using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using Wpccn.Firmware;
using Wpccn.Scheduler;

namespace Wpccn.Model;

/// <summary>A network as files hold it, with gains in dB and null for a missing link.</summary>
public sealed record NetworkSpec : IValidatableObject
{
    /// <summary>The most sources that a file may hold.</summary>
    public const int MaxSources = 4096;

    /// <summary>The most relays that a file may hold.</summary>
    public const int MaxRelays = 128;

    /// <summary>The format's version; 1 if it is left out.</summary>
    [Range(1, 1), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Version { get; init; }

    /// <summary>The channel's width.</summary>
    [Range(1, 1e12)]
    public required double BandwidthHz { get; init; }

    /// <summary>The noise density.</summary>
    [Range(-250.0, 0)]
    public required double NoiseDbmPerHz { get; init; }

    /// <summary>The power transmitter's output.</summary>
    [Range(1e-6, 1e6)]
    public required double ApPowerW { get; init; }

    /// <summary>The most that a node may radiate.</summary>
    [Range(1e-12, 1e3)]
    public required double MaxPowerW { get; init; }

    /// <summary>The share of its input that a node harvests, unless it has its own.</summary>
    [Range(0.0, 1)]
    public required double Efficiency { get; init; }

    /// <summary>In the paper profile, the nodes' harvester, in place of that constant share.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public HarvesterSpec? Harvester { get; init; }

    /// <summary>The sources, S1 first.</summary>
    [MaxLength(MaxSources)]
    public required IReadOnlyList<SourceSpec> Sources { get; init; }

    /// <summary>The relays, R1 first.</summary>
    [MaxLength(MaxRelays)]
    public required IReadOnlyList<RelaySpec> Relays { get; init; }

    /// <summary>The real parts of the hardware profile; without it, the paper profile applies.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public HardwareSpec? Hardware { get; init; }

    /// <summary>A solver's schedule for this network, from <c>wpccn generate</c>. No solver reads it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ScheduleSpec? Label { get; init; }

    /// <summary>What a source's bits take on air if they are one payload, with its record's header.</summary>
    public static int BytesOf(SourceSpec source) =>
        source.Bits == 0 ? 0 : (source.Bits + 7) / 8 + RecordBuffer.HeaderLength;

    /// <summary>The share of its input that a node can spend, after its circuit has had its part.</summary>
    public double EfficiencyOf(NodeSpec node)
    {
        double inputW = ApPowerW * Decibel.ToGain(node.DownlinkDb);
        if (inputW == 0) return node.Efficiency ?? Efficiency;
        double gross = node.Efficiency ?? HarvesterOf(node)?.At(Decibel.ToDbm(inputW)) ?? Efficiency;
        return Hardware is null ? gross : Math.Max(0, gross - Hardware.CircuitW / inputW);
    }

    /// <summary>What a node can spend on its slot: half of its capacitor, since control frames need the rest.</summary>
    public double SpendableOf(NodeSpec node) => (node.CapacityJ ?? Hardware?.CapacityJ ?? 0) / 2;

    /// <summary>The same network in the linear form that solvers take.</summary>
    public Network ToNetwork()
    {
        var network = new Network(Sources.Count, Relays.Count)
        {
            SourceCount = Sources.Count,
            RelayCount = Relays.Count,
            BandwidthHz = BandwidthHz,
            NoiseW = BandwidthHz * Decibel.ToWatts(NoiseDbmPerHz),
            MaxPowerW = MaxPowerW,
        };
        int link = 0;
        foreach (var (i, source) in Sources.Index())
        {
            network.Bits[i] = source.Bits;
            network.FramingBits[i] = 8 * BytesOf(source) - source.Bits;
            foreach (double? db in source.RelayDb.Prepend(source.DirectDb))
            {
                network.SourceGain[link++] = Decibel.ToGain(db);
            }
        }
        foreach (var (j, relay) in Relays.Index()) network.RelayGain[j] = Decibel.ToGain(relay.UplinkDb);
        foreach (var (n, node) in Sources.Concat<NodeSpec>(Relays).Index())
        {
            network.HarvestW[n] = EfficiencyOf(node) * ApPowerW * Decibel.ToGain(node.DownlinkDb);
            network.SpendableJ[n] = SpendableOf(node);
            network.StoredJ[n] = node.StoredJ ?? 0;
            network.StoreJ[n] = node.StoreJ ?? node.CapacityJ ?? Hardware?.CapacityJ ?? 0;
            network.MeanHarvestW[n] = node.MeanHarvestW ?? 0;
            network.ReserveJ[n] = node.ReserveJ ?? 0;
        }
        return network;
    }

    /// <summary>A node's harvester; null if its efficiency is constant.</summary>
    internal HarvesterSpec? HarvesterOf(NodeSpec node) =>
        node.Efficiency is null ? node.Harvester ?? Hardware?.Harvester ?? Harvester : null;

    IEnumerable<ValidationResult> IValidatableObject.Validate(ValidationContext validationContext) =>
        Hardware is null && Sources.Concat<NodeSpec>(Relays).Any(node => node.CapacityJ is not null)
            ? [new("a node's capacityJ needs the hardware profile: add \"hardware\": {}")]
            : RowsOfWrongLength();

    private IEnumerable<ValidationResult> RowsOfWrongLength() =>
        from source in Sources.Index()
        where source.Item.RelayDb.Count != Relays.Count
        select new ValidationResult(
            $"needs one gain for each relay: {Relays.Count}, not {source.Item.RelayDb.Count}; null means no link",
            [$"{nameof(Sources)}[{source.Index}].{nameof(SourceSpec.RelayDb)}"]);
}
