using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using Wpccn.Board;

namespace Wpccn.Settings;

/// <summary>A board's settings, as people write them. With every field left out, the board idles.</summary>
internal sealed class SettingsFile : Section<BoardSettings>, IValidatableObject
{
    /// <summary>The format's version.</summary>
    [Range(1, 1), JsonPropertyOrder(-1)]
    public int Version { get; init; } = 1;

    /// <summary>What every station of the cell must agree on.</summary>
    public AirSection Air { get; init; } = new();

    /// <summary>What an AP uses.</summary>
    public AccessPointSection AccessPoint { get; init; } = new();

    /// <summary>What a source or a relay uses.</summary>
    public NodeSection Node { get; init; } = new();

    /// <summary>How the power transmitter is keyed.</summary>
    public GateSection Gate { get; init; } = new();

    /// <summary>How the board reaches the rig.</summary>
    public RigSection Rig { get; init; } = new();

    /// <summary>How an AP reaches its gateway. Without it, readings leave by the console alone.</summary>
    public GatewaySection? Gateway { get; init; }

    internal static SettingsFile From(BoardSettings board)
    {
        var file = new SettingsFile { Rig = RigSection.From(board), Gateway = GatewaySection.From(board) };
        file.CopyFrom(board);
        file.Air.CopyFrom(board.Air);
        file.AccessPoint.CopyFrom(board.AccessPoint);
        file.Node.CopyFrom(board.Node);
        file.Gate.CopyFrom(board);
        return file;
    }

    internal BoardSettings ToBoard()
    {
        var board = new BoardSettings();
        CopyTo(board);
        Air.CopyTo(board.Air);
        AccessPoint.CopyTo(board.AccessPoint);
        Node.CopyTo(board.Node);
        Gate.CopyTo(board);
        Rig.CopyTo(board);
        Gateway?.CopyTo(board);
        board.Node.IsRelay = board.Role == Role.Relay;
        return board;
    }

    // The board's own decoder has the last word, so the two cannot disagree.
    IEnumerable<ValidationResult> IValidatableObject.Validate(ValidationContext validationContext)
    {
        byte[] stored = SettingsConverter.ToStored(ToBoard());
        if (SettingsConverter.Decode(stored, out _) is { } fault) yield return new(fault);
    }
}

/// <summary>The pin that keys the power transmitter.</summary>
internal sealed class GateSection() : Section<BoardSettings>(nameof(SettingsFile.Gate));
