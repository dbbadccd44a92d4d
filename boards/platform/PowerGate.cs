using Wpccn.Firmware;
using Wpccn.Hal;

namespace Wpccn.Board;

/// <summary>
/// Keys the power transmitter through a peripheral that is given each pulse's end along with its start. It refuses
/// a pulse that is too long, or that would take any window past the duty limit, whoever asks for it.
/// </summary>
public sealed class PowerGate : IPulseKindTransmitter
{
    /// <summary>The longest time limit that a setting may ask for.</summary>
    public const int MaxLimitUs = 60_000_000;

    /// <summary>
    /// For a caller that does not give a pulse's kind: set while the next pulse is a charge.
    /// </summary>
    public bool ChargeIsNext;

    private const int MarkUs = 100;

    // A pulse starts late by the time that the call into the peripheral takes, so it may also end that late.
    private const int SettleUs = 5_000;

    private readonly BoardSettings _settings;
    private readonly IClock _clock;
    private readonly IPulsePin? _gatePin;
    private readonly PulseTrain? _gate;
    private readonly PulseTrain? _scope;
    private readonly int _delayUs;
    private readonly int _limitUs;
    private DutyMeter? _duty;
    private long _endUs = long.MinValue;

    /// <summary>Opens the pins, and leaves them off. Either may be null, and then stays untouched.</summary>
    public PowerGate(BoardSettings settings, IClock clock, IPulsePin? gatePin, IPulsePin? scopePin)
    {
        _settings = settings;
        _clock = clock;
        _gatePin = gatePin;
        _delayUs = settings.GateDelayUs;
        _limitUs = settings.GateLimitUs;
        // The scope goes first: on an ESP32-S3 only the first four blocks of RMT memory can start a channel.
        if (scopePin != null) _scope = new PulseTrain(scopePin, clock, MarkUs);
        if (gatePin != null) _gate = new PulseTrain(gatePin, clock, _limitUs);
        StartMeter(boot: 1);
    }

    /// <summary>Whether a pulse is waiting or on.</summary>
    public bool IsBusy => _clock.NowUs < _endUs;

    /// <inheritdoc/>
    public bool Pulse(long startUs, int durationUs)
    {
        PulseKind kind = ChargeIsNext ? PulseKind.Charge : PulseKind.Harvest;
        ChargeIsNext = false;
        return Pulse(startUs, durationUs, kind);
    }

    /// <inheritdoc/>
    /// <remarks>The scope is triggered by the harvest alone, at time zero.</remarks>
    public bool Pulse(long startUs, int durationUs, PulseKind kind)
    {
        // Pulses never queue, since a chain of them could outlast the limit.
        if (IsBusy || durationUs < 1 || durationUs > _limitUs
            || (_duty != null && durationUs > _duty.AvailableUs(startUs)))
        {
            Cancel();
            return false;
        }
        _endUs = startUs - _delayUs + durationUs;
        if (_gate != null && !_gate.Play(startUs - _delayUs, durationUs))
        {
            _endUs = long.MinValue;
            return false;
        }
        _duty?.Record(startUs, durationUs);
        if (kind == PulseKind.Harvest && _scope != null) _scope.Play(startUs, MarkUs);
        return true;
    }

    /// <inheritdoc/>
    public void Cancel()
    {
        if (_clock.NowUs - SettleUs < _endUs) Abort();
    }

    /// <summary>After any boot but a board's first, the duty limit's allowance counts as just spent.</summary>
    internal void StartMeter(int boot) =>
        _duty = DutyMeter.For(_settings.Air, _settings.AccessPoint, boot, _clock.NowUs);

    /// <summary>Turns the gate off without trusting the clock or this object's state.</summary>
    internal void Abort()
    {
        _gatePin?.Abort();
        _endUs = long.MinValue;
    }
}
