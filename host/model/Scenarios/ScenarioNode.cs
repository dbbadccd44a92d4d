using System.ComponentModel.DataAnnotations;

namespace Wpccn.Model;

/// <summary>A source or relay of a scenario.</summary>
public sealed record ScenarioNode : Position
{
    /// <summary>A label for people.</summary>
    [MaxLength(100)]
    public string? Name { get; init; }

    /// <summary>The size of this source's reading.</summary>
    [Range(0, 25_600)]
    public int? Bits { get; init; }

    /// <summary>The cell's time from one of this source's readings to the next.</summary>
    [Range(1e-3, 86_400)]
    public double? PeriodS { get; init; }

    /// <summary>This node's constant efficiency.</summary>
    [Range(0.0, 1)]
    public double? Efficiency { get; init; }

    /// <summary>What this node may keep between blocks, in the paper profile.</summary>
    [Range(0.0, 1e3)]
    public double? StoreJ { get; init; }

    /// <summary>What an obstacle takes from the data path between this node and the AP, both ways.</summary>
    [Range(0.0, 200)]
    public double ObstructionDb { get; init; }

    /// <summary>This node's harvester, in place of the cell's.</summary>
    public HarvesterSpec? Harvester { get; init; }

    /// <summary>What this node's capacitor holds, in the hardware profile.</summary>
    [Range(0.0, 1)]
    public double? CapacityJ { get; init; }

    /// <summary>What this node draws all the time, in the hardware profile.</summary>
    [Range(0.0, 1)]
    public double? CircuitW { get; init; }

    /// <summary>How much too high this node's radio reads signal strength, in the hardware profile.</summary>
    [Range(-30.0, 30)]
    public double RssiOffsetDb { get; init; }

    /// <summary>How much of that offset its settings correct.</summary>
    [Range(-30.0, 30)]
    public double RssiCorrectionDb { get; init; }
}
