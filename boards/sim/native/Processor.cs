using Wpccn.Chip;

namespace Wpccn.StandIns;

/// <summary>An emulated board's time since its reset, which the image's work and its native calls move on.</summary>
internal sealed class Processor : IModelTime
{
    // FreeRTOS's tick, on which a sleeping thread wakes.
    private const long TickUs = 10_000;
    private const long PsPerUs = 1_000_000;

    private readonly int _turnNs;

    // The time is whole microseconds and the picoseconds beyond them, so that no work is lost to rounding.
    private long _nowUs;
    private long _restPs;

    // The latest pass through the supervisor's loop: when it ended, how long it took, and what it waited for.
    private long _passUs;
    private long _passRestPs;
    private long _periodPs;
    private long _deadlineUs;
    private long _alikePasses;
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

    public Comparisons Comparisons { get; } = new();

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
        _nowUs = (NowUs + us + TickUs - 1) / TickUs * TickUs;
        _restPs = 0;
    }

    /// <summary>Notes that this pass through the loop has done something, or has been told something.</summary>
    public void Act() => _acted = true;

    /// <summary>Ends a pass through the supervisor's loop.</summary>
    /// <returns>True if it only looked and waited.</returns>
    public bool EndPass(long deadlineUs)
    {
        long periodPs = (NowUs - _passUs) * PsPerUs + _restPs - _passRestPs;
        bool isQuiet = !_acted && deadlineUs == _deadlineUs;
        _alikePasses = Comparisons.EndPass(isQuiet && _wasQuiet && periodPs == _periodPs ? long.MaxValue : 0);
        _passUs = _nowUs;
        _passRestPs = _restPs;
        _periodPs = periodPs;
        _deadlineUs = deadlineUs;
        _wasQuiet = isQuiet;
        _acted = false;
        return isQuiet;
    }

    /// <summary>
    /// If the latest two passes changed nothing and were alike, lets the time of more such go by without running them,
    /// short of a time from which the board may hear something. The clock then reads what it would have read.
    /// </summary>
    public void SkipPasses(long quietUntilUs)
    {
        if (_alikePasses <= 0 || quietUntilUs <= _nowUs) return;
        long passes = (quietUntilUs - _nowUs) * PsPerUs / _periodPs - 2;
        if (passes > _alikePasses) passes = _alikePasses;
        if (passes <= 0) return;
        _wasQuiet = false;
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
