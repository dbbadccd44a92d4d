using System.ComponentModel.DataAnnotations;
using Wpccn.Firmware;

namespace Wpccn.Model;

/// <summary>The firmware's settings in an emulated cell.</summary>
public sealed record ProtocolSpec : IValidatableObject
{
    /// <summary>The longest harvest and slots together. Beyond it the costliest sources are deferred.</summary>
    [Range(1e-6, 2_000)]
    public double LongestBlockS { get; init; } = 10;

    /// <summary>The time between the last report and the beacon. With boards it is derived, if left out.</summary>
    [Range(0.0, 600)]
    public double SolveWindowS { get => GivenSolveWindowS ?? 0.001; init => GivenSolveWindowS = value; }

    /// <summary>What one unit of the solver's work takes. With 0 it has no budget and takes no virtual time.</summary>
    [Range(0, 1_000_000)]
    public int WorkUnitNs { get; init; }

    /// <summary>For how many more blocks a report stands in for one that was lost.</summary>
    [Range(0, 8)]
    public int ReportLifeBlocks { get; init; }

    /// <summary>What the AP takes off every reported gain before it plans, to allow for the reports' errors.</summary>
    [Range(0.0, 30)]
    public double MarginDb { get; init; }

    /// <summary>For how many blocks' demand a source's queue has room.</summary>
    [Range(1, 500)]
    public int QueueBlocks { get; init; } = 64;

    /// <summary>How many sources have a report slot from the start; the rest must join. By default, all.</summary>
    [Range(0, Address.MaxSources)]
    public int? KnownSources { get; init; }

    /// <summary>How many relays have a report slot from the start. By default, all.</summary>
    [Range(0, Address.MaxRelays)]
    public int? KnownRelays { get; init; }

    /// <summary>The network key, as 32 hexadecimal digits. Without one, frames carry no tag.</summary>
    public string? Key { get; init; }

    /// <summary>The version of the frames: 1, or 2 if it is asked for here or another key needs it.</summary>
    [Range(1, Framer.LatestVersion)]
    public int? Version { get; init; }

    /// <summary>What tells the cell's frames from a neighbour's. It implies version 2.</summary>
    [Range(0, 255)]
    public int CellId { get; init; }

    /// <summary>Whether the AP leaves out the round of reports while it can. It implies version 2.</summary>
    public bool Steady { get; init; }

    /// <summary>The largest share of any window for which the power transmitter may be on.</summary>
    [Range(1e-4, 1)]
    public double MaxDuty { get; init; } = 1;

    /// <summary>That window's length.</summary>
    [Range(0.1, 2_000)]
    public double DutyWindowS { get; init; } = 60;

    internal double? GivenSolveWindowS { get; private init; }

    /// <inheritdoc/>
    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (Key is not null && (Key.Length != 32 || !Key.All(char.IsAsciiHexDigit)))
        {
            yield return new("expected 32 hexadecimal digits", [nameof(Key)]);
        }
    }
}
