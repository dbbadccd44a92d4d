using System.ComponentModel.DataAnnotations;

namespace Wpccn.Model;

/// <summary>What goes wrong in an emulated cell. By default, nothing.</summary>
public sealed record FaultSpec
{
    /// <summary>The chance that a listener misses a frame.</summary>
    [Range(0.0, 1)]
    public double Loss { get; init; }

    /// <summary>The chance that a frame arrives with a bit flipped. With a key it gets past the radio's CRC.</summary>
    [Range(0.0, 1)]
    public double Corruption { get; init; }

    /// <summary>The chance that a frame arrives twice.</summary>
    [Range(0.0, 1)]
    public double Repetition { get; init; }

    /// <summary>The chance that a frame is held back until the listener's next one.</summary>
    [Range(0.0, 1)]
    public double Lateness { get; init; }

    /// <summary>The chance that a relay restarts on a data frame, before it can forward it.</summary>
    [Range(0.0, 1)]
    public double RelayDeath { get; init; }

    /// <summary>The chance per block that some node restarts, at any step.</summary>
    [Range(0.0, 1)]
    public double NodeRestart { get; init; }

    /// <summary>The chance per block that the AP restarts, at any step.</summary>
    [Range(0.0, 1)]
    public double ApRestart { get; init; }

    /// <summary>The chance per block that every gain moves, by 3 dB RMS, between the reports and the harvest.</summary>
    [Range(0.0, 1)]
    public double ChannelChange { get; init; }

    /// <summary>The chance per block that the solve misses the beacon's deadline.</summary>
    [Range(0.0, 1)]
    public double Overrun { get; init; }

    /// <summary>Starts the clocks and all counters just short of wrapping.</summary>
    public bool NearWrap { get; init; }

    /// <summary>Spells in which a station fades or falls silent.</summary>
    [MaxLength(10_000)]
    public IReadOnlyList<Outage> Outages { get; init; } = [];

    /// <summary>Spells in which the whole cell loses frames.</summary>
    public BurstSpec? Bursts { get; init; }

    /// <summary>Nodes, such as "S2", beside which stands a second one with the same number.</summary>
    [MaxLength(16)]
    public IReadOnlyList<string> Twins { get; init; } = [];

    /// <summary>Another cell on the same channel.</summary>
    public NeighbourSpec? Neighbour { get; init; }
}

/// <summary>A spell in which all of one station's links are weak or gone, or the AP is off.</summary>
public sealed record Outage : IValidatableObject
{
    /// <summary>The station, such as "S1", "R2" or "AP".</summary>
    public required string Node { get; init; }

    /// <summary>The first block, from 0.</summary>
    [Range(0, int.MaxValue)]
    public int FromBlock { get; init; }

    /// <summary>How long it lasts; by default, to the end.</summary>
    [Range(1, int.MaxValue)]
    public int? Blocks { get; init; }

    /// <summary>What each link loses; by default, everything.</summary>
    [Range(0.0, 200)]
    public double? FadeDb { get; init; }

    /// <summary>In place of a fade: for how long the AP is switched off before that block.</summary>
    [Range(0.0, 1e6)]
    public double? OffS { get; init; }

    internal bool IsOfAp => Node.Equals("AP", StringComparison.OrdinalIgnoreCase);

    /// <inheritdoc/>
    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (OffS is not null && (!IsOfAp || Blocks is not null || FadeDb is not null))
        {
            yield return new("is for the node \"AP\" only, and goes with neither blocks nor fadeDb", [nameof(OffS)]);
        }
    }
}
