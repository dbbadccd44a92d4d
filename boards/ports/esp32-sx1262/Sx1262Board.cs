using System;
using System.Threading;
using Wpccn.Board;
using Wpccn.Firmware;
using Wpccn.Sx1262;

namespace Wpccn.Esp32;

/// <summary>What the AP's and the node's images share: starting the radio, and polling it.</summary>
public abstract class Sx1262Board : Esp32Board
{
    // Thread.Sleep moves in steps of 10 ms and may overrun by one, so the last stretch before a deadline is spun.
    private const int NapMs = 10;
    private const int SpinUs = 30_000;

    private Esp32Bus? _bus;
    private Sx1262Radio? _radio;

    /// <summary>An ESP32-S3's RMT blocks are the smaller, so their size suits both chips.</summary>
    protected Sx1262Board() : base(symbolsPerBlock: 48)
    {
    }

    /// <inheritdoc/>
    public override void StopStation()
    {
        _radio = null;
        _bus?.HoldReset(true);
    }

    /// <summary>Returning steps the station again, which is how a listening radio is polled.</summary>
    public override void WaitUntil(long deadlineUs)
    {
        if (_radio is not { IsListening: true } && deadlineUs - NowUs > SpinUs) Thread.Sleep(NapMs);
    }

    /// <summary>The radio that the settings name, tested and asleep; null if that is not an SX1262.</summary>
    protected Sx1262Radio? StartRadio(BoardSettings settings)
    {
        if (BoardDescriptor.Of(settings.Radio).Sx1262 is not { } pins) return null;
        AirSettings air = settings.Air;
        string? fault = RadioRules.Check(
            settings.FrequencyHz, air.PhyOverheadBytes, air.ControlRateBps, air.ControlPowerCentiDbm,
            settings.AccessPoint.Hardware?.RateBps, settings.AccessPoint.Hardware?.PowerCentiDbm);
        if (fault != null) throw new ArgumentException(fault);
        SpeedCheck.Run(settings.TurnNs, this, this);
        _bus ??= new Esp32Bus(pins);
        _radio = new Sx1262Radio(_bus, this, settings.FrequencyHz);
        return _radio.SelfTest(this) ? _radio : throw new InvalidOperationException("no working radio");
    }
}
