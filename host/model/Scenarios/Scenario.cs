using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;

namespace Wpccn.Model;

/// <summary>A cell to emulate or study. Every field has a default, and together they are the paper's cell.</summary>
public sealed record Scenario
{
    private static readonly HardwareSpec UsualHardware = new();

    /// <summary>The format's version.</summary>
    [Range(1, 1)]
    public int Version { get; init; } = 1;

    /// <summary>What the scenario shows, for people.</summary>
    [MaxLength(2_000)]
    public string? Description { get; init; }

    /// <summary>How many blocks to run.</summary>
    [Range(1, int.MaxValue)]
    public int Blocks { get; init; } = 10;

    /// <summary>The solver's name.</summary>
    public string Algorithm { get; init => field = value.ToLowerInvariant(); } = "rstma-maxeh";

    /// <summary>The seed of every random draw.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The channel's width.</summary>
    [Range(1, 1e12)]
    public double BandwidthHz { get; init; } = 1e6;

    /// <summary>The noise density.</summary>
    [Range(-250.0, 0)]
    public double NoiseDbmPerHz { get; init; } = -90;

    /// <summary>The power transmitter's output.</summary>
    [Range(1e-6, 1e6)]
    public double ApPowerW { get; init; } = 4;

    /// <summary>The most that a node may radiate.</summary>
    [Range(1e-12, 1e3)]
    public double MaxPowerW { get; init; } = 0.01;

    /// <summary>The share of its input that a node harvests, unless it has its own.</summary>
    [Range(0.0, 1)]
    public double Efficiency { get; init; } = 0.5;

    /// <summary>In the paper profile, the nodes' harvester, in place of a constant efficiency.</summary>
    public HarvesterSpec? Harvester { get; init; }

    /// <summary>The size of a source's reading, unless it has its own.</summary>
    [Range(0, 25_600)]
    public int Bits { get; init; } = 50;

    /// <summary>The cell's time from one reading to the next. Without it, a source takes one in each block.</summary>
    [Range(1e-3, 86_400)]
    public double? PeriodS { get; init; }

    /// <summary>In the paper profile, the energy that a node may keep between blocks, unless it has its own.</summary>
    [Range(0.0, 1e3)]
    public double StoreJ { get; init; }

    /// <summary>Where nodes stand if they are not listed.</summary>
    public Layout Layout { get; init; } = new();

    /// <summary>The sources, in place of the layout's.</summary>
    [Length(1, 1024)]
    public IReadOnlyList<ScenarioNode>? Sources { get; init; }

    /// <summary>The relays, in place of the layout's.</summary>
    [MaxLength(64)]
    public IReadOnlyList<ScenarioNode>? Relays { get; init; }

    /// <summary>Path loss, shadowing and fading.</summary>
    public ChannelSpec Channel { get; init; } = new();

    /// <summary>Where the power transmitter stands, if not at the AP. The layout is then centred on it.</summary>
    public Position? PowerTransmitter { get; init; }

    /// <summary>The real parts of the hardware profile; without it, the paper profile applies.</summary>
    public HardwareSpec? Hardware { get => field ?? (Boards is null ? null : UsualHardware); init; }

    /// <summary>The boards whose images run, at their real speed. It implies the hardware profile.</summary>
    public BoardsSpec? Boards { get; init; }

    /// <summary>The firmware's settings.</summary>
    public ProtocolSpec Protocol { get; init; } = new();

    /// <summary>What goes wrong.</summary>
    public FaultSpec Faults { get; init; } = new();

    /// <summary>How many sources there are, listed or laid out.</summary>
    [JsonIgnore]
    public int SourceCount => Sources?.Count ?? Layout.Sources;

    /// <summary>How many relays there are, listed or laid out.</summary>
    [JsonIgnore]
    public int RelayCount => Relays?.Count ?? Layout.Relays;

    /// <summary>Whether a trace gives the gains, so that a downlink is what a node heard of the AP's frames.</summary>
    internal bool IsTraced { get; init; }

    /// <summary>A node's harvester, or null if its efficiency is constant. A node of the layout is null.</summary>
    internal HarvesterSpec? HarvesterOf(ScenarioNode? node) =>
        node?.Efficiency is null ? node?.Harvester ?? Hardware?.Harvester ?? Harvester : null;

    /// <summary>The harvester of each listed node that has one, and then the layout's.</summary>
    internal IEnumerable<HarvesterSpec> Curves() =>
        (Sources ?? []).Concat(Relays ?? []).Append(null).Select(HarvesterOf).OfType<HarvesterSpec>();
}
