using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;

namespace Wpccn.Model;

/// <summary>What sources and relays have in common in a network file: their supply.</summary>
public abstract record NodeSpec
{
    /// <summary>Metres east of the AP. No solver of ours reads it.</summary>
    [JsonPropertyName("xM"), JsonPropertyOrder(2), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? XM { get; init; }

    /// <summary>Metres north of the AP. No solver of ours reads it.</summary>
    [JsonPropertyName("yM"), JsonPropertyOrder(2), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? YM { get; init; }

    /// <summary>The gain from the power transmitter.</summary>
    [Gain, JsonPropertyOrder(-1)]
    public required double? DownlinkDb { get; init; }

    /// <summary>Overrides the network's efficiency, and any harvester.</summary>
    [Range(0.0, 1), JsonPropertyOrder(1), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Efficiency { get; init; }

    /// <summary>Overrides the network's efficiency or harvester, and the hardware's.</summary>
    [JsonPropertyOrder(1), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public HarvesterSpec? Harvester { get; init; }

    /// <summary>Overrides the hardware's capacitor.</summary>
    [Range(0.0, 1), JsonPropertyOrder(1), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? CapacityJ { get; init; }

    /// <summary>What it holds before the harvest; nothing if left out.</summary>
    [Range(0.0, 1e3), JsonPropertyOrder(2), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? StoredJ { get; init; }

    /// <summary>The most that it keeps between blocks; if left out, nothing, or the hardware's capacitor.</summary>
    [Range(0.0, 1e3), JsonPropertyOrder(2), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? StoreJ { get; init; }

    /// <summary>What it harvested in past blocks, on average; if left out, what it harvests now.</summary>
    [Range(0.0, 1e12), JsonPropertyOrder(2), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? MeanHarvestW { get; init; }

    /// <summary>In the hardware profile, what it should still hold when the block ends; nothing if left out.</summary>
    [Range(0.0, 1), JsonPropertyOrder(2), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? ReserveJ { get; init; }
}

/// <summary>A source in a network file.</summary>
public sealed record SourceSpec : NodeSpec
{
    /// <summary>What it has to send.</summary>
    [Range(0, 1_000_000_000), JsonPropertyOrder(-2)]
    public required int Bits { get; init; }

    /// <summary>The gain to the AP.</summary>
    [Gain]
    public required double? DirectDb { get; init; }

    /// <summary>The gain to each relay.</summary>
    [Gain]
    public required IReadOnlyList<double?> RelayDb { get; init; }
}

/// <summary>A relay in a network file.</summary>
public sealed record RelaySpec : NodeSpec
{
    /// <summary>The gain to the AP.</summary>
    [Gain]
    public required double? UplinkDb { get; init; }
}
