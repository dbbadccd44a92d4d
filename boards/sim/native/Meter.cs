using System;

namespace Wpccn.StandIns;

/// <summary>Where the counted code of an image books its work.</summary>
public static class Meter
{
    /// <summary>Thousandths of a turn since the board last charged them to its clock.</summary>
    [ThreadStatic]
    internal static long MilliTurns;

    /// <summary>Called as each basic block starts.</summary>
    public static void Add(int method, int milliTurns) => MilliTurns += milliTurns;
}
