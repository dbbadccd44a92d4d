using Wpccn.Hal;
using Wpccn.Medium;

namespace Wpccn.StandIns;

/// <summary>
/// The chip model's side of the medium. It works on the board's clock, and never ahead of what is known.
/// </summary>
internal sealed class Antenna : IRadio
{
    private readonly Esp32 _board;

    public Antenna(Esp32 board) => _board = board;

    /// <summary>Frames that have ended, and that the chip has not yet been asked about.</summary>
    public Deeds Arrivals { get; } = new();

    public RadioStatus Standby() => Do(new Deed { Kind = DeedKind.Standby });

    public RadioStatus Listen(int rateBps) => Do(new Deed { Kind = DeedKind.Listen, Amount = rateBps });

    public RadioStatus Transmit(RadioFrame frame)
    {
        var copy = new RadioFrame();
        Port.Copy(frame, copy);
        return Do(new Deed { Kind = DeedKind.Transmit, Frame = copy });
    }

    public void Sleep() => Do(new Deed { Kind = DeedKind.Sleep });

    public bool TryReceive(RadioFrame frame)
    {
        if (Arrivals.TakeDue(_board.Look()) is not { } arrival) return false;
        Port.Copy(arrival.Frame!, frame);
        _board.Processor.Act();
        return true;
    }

    private RadioStatus Do(Deed deed)
    {
        while (Arrivals.TakeDue(long.MaxValue) != null)
        {
        }
        _board.Do(deed);
        return RadioStatus.Ok;
    }
}
