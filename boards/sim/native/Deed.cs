using Wpccn.Hal;

namespace Wpccn.StandIns;

/// <summary>Something that a board has done at its own time, which may be ahead of the cell's.</summary>
internal sealed class Deed
{
    public DeedKind Kind;

    /// <summary>When, on the board's clock.</summary>
    public long AtUs;

    /// <summary>A rate to listen at, or a pulse's length.</summary>
    public int Amount;

    /// <summary>A pulse's start.</summary>
    public long StartUs;

    public RadioFrame? Frame;
    public string? Line;
    public Deed? Next;
}

internal enum DeedKind
{
    Standby,
    Listen,
    Transmit,
    Sleep,
    Pulse,
    CutPulse,
    Print,

    /// <summary>The other way round: a frame has reached the antenna.</summary>
    Arrive,
}

/// <summary>Deeds in the order of their times.</summary>
internal sealed class Deeds
{
    private Deed? _last;

    public Deed? First { get; private set; }

    /// <summary>The first one's time, or <c>long.MaxValue</c>.</summary>
    public long FirstUs => First == null ? long.MaxValue : First.AtUs;

    public void Add(Deed deed)
    {
        if (First == null) First = deed;
        else _last!.Next = deed;
        _last = deed;
    }

    /// <summary>Takes the first if it is due by then.</summary>
    public Deed? TakeDue(long nowUs)
    {
        if (First is not { } deed || deed.AtUs > nowUs) return null;
        First = deed.Next;
        return deed;
    }
}
