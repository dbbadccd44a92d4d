using Wpccn.Chip;

namespace Wpccn.StandIns;

/// <summary>An emulated board's time since its reset, which the image's work and its native calls move on.</summary>
internal sealed class Processor : IModelTime
{
    // FreeRTOS's tick, on which a sleeping thread wakes.
    private const long TickPs = 10_000_000_000;
    private const long PsPerUs = 1_000_000;

    // A loop that sleeps stops doing so some time before its deadline, and this is longer than that time.
    private const long SleepingMarginUs = 100_000;

    private readonly int _turnNs;

    // The time is whole microseconds and the picoseconds beyond them, so that no work is lost to rounding.
    private long _nowUs;
    private long _restPs;

    // The latest pass through the supervisor's loop: when it ended, how long it took, and what it waited for.
    private long _passUs;
    private long _passRestPs;
    private long _periodPs;
    private long _deadlineUs;
    private bool _hasSlept;
    private bool _wasQuiet;
    private bool _acted;

    public Processor(int turnNs) => _turnNs = turnNs;

    public long NowUs
    {
        get
        {
            Add(Hooks.MilliTurns * _turnNs);
            Hooks.MilliTurns = 0;
            return _nowUs;
        }
    }

    /// <summary>Whether the latest two passes changed nothing and took the same time, as the next ones will.</summary>
    public bool Repeats { get; private set; }

    public void Spend(long us) => _nowUs += us;

    /// <summary>Charges a package's own managed code, and then its native code.</summary>
    public void Spend(int turns, int nativeUs)
    {
        Hooks.MilliTurns += 1_000 * turns;
        _nowUs += nativeUs;
    }

    /// <summary>Sleeps for at least that long, and until a tick.</summary>
    public void Sleep(long us)
    {
        const long TickUs = TickPs / PsPerUs;
        _nowUs = (NowUs + us + TickUs - 1) / TickUs * TickUs;
        _restPs = 0;
        _hasSlept = true;
    }

    /// <summary>Notes that this pass through the loop has done something, or has been told something.</summary>
    public void Act() => _acted = true;

    /// <summary>Ends a pass through the supervisor's loop.</summary>
    /// <returns>True if it only looked and waited.</returns>
    public bool EndPass(long deadlineUs)
    {
        long periodPs = (NowUs - _passUs) * PsPerUs + _restPs - _passRestPs;
        bool isQuiet = !_acted && deadlineUs == _deadlineUs;
        Repeats = isQuiet && _wasQuiet && periodPs == _periodPs;
        if (!isQuiet || periodPs < TickPs) _hasSlept = false;
        _passUs = _nowUs;
        _passRestPs = _restPs;
        _periodPs = periodPs;
        _deadlineUs = deadlineUs;
        _wasQuiet = isQuiet;
        _acted = false;
        return isQuiet;
    }

    /// <summary>
    /// Lets the time of whole passes go by without running them, short of the deadline and of a time from which the
    /// board may hear something. The clock then reads what it would have read after running them.
    /// </summary>
    public void SkipPasses(long quietUntilUs)
    {
        long untilUs = _deadlineUs - (_hasSlept ? SleepingMarginUs : 0);
        long spanUs = (untilUs < quietUntilUs ? untilUs : quietUntilUs) - _nowUs;
        long passes = spanUs * PsPerUs / _periodPs - 2;
        if (spanUs <= 0 || passes <= 0) return;
        Add(passes * _periodPs);
        _passUs = _nowUs;
        _passRestPs = _restPs;
    }

    private void Add(long ps)
    {
        _restPs += ps;
        _nowUs += _restPs / PsPerUs;
        _restPs %= PsPerUs;
    }
}
