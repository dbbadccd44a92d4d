using Wpccn.Hal;

namespace Wpccn.Board;

/// <summary>Times the interpreter at boot, and warns if it is slower than the cell's timetable assumes.</summary>
public static class SpeedCheck
{
    /// <summary>How the warning starts.</summary>
    public const string Warning = "slow board";

    private const int Turns = 500;
    private const int Rounds = 3;

    /// <summary>
    /// Prints a line if a turn takes over 5% more than <paramref name="assumedNs"/>, unless that is 0.
    /// </summary>
    public static void Run(int assumedNs, IClock clock, ILog log)
    {
        if (assumedNs == 0) return;

        // The quickest round counts, since another thread may cut into one. The short loop times the clock itself.
        long turnNs = (Quickest(clock, 2 * Turns) - Quickest(clock, Turns)) * 1_000 / Turns;
        if (turnNs <= assumedNs + assumedNs / 20) return;
        log.WriteLine(
            Warning + ": a turn takes " + Microseconds(turnNs) + " us, and the settings assume "
            + Microseconds(assumedNs) + "; make them again with boards.turnUs " + ((turnNs + 900) / 1_000).ToString());
    }

    private static string Microseconds(long ns) =>
        ((ns + 50) / 1_000).ToString() + "." + ((ns + 50) % 1_000 / 100).ToString();

    private static long Quickest(IClock clock, int turns)
    {
        long quickestUs = long.MaxValue;
        for (int round = 0; round < Rounds; round++)
        {
            long startUs = clock.NowUs;
            for (int turn = 0; turn < turns; turn++)
            {
            }
            long tookUs = clock.NowUs - startUs;
            if (tookUs < quickestUs) quickestUs = tookUs;
        }
        return quickestUs;
    }
}
