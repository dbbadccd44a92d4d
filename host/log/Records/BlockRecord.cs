using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using Wpccn.Model;

namespace Wpccn.Emulator;

/// <summary>One line of a log. Counts cover this block alone, except for <see cref="QueuedBits"/>.</summary>
public sealed record BlockRecord
{
    /// <summary>The format's version.</summary>
    [Range(1, 1)]
    public int Version { get; init; } = 1;

    /// <summary>The block's place in the run, from 0.</summary>
    public required int Block { get; init; }

    /// <summary>Each source's request, and the gains as they were rather than as reported.</summary>
    public required NetworkSpec Network { get; init; }

    /// <summary>What the solver was given; null if the AP never got so far, or is outside the emulator.</summary>
    public required InputSpec? Input { get; init; }

    /// <summary>The beacon as decoded; null if none was sent.</summary>
    public required ScheduleSpec? Schedule { get; init; }

    /// <summary>What the sensors had to send.</summary>
    public required long OfferedBits { get; init; }

    /// <summary>What reached the AP's application.</summary>
    public required long DeliveredBits { get; init; }

    /// <summary>What was given up.</summary>
    public required long DroppedBits { get; init; }

    /// <summary>What waits at the sources after the block, and the AP does not have.</summary>
    public required long QueuedBits { get; init; }

    /// <summary>The block's time before its harvest: the charge, the control frames and the solve.</summary>
    public required double OverheadS { get; init; }

    /// <summary>The charge's part of the overhead.</summary>
    public double ChargeS { get; init; }

    /// <summary>When the block started, with its charge if it has one, in the cell's time.</summary>
    public double StartS { get; init; }

    /// <summary>The dropped bits by reason; null if there are none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, long>? Drops { get; init; }

    /// <summary>The delivered bits, by source.</summary>
    public IReadOnlyList<long> DeliveredBitsOf { get; init; } = [];

    /// <summary>What each node harvested, sources first.</summary>
    public IReadOnlyList<double> HarvestedJ { get; init; } = [];

    /// <summary>What each node spent.</summary>
    public IReadOnlyList<double> SpentJ { get; init; } = [];

    /// <summary>The cell's names and places, on the first line only.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public CellMap? Cell { get; init; }

    /// <summary>The time from the last block's end to this one's; null in a log of version 0.1.0.</summary>
    public double? CycleS { get; init; }

    /// <summary>The part of that before <see cref="StartS"/>, in which the AP rested or was off.</summary>
    public double RestS { get; init; }

    /// <summary>The part of the rest that the duty limit imposed: what took the cycle past the AP's period.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double HeldS { get; init; }

    /// <summary>The offered bits, by source.</summary>
    public IReadOnlyList<long> OfferedBitsOf { get; init; } = [];

    /// <summary>By source, how long each reading that arrived in this block had taken since its sensor.</summary>
    public IReadOnlyList<IReadOnlyList<double>> LatenciesS { get; init; } = [];

    /// <summary>The dropped bits by source's name and by reason; null if there are none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, IReadOnlyDictionary<string, long>>? DropsOf { get; init; }

    /// <summary>
    /// By name, why each source that needed a slot had none, and what a relay lacked that is to blame; null if all had.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, string>? Unserved { get; init; }

    /// <summary>What each node holds after the block; null if nodes keep nothing between blocks.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<double>? LeftJ { get; init; }

    /// <summary>What outages, bursts and strangers did, each with a count; null if nothing.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, long>? Faults { get; init; }

    /// <summary>Whether an ESP32's image planned it, with logarithms in single precision.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool SinglePrecision { get; init; }

    /// <summary>Whether the block had one pulse and a short beacon, and no round of reports.</summary>
    internal bool IsSteady => Input?.SteadyChargeUs is not null;

    /// <summary>The cycle, or as much of it as an older log tells.</summary>
    internal double WholeCycleS => CycleS ?? OverheadS + (Schedule?.TotalS ?? 0);

    /// <summary>Why a node had no slot; null if it had one or needed none.</summary>
    internal string? WhyUnserved(int node, string id)
    {
        if (CycleS is not null) return Unserved?.GetValueOrDefault(id);

        // An older log has only the AP's reasons, and the AP has none for a source that it did not hear.
        if (Schedule is null || node >= Schedule.RelayOf.Count || Schedule.RelayOf[node] is not null) return null;
        if (Schedule.Unserved?.GetValueOrDefault(id) is { } reason) return reason;
        if (Network.Sources[node].Bits > 0) return "report lost";
        return Input is { } input && input.Network.Sources.ElementAtOrDefault(node)?.DownlinkDb is null
            ? "not heard"
            : null;
    }
}

/// <summary>Who is in a cell and where.</summary>
public sealed record CellMap
{
    /// <summary>The sources and then the relays.</summary>
    public required IReadOnlyList<MappedNode> Nodes { get; init; }

    /// <summary>Where the power transmitter stands, if not at the AP.</summary>
    public Position? PowerTransmitter { get; init; }
}

/// <summary>A node of a <see cref="CellMap"/>.</summary>
public sealed record MappedNode
{
    /// <summary>Its name in schedules, such as "S1".</summary>
    public required string Id { get; init; }

    /// <summary>The user's label for it.</summary>
    public string? Name { get; init; }

    /// <summary>Where it stands; null on a measured channel.</summary>
    public Position? At { get; init; }
}
