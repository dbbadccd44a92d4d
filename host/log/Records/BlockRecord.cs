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

    /// <summary>When the block started, in the cell's time.</summary>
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
