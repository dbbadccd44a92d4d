namespace Wpccn.Firmware;

/// <summary>Sets of sources or of relays as the bits of a <c>long</c>. Number 1 is the lowest bit.</summary>
internal static class NodeSet
{
    /// <summary>The first <paramref name="count"/> nodes.</summary>
    public static long First(int count) => count == 64 ? -1L : (1L << count) - 1;

    public static bool Has(long set, int index) => (set & (1L << index)) != 0;

    public static int Count(long set)
    {
        int count = 0;
        for (; set != 0; set &= set - 1) count++;
        return count;
    }
}
