using Wpccn.Emulator;
using Wpccn.Firmware;

namespace Wpccn.Tests.Emulator;

/// <summary>An application that stands between an AP and the emulator's books, to watch or to refuse.</summary>
internal sealed class Stand(IApplication books) : ISelectiveApplication
{
    public bool IsReady { get; set; } = true;

    /// <summary>The source whose payloads are refused, or 0.</summary>
    public int Refused { get; set; }

    /// <summary>Gets the source and the stream of each payload that is taken.</summary>
    public Action<int, int>? Sees { get; init; }

    public static EmulationOptions Before(Func<IApplication, Stand> stand) => new()
    {
        AccessPoint = board => new AccessPoint(
            board.Setup.Air, board.Setup.Ap, board.Boot, board.Clock, board.Radio, board.Power,
            stand(board.Application)),
    };

    public bool TryDeliver(int source, int stream, int sequence, byte[] buffer, int offset, int bits)
    {
        if (source == Refused) return false;
        Sees?.Invoke(source, stream);
        books.Deliver(source, stream, sequence, buffer, offset, bits);
        return true;
    }

    public void Deliver(int source, int stream, int sequence, byte[] buffer, int offset, int bits) =>
        Assert.Fail("An AP asks an application that can refuse.");

    public void BlockEnded(int block) => books.BlockEnded(block);
}
