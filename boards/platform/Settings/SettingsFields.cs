using Wpccn.Firmware;
using Wpccn.Scheduler;

namespace Wpccn.Board;

/// <summary>The stored fields: the untagged ones of each class in turn, and then the tagged ones.</summary>
public static class SettingsFields
{
    /// <summary>The length of a network key.</summary>
    public const int KeyBytes = SipHash.KeyLength;

    // Each class has its own tags, so an element names its class by one of these numbers.
    private const int BoardSection = 0;
    private const int AirSection = 1;
    private const int AccessPointSection = 2;
    private const int NodeSection = 3;

    /// <summary>Reads or writes what an AP needs to run a cell. Nothing may follow it.</summary>
    /// <remarks>A tag that is not known is a fault here: the rig must not judge another AP than it asked for.</remarks>
    public static void Cell(Codec codec, AirSettings air, AccessPointSettings ap) =>
        codec.Require(Walk(codec, null, air, ap).UnknownCount == 0);

    /// <summary>Whether <see cref="Cell"/> writes only what a board of version 1 reads.</summary>
    public static bool IsVersion1(AirSettings air, AccessPointSettings ap)
    {
        var codec = new Codec(StoredSettings.MaxBytes);
        codec.StartWriting();
        return !Walk(codec, null, air, ap).HasTagged && ap.Algorithm <= Algorithm.Sweep;
    }

    internal static StoredWalk Board(Codec codec, BoardSettings board)
    {
        StoredWalk walk = Walk(codec, board, board.Air, board.AccessPoint);
        board.Node.IsRelay = board.Role == Role.Relay;
        return walk;
    }

    private static StoredWalk Walk(Codec codec, BoardSettings? board, AirSettings air, AccessPointSettings ap)
    {
        var walk = new StoredWalk(codec);
        Declare(walk, board, air, ap);
        walk.StartTagged(codec.IsWriting ? TaggedDefaults() : null);
        Declare(walk, board, air, ap);
        walk.EndTagged();
        return walk;
    }

    private static Codec TaggedDefaults()
    {
        var codec = new Codec(StoredSettings.MaxBytes);
        codec.StartWriting();
        var walk = new StoredWalk(codec);
        walk.StartTagged(null);
        var defaults = new BoardSettings();
        Declare(walk, defaults, defaults.Air, defaults.AccessPoint);
        return codec;
    }

    private static void Declare(StoredWalk walk, BoardSettings? board, AirSettings air, AccessPointSettings ap)
    {
        board?.Declare(walk.In(BoardSection));
        air.Declare(walk.In(AirSection));
        ap.Declare(walk.In(AccessPointSection));
        board?.Node.Declare(walk.In(NodeSection));
    }
}
