using System;

namespace Wpccn.Scheduler;

/// <summary>The ranges of harvests that may still hold a shorter schedule.</summary>
/// <remarks>
/// The least sum of slots only falls as the harvest grows. So a probe's slots, plus the lower end of a range below it,
/// bound every schedule in that range.
/// </remarks>
internal sealed class OpenRanges
{
    private readonly double[] _low;
    private readonly double[] _high;

    // A bound below the slots in each range.
    private readonly double[] _slots;
    private int _count;

    // A probe splits one range at most.
    public OpenRanges(int maxProbes)
    {
        _low = new double[maxProbes + 1];
        _high = new double[maxProbes + 1];
        _slots = new double[maxProbes + 1];
    }

    /// <summary>Opens all harvests from the least one up.</summary>
    public void Open(double leastHarvest, double leastSlots)
    {
        _low[0] = leastHarvest;
        _high[0] = Link.Never;
        _slots[0] = leastSlots;
        _count = 1;
    }

    /// <summary>Takes out what a probe has covered, and gives its slots to the part below.</summary>
    public void Close(double low, double high, double slots)
    {
        for (int range = _count - 1; range >= 0; range--)
        {
            if (_low[range] >= high || _high[range] < low) continue;
            if (_low[range] >= low)
            {
                _low[range] = high;
                continue;
            }
            if (_high[range] > high)
            {
                _low[_count] = high;
                _high[_count] = _high[range];
                _slots[_count++] = _slots[range];
            }
            _high[range] = low;
            _slots[range] = slots;
        }
    }

    /// <summary>A harvest in the range whose bound is lowest, or 0 if no range can beat the target.</summary>
    /// <remarks>
    /// A probe at the top of a range can rule it all out. Halving is for a run of gains, each a step further down.
    /// </remarks>
    public double NextProbe(double target, double reach, bool halves)
    {
        double lowest = target, low = 0, high = 0;
        for (int range = 0; range < _count; range++)
        {
            if (_high[range] > target - _slots[range]) _high[range] = target - _slots[range];
            if (_low[range] >= _high[range] || _low[range] + _slots[range] >= lowest) continue;
            low = _low[range];
            high = _high[range];
            lowest = low + _slots[range];
        }
        if (high == 0) return 0;
        double middle = high * Math.Sqrt(low / high);
        return (halves && middle > low) || middle > high / reach ? middle : high / reach;
    }
}
