using Wpccn.Hal;

namespace Wpccn.Sx1262;

/// <summary>Knows when the chip can take its next command.</summary>
/// <remarks>
/// Reading the busy pin allocates on nanoFramework, and reading the clock costs a third of a command. So a slow host
/// reads the pin only until it has seen the chip through a calibration. If the chip kept to the times that it is
/// allowed, the host waits those out on its clock from then on. If the chip was done with every quick command before
/// the host could look, it does not wait for those at all.
/// </remarks>
internal sealed class Busy
{
    /// <summary>What is allowed for a command that starts no oscillator, calibration or sleep.</summary>
    public const int QuickUs = 210;

    /// <summary>Whether a slow host has seen the chip busy for longer than it is allowed.</summary>
    public bool HasOverrun;

    // Twice the longest busy time, which is the TCXO's start and a calibration.
    private const int LimitUs = 20_000;

    private const int ResetUs = 200;

    // A host that reads its clock fewer times than this in a reset pulse is an interpreter.
    private const int QuickHostReads = 20;

    private readonly ISx1262Bus _bus;
    private readonly IClock _clock;
    private bool _isSlowHost;
    private bool _trustsTimes;
    private bool _readsPin;
    private bool _lastWasQuick;
    private bool _hasOutrunChip;
    private long _readyUs;

    public Busy(ISx1262Bus bus, IClock clock)
    {
        _bus = bus;
        _clock = clock;
    }

    /// <summary>Whether a command can follow a quick one with no wait.</summary>
    public bool OutlastsQuickCommands => _trustsTimes && !_hasOutrunChip;

    /// <summary>Pulses the reset pin. The chip then boots into RC standby.</summary>
    public void Reset()
    {
        _bus.HoldReset(true);
        int reads = 0;
        for (long untilUs = _clock.NowUs + ResetUs; _clock.NowUs < untilUs;) reads++;
        _bus.HoldReset(false);
        _isSlowHost = reads < QuickHostReads;
        _readyUs = long.MaxValue;
        _readsPin = true;
        _lastWasQuick = false;
    }

    /// <summary>Notes a command that is just starting.</summary>
    public void AllowQuick(long nowUs)
    {
        _readyUs = nowUs + QuickUs;
        _lastWasQuick = true;
    }

    /// <summary>Allows the last command this long from now.</summary>
    public void Allow(int busyUs)
    {
        _readyUs = _clock.NowUs + busyUs;
        _lastWasQuick = false;
    }

    /// <summary>Says that the chip has been through a calibration, so that its times have been seen.</summary>
    public void NoteCalibrated() => _trustsTimes = _isSlowHost && !HasOverrun;

    /// <summary>Reads the pin until it falls, where the pin is read at all.</summary>
    /// <returns>False if it is stuck.</returns>
    public bool AwaitPin()
    {
        if (!_readsPin) return true;
        bool falls = !_bus.IsBusy || AwaitFall();
        _readyUs = long.MinValue;
        _readsPin = !_trustsTimes;
        return falls;
    }

    /// <summary>Waits until the last command has had its time, and until a time of the caller's.</summary>
    /// <returns>The time then.</returns>
    public long AwaitTime(long untilUs)
    {
        if (untilUs < _readyUs) untilUs = _readyUs;
        long nowUs;
        do nowUs = _clock.NowUs;
        while (nowUs < untilUs);
        return nowUs;
    }

    // The clock is read before the pin, so that a pause of this thread is not taken for a stuck pin.
    private bool AwaitFall()
    {
        long nowUs = _clock.NowUs, limitUs = nowUs + LimitUs;
        bool isLate = false;
        for (; _bus.IsBusy; nowUs = _clock.NowUs)
        {
            if (nowUs > limitUs) return false;
            isLate = nowUs > _readyUs;
        }
        HasOverrun |= isLate && _isSlowHost;
        _hasOutrunChip |= _lastWasQuick;
        return true;
    }
}
