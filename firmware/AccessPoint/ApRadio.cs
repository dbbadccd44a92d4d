using Wpccn.Hal;

namespace Wpccn.Firmware;

/// <summary>The AP's radio and its power transmitter. A refusal is counted and passed over.</summary>
internal sealed class ApRadio
{
    /// <summary>The frame that is next to be sent.</summary>
    public readonly RadioFrame Sent = new();

    public readonly Framer Framer;

    private readonly IRadio _radio;
    private readonly IPowerTransmitter _power;
    private readonly IPulseKindTransmitter? _toldPower;
    private readonly BlockTiming _timing;
    private readonly EventLog _events;

    public ApRadio(BlockInput input, IRadio radio, IPowerTransmitter power, BlockTiming timing, EventLog events)
    {
        _radio = radio;
        _power = power;
        _toldPower = power as IPulseKindTransmitter;
        _timing = timing;
        _events = events;
        Framer = new Framer(Address.Ap, input.Air, events);
        Sent.PowerCentiDbm = input.Profile.ApPowerCentiDbm(input.Air, input.Settings);
        Sent.RateBps = input.Air.ControlRateBps;
    }

    public void Standby() => Check(_radio.Standby());

    public void Listen(int rateBps) => Check(_radio.Listen(rateBps));

    public void Seal(FrameType type, int length)
    {
        Framer.Seal(Sent, type, length);
        Sent.DurationUs = _timing.ControlUs(length);
    }

    /// <returns>False if the radio refused the frame.</returns>
    public bool Transmit(long startUs)
    {
        Sent.StartUs = startUs;
        return Check(_radio.Transmit(Sent));
    }

    /// <summary>The receiver sleeps through every pulse, which would deafen it.</summary>
    /// <returns>False if the transmitter refused it.</returns>
    public bool Pulse(long startUs, int durationUs, PulseKind kind)
    {
        _radio.Sleep();
        bool isOn =
            _toldPower == null ? _power.Pulse(startUs, durationUs) : _toldPower.Pulse(startUs, durationUs, kind);
        if (!isOn) _events.Record(BlockEvent.PulseRefused, durationUs);
        return isOn;
    }

    private bool Check(RadioStatus status)
    {
        if (status != RadioStatus.Ok) _events.Record(BlockEvent.RadioRefused, (int)status);
        return status == RadioStatus.Ok;
    }
}
