using Wpccn.Hal;

namespace Wpccn.Medium;

/// <summary>One station's clock, which has its own origin and may run fast or slow.</summary>
public sealed class VirtualClock : IClock
{
    /// <summary>What it reads when the cell's time is 0. Set it before the station starts.</summary>
    public long OriginUs;

    /// <summary>How fast it runs. Set it before the station starts.</summary>
    public int DriftPpm;

    private readonly Cell _cell;
    private long _busyUntilUs;

    internal VirtualClock(Cell cell) => _cell = cell;

    /// <inheritdoc/>
    public long NowUs => ToLocal(TrueUs);

    /// <summary>The cell's time as this station has it, which is ahead while the station is busy.</summary>
    public long TrueUs => _busyUntilUs > _cell.NowUs ? _busyUntilUs : _cell.NowUs;

    /// <summary>Lets time pass within the station's step, as a long computation would.</summary>
    public void Spend(long durationUs) => _busyUntilUs = TrueUs + durationUs;

    /// <summary>What this clock reads at a time of the cell's.</summary>
    public long ToLocal(long trueUs) => OriginUs + trueUs + (DriftPpm == 0 ? 0 : trueUs * DriftPpm / 1_000_000);

    /// <summary>The first time of the cell's at which this clock reads <paramref name="localUs"/> or more.</summary>
    public long ToTrue(long localUs)
    {
        long trueUs = localUs - OriginUs;
        if (DriftPpm == 0) return trueUs;

        // The estimate is off by at most a tick either way.
        trueUs -= trueUs * DriftPpm / (1_000_000 + DriftPpm) + 2;
        for (int i = 0; i < 4 && ToLocal(trueUs) - localUs < 0; i++) trueUs++;
        return trueUs;
    }
}
