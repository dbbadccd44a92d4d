using System.Diagnostics;

namespace Wpccn.Emulator;

/// <summary>Holds a run back to the wall clock, so many times as fast.</summary>
internal sealed class WallClock(double speed, CancellationToken interrupt)
{
    // A run that has fallen further behind goes on from where it is, and does not rush to catch up.
    private const double MostBehindS = 1;

    private readonly Stopwatch _wall = new();
    private double _lostS;

    /// <summary>Returns when the wall clock has reached this time of the cell's, or the run is interrupted.</summary>
    public void Reach(long cellUs)
    {
        _wall.Start();
        double AheadS() => cellUs / 1e6 / speed + _lostS - _wall.Elapsed.TotalSeconds;
        _lostS += Math.Max(0, -AheadS() - MostBehindS);
        while (AheadS() is > 0.001 and var aheadS)
        {
            if (interrupt.WaitHandle.WaitOne(TimeSpan.FromSeconds(Math.Min(aheadS, 1)))) return;
        }
    }
}
