namespace Wpccn.Firmware;

/// <summary>Keeps the power transmitter's time on within a share of every window, wherever the window starts.</summary>
/// <remarks>
/// Pulses that start in the same thirtieth of a window are remembered as one, which ends when the last of them does.
/// That only ever overstates a window's time, and two meters on one clock that see the same pulses always agree.
/// </remarks>
internal sealed class DutyMeter
{
    private const int Buckets = 30;
    private const int Capacity = Buckets + 2;

    /// <summary>The time on in any window, less a margin for the clock's drift and the gate's delay.</summary>
    public readonly int AllowanceUs;

    private readonly int _windowUs;
    private readonly long[] _endUs = new long[Capacity];
    private readonly int[] _lengthUs = new int[Capacity];
    private int _newest;
    private int _count;
    private long _bucket = long.MinValue;

    private DutyMeter(AirSettings air, AccessPointSettings settings, int boot, long nowUs)
    {
        _windowUs = settings.DutyWindowUs;
        double allowanceUs = _windowUs * (settings.MaxDuty * 0.999 - 1e-6 * air.DriftPpm);
        AllowanceUs = allowanceUs < 1 ? 1 : (int)allowanceUs;
        if (boot == 1) return;

        // What went before a restart is not known, so take the worst: all of the allowance, just now.
        _endUs[0] = nowUs;
        _lengthUs[0] = AllowanceUs;
        _count = 1;
    }

    /// <returns>Null if the settings set no limit.</returns>
    public static DutyMeter? For(AirSettings air, AccessPointSettings settings, int boot, long nowUs) =>
        settings.MaxDuty < 1 ? new DutyMeter(air, settings, boot, nowUs) : null;

    /// <summary>The longest pulse that may start at a time after the last one's end.</summary>
    public int AvailableUs(long startUs)
    {
        // The window that ends with the pulse is the fullest. The pulse can be as long as leaves the older ones out.
        int leftUs = AllowanceUs;
        for (int age = 0; age < _count && leftUs > 0; age++)
        {
            int entry = EntryAt(age);
            if (startUs + leftUs - _windowUs - _endUs[entry] >= 0) break;
            leftUs -= _lengthUs[entry];
        }
        return leftUs < 0 ? 0 : leftUs;
    }

    /// <summary>
    /// The first time from <paramref name="fromUs"/> on at which a pulse within the allowance may start.
    /// </summary>
    public long EarliestUs(long fromUs, int durationUs)
    {
        int leftUs = AllowanceUs - durationUs;
        for (int age = 0; age < _count; age++)
        {
            int entry = EntryAt(age);
            if (_lengthUs[entry] <= leftUs)
            {
                leftUs -= _lengthUs[entry];
                continue;
            }
            long startUs = _endUs[entry] - leftUs + _windowUs - durationUs;
            return startUs - fromUs > 0 ? startUs : fromUs;
        }
        return fromUs;
    }

    public void Record(long startUs, int durationUs)
    {
        long bucket = startUs / (_windowUs / Buckets + 1);
        if (bucket != _bucket)
        {
            _bucket = bucket;
            _newest = (_newest + 1) % Capacity;
            _lengthUs[_newest] = 0;
            if (_count < Capacity) _count++;
        }
        _lengthUs[_newest] += durationUs;
        _endUs[_newest] = startUs + durationUs;
    }

    private int EntryAt(int age) => (_newest + Capacity - age) % Capacity;
}
