using System.Text.Json.Serialization;
using Wpccn.Model;

namespace Wpccn.Emulator;

/// <summary>One node over a whole run. A relay has no bits of its own, so the nodes add up to the cell.</summary>
public sealed class NodeTotals
{
    internal NodeTotals(string id, MappedNode? mapped, int relays)
    {
        (Id, Name, At) = (id, mapped?.Name, mapped?.At);
        Routes = new int[1 + relays];
    }

    /// <summary>Its name in schedules, such as "S1".</summary>
    public string Id { get; }

    /// <summary>The user's label for it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Name { get; }

    /// <summary>Where it stands.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Position? At { get; }

    /// <summary>What its sensor had to send; null if the log does not say.</summary>
    public long? OfferedBits { get; internal set; } = 0;

    /// <summary>What of that reached the AP's application.</summary>
    public long DeliveredBits { get; internal set; }

    /// <summary>What it gave up; null if the log does not say.</summary>
    public long? DroppedBits => OfferedBits is null ? null : Drops.Values.Sum();

    /// <summary>Those bits by reason.</summary>
    public SortedDictionary<string, long> Drops { get; } = new(StringComparer.Ordinal);

    /// <summary>
    /// In how many blocks with a beacon a source needed a slot and had none, or a relay was to blame, by reason.
    /// </summary>
    public SortedDictionary<string, int> Unserved { get; } = new(StringComparer.Ordinal);

    /// <summary>Of a relay, the sources' bits that arrived through it.</summary>
    public long ForwardedBits { get; internal set; }

    /// <summary>The longest that one of its readings took; null if none is known to have arrived.</summary>
    public double? WorstLatencyS { get; internal set; }

    /// <summary>In how many blocks it sent to the AP, and then to each relay.</summary>
    public IReadOnlyList<int> SlotsTo => Routes;

    /// <summary>All that its harvester made.</summary>
    public double HarvestedJ { get; internal set; }

    /// <summary>All that it spent.</summary>
    public double SpentJ { get; internal set; }

    /// <summary>The least that it held at the end of a block; null if it keeps nothing between blocks.</summary>
    public double? LeastStoredJ { get; internal set; }

    internal int[] Routes { get; }
}
