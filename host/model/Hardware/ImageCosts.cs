namespace Wpccn.Model;

/// <summary>
/// The most turns that the SX1262 images take for each piece of their work, as the emulator counts them.
/// </summary>
internal static class ImageCosts
{
    /// <summary>
    /// The quickest turn of an empty loop that users report; the slowest is 19 µs. On a board quicker than this, the
    /// native calls and the chip set the pace.
    /// </summary>
    public const double QuickestTurnUs = 6;

    /// <summary>A node's pass through its loop, by which a time stamp can be late.</summary>
    public const int Poll = 110;

    /// <summary>By how much a frame or a pulse can miss its time.</summary>
    public const int Aim = 40;

    /// <summary>Taking a frame or loading one, apart from its bytes.</summary>
    public const int Frame = 440;

    /// <summary>Waking the radio, apart from the chip's own time.</summary>
    public const int Wake = 600;

    /// <summary>One unit of the solver's budget, with its share of the deferral and the rounding.</summary>
    public const double WorkUnit = 1.5;

    /// <summary>The AP sets the time, so only its aim and the nodes' time stamps matter.</summary>
    public static int Jitter(BoardKind nodes) => nodes == BoardKind.BatteryFree ? Aim : Aim + Poll;

    /// <summary>Each byte of a frame that is taken or written. A beacon of many entries sets this.</summary>
    public static double Byte(bool tagged) => tagged ? 7.5 : 3.4;

    /// <summary>From the last report to a sealed beacon, with a solve that its budget seldom cuts short.</summary>
    public static int Plan(int sources, int relays) =>
        3_000 + 1_000 * (sources + relays) + 150 * sources * (relays + 1);
}
