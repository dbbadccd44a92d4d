using System.ComponentModel.DataAnnotations;

namespace Wpccn.Model;

/// <summary>The boards of a cell. Each runs the image that would be flashed, at its real speed.</summary>
public sealed record BoardsSpec : IValidatableObject
{
    /// <summary>The AP's board.</summary>
    public BoardKind AccessPoint { get; init; } = BoardKind.HeltecV3;

    /// <summary>
    /// The nodes' board, on which they are powered by USB and imitate a harvester; or batteryFree, for the hardware
    /// profile's own node, whose processor is native and quick.
    /// </summary>
    public BoardKind Nodes { get; init; } = BoardKind.BatteryFree;

    /// <summary>How long a turn of an empty loop takes on those boards. ESP32 users report 6 to 19.</summary>
    [Range(1.0, 100)]
    public double TurnUs { get; init; } = 19;

    /// <summary>The data radios' carrier.</summary>
    [Range(150_000_000, 960_000_000)]
    public int FrequencyHz { get; init; } = 915_000_000;

    /// <inheritdoc/>
    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (AccessPoint == BoardKind.BatteryFree) yield return new("an AP needs a board", [nameof(AccessPoint)]);
    }
}

/// <summary>What a station is built on.</summary>
public enum BoardKind
{
    /// <summary>The hardware profile's own node, which lives on its harvester.</summary>
    BatteryFree,

    /// <summary>A Heltec WiFi LoRa 32 V3.</summary>
    HeltecV3,

    /// <summary>A LilyGO T3-S3.</summary>
    LilygoT3S3,

    /// <summary>A LilyGO T-Beam with an SX1262.</summary>
    LilygoTBeam,
}
