namespace Wpccn.Firmware;

/// <summary>Decides when the next block may start, and how long its pulses may be.</summary>
internal sealed class Pacer
{
    /// <summary>The longest charge, which under a duty limit leaves a quarter of the allowance for the harvest.</summary>
    public readonly int LongestChargeUs;

    private readonly DutyMeter? _duty;
    private readonly long _periodUs;

    // The end of the last block, and when the next is due if nobody needs one sooner.
    private long _freeUs;
    private long _periodEndUs;
    private bool _hurries;

    // What the next harvest is expected to take.
    private int _harvestUs;

    public Pacer(AirSettings air, AccessPointSettings settings, int boot, long nowUs, long quietUs)
    {
        _duty = DutyMeter.For(air, settings, boot, nowUs);
        _periodUs = 1_000L * settings.PeriodMs;
        _periodEndUs = _freeUs = nowUs + quietUs;
        LongestChargeUs = settings.MaxChargeUs;
        if (_duty == null) return;
        _harvestUs = _duty.AllowanceUs / 4;
        if (LongestChargeUs > _duty.AllowanceUs - _harvestUs) LongestChargeUs = _duty.AllowanceUs - _harvestUs;
    }

    public bool HasPeriod => _periodUs > 0;

    /// <summary>When the sources would have the next block start.</summary>
    public long WantedUs => _hurries || _periodEndUs - _freeUs < 0 ? _freeUs : _periodEndUs;

    /// <summary>When it can: once the duty limit has room for its charge and the harvest that is expected.</summary>
    public long StartUs(int chargeUs)
    {
        if (_duty == null) return WantedUs;
        int leftUs = _duty.AllowanceUs - chargeUs;
        return _duty.EarliestUs(WantedUs, chargeUs + (_harvestUs < leftUs ? _harvestUs : leftUs));
    }

    /// <summary>Has the next block start without waiting for the period's end.</summary>
    public void Hurry() => _hurries = true;

    /// <returns>True if this block opens a period.</returns>
    public bool Begin(long nowUs)
    {
        _hurries = false;
        if (nowUs - _periodEndUs < 0) return false;

        // A block that is a little late does not move the later ones.
        _periodEndUs = (nowUs - _periodEndUs < _periodUs / 8 ? _periodEndUs : nowUs) + _periodUs;
        return true;
    }

    /// <summary>The longest pulse that may start then; <c>int.MaxValue</c> without a duty limit.</summary>
    public int LongestPulseUs(long startUs) => _duty == null ? int.MaxValue : _duty.AvailableUs(startUs);

    public void NotePulse(long startUs, int durationUs) => _duty?.Record(startUs, durationUs);

    /// <param name="freeUs">When the air is free.</param>
    /// <param name="harvestUs">The block's harvest.</param>
    /// <param name="deferred">Whether the block left a source out.</param>
    public void End(long freeUs, int harvestUs, bool deferred)
    {
        _freeUs = freeUs;
        if (_duty == null) return;

        // A deferral earns the next block the whole allowance, but not twice running: that source may be hopeless.
        int allUs = _duty.AllowanceUs;
        _harvestUs = (deferred && _harvestUs < allUs) || harvestUs > allUs / 2 ? allUs : 2 * harvestUs + allUs / 64 + 1;
    }
}
