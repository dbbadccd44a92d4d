namespace Wpccn.Firmware;

/// <summary>Under a period or a duty limit, decides when a block may start and how long its pulses may be.</summary>
internal sealed class Pacer
{
    /// <summary>
    /// The longest charge, which under a duty limit leaves a quarter of the allowance for the harvest.
    /// </summary>
    public readonly int LongestChargeUs;

    private readonly DutyMeter? _duty;
    private readonly long _periodUs;

    // The longest harvest that there can be under a duty limit.
    private readonly int _mostUs;

    // The end of the last block, and when the next one's charge is to end if nobody needs a block sooner.
    private long _freeUs;
    private long _periodEndUs;
    private bool _hurries;

    // What the next harvest is expected to take.
    private int _harvestUs;

    public Pacer(AirSettings air, AccessPointSettings settings, int boot, long nowUs, long freeUs)
    {
        _duty = DutyMeter.For(air, settings, boot, nowUs);
        _periodUs = 1_000L * settings.PeriodMs;
        _periodEndUs = _freeUs = freeUs;
        LongestChargeUs = settings.MaxChargeUs;
        if (_duty == null) return;
        int allUs = _duty.AllowanceUs;
        _mostUs = allUs < settings.LongestBlockUs ? allUs : settings.LongestBlockUs;
        _harvestUs = _mostUs / 4;
        if (LongestChargeUs > allUs - allUs / 4) LongestChargeUs = allUs - allUs / 4;
    }

    /// <summary>When the sources would have the next block start, so that they are asked a period apart.</summary>
    public long WantedUs(int chargeUs) =>
        _hurries || _periodEndUs - chargeUs - _freeUs < 0 ? _freeUs : _periodEndUs - chargeUs;

    /// <summary>When it can: once the duty limit has room for its charge and the harvest that is expected.</summary>
    public long StartUs(int chargeUs)
    {
        if (_duty == null) return WantedUs(chargeUs);
        int leftUs = _duty.AllowanceUs - chargeUs;
        return _duty.EarliestUs(WantedUs(chargeUs), chargeUs + (_harvestUs < leftUs ? _harvestUs : leftUs));
    }

    /// <summary>Has the next block start without waiting for the period's end.</summary>
    public void Hurry() => _hurries = true;

    /// <summary>Starts a block whose charge ends at <paramref name="askUs"/>.</summary>
    /// <returns>True if it opens a period.</returns>
    public bool Begin(long askUs)
    {
        _hurries = false;
        if (askUs - _periodEndUs < 0) return false;

        // A block that is a little late does not move the later ones.
        _periodEndUs = (askUs - _periodEndUs < _periodUs / 8 ? _periodEndUs : askUs) + _periodUs;
        return true;
    }

    /// <summary>The longest pulse that may start then; <c>int.MaxValue</c> without a duty limit.</summary>
    public int LongestPulseUs(long startUs) => _duty == null ? int.MaxValue : _duty.AvailableUs(startUs);

    public void NotePulse(long startUs, int durationUs) => _duty?.Record(startUs, durationUs);

    /// <param name="freeUs">When the air is free.</param>
    /// <param name="harvestUs">The block's harvest.</param>
    /// <param name="limitUs">
    /// What the duty limit left for it, if a source was deferred; otherwise <c>int.MaxValue</c>.
    /// </param>
    public void End(long freeUs, int harvestUs, int limitUs)
    {
        _freeUs = freeUs;
        if (_duty == null) return;

        // A deferral earns the next block all that it can have, but not twice running: that source may be hopeless.
        bool wantsAll = (limitUs < _mostUs && _harvestUs < _mostUs) || harvestUs > _mostUs / 2;
        _harvestUs = wantsAll ? _mostUs : harvestUs + harvestUs / 2 + _mostUs / 64 + 1;
    }
}
