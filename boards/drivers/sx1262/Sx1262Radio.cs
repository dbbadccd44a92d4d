using System;
using Wpccn.Hal;

namespace Wpccn.Sx1262;

/// <summary>A Semtech SX1262 in GFSK, with a 1.8 V TCXO on DIO3 and the antenna switch on DIO2.</summary>
/// <remarks>
/// Waking holds the caller through the calibration, and the oscillator needs some milliseconds more. A received frame
/// is timed by when <see cref="TryReceive"/> first sees it, so call that often while listening.
/// </remarks>
public sealed class Sx1262Radio : IRadio
{
    /// <summary>What a frame gains on air: 4 bytes of preamble, 4 of sync word, the length and 2 of CRC.</summary>
    public const int OverheadBytes = 11;

    // A byte's time on air, times the rate.
    private const long ByteUsBps = 8_000_000;

    // Transmit spins until its frame starts, and refuses to do so for longer.
    private const int LongestSpinUs = 1_000_000;

    // How long after its due end a frame may still be leaving.
    private const int TxDoneLimitUs = 20_000;

    // A receiver that has heard nothing for this long may be deaf, and the next call to Listen recalibrates it.
    private const int LongestSilenceUs = 5_000_000;

    private readonly CommandPort _port;
    private readonly Gfsk _gfsk;
    private readonly IClock _clock;
    private readonly int _frequencyHz;

    // A frame that had arrived, but was not yet taken, when listening stopped.
    private readonly RadioFrame _held = new();
    private bool _isHolding;

    private State _state;
    private int _listenBps;

    // The last rate that was found fit to send at.
    private int _sendBps = -1;
    private long _sendEndUs;
    private long _heardUs;

    /// <summary>Resets the chip and puts it to sleep.</summary>
    /// <exception cref="ArgumentException">The carrier is outside 863 to 870 and 902 to 928 MHz.</exception>
    public Sx1262Radio(ISx1262Bus bus, IClock clock, int frequencyHz)
    {
        if (!Supports(frequencyHz)) throw new ArgumentException("frequency is not 863 to 870 or 902 to 928 MHz");
        _frequencyHz = frequencyHz;
        _clock = clock;
        _port = new CommandPort(bus, clock);
        _gfsk = new Gfsk(_port, frequencyHz);
        Reset();
        Sleep();
    }

    private enum State
    {
        Booted,
        Asleep,
        Standby,
        Listening,
        Sending,
    }

    /// <summary>How often the chip failed and was reset.</summary>
    public int Faults { get; private set; }

    /// <summary>Whether <see cref="TryReceive"/> needs calling.</summary>
    public bool IsListening => _listenBps > 0;

    /// <summary>Whether the driver can calibrate for a carrier.</summary>
    public static bool Supports(int frequencyHz) => Band.RoomHz(frequencyHz) >= 0;

    /// <summary>Whether a rate is above 1.2 and up to 300 kbit/s, and a power a whole dBm from -9 to +22.</summary>
    public static bool Supports(int rateBps, int powerCentiDbm) =>
        rateBps is >= Band.LowestRateBps and <= Band.HighestRateBps
        && powerCentiDbm is >= -900 and <= 2_200 && powerCentiDbm % 100 == 0;

    /// <summary>What a wake waits for the chip on a slow host, on top of the host's own work.</summary>
    public static int ChipWakeUs(int frequencyHz) => Gfsk.WakeUs(frequencyHz);

    /// <summary>Checks the wiring and the chip without sending, and leaves the chip asleep. For boot only.</summary>
    /// <param name="log">Gets one line: what is wrong, or how long a wake and the loading of a frame take.</param>
    public bool SelfTest(ILog log)
    {
        bool passed = new SelfTest(_port, _gfsk, _clock).Run(log);
        Reset();
        Sleep();
        return passed;
    }

    /// <summary>Gathers 64 bits from the receiver's thermal noise, and leaves the chip asleep. For boot only.</summary>
    /// <returns>False if the chip failed.</returns>
    public bool TryDrawSeed(out long seed)
    {
        Reset();
        _gfsk.Start();
        seed = Noise.Gather(_port);
        bool drawn = !_port.Failed;
        Reset();
        Sleep();
        return drawn;
    }

    /// <inheritdoc/>
    public RadioStatus Standby()
    {
        TryEnterStandby();
        return Outcome();
    }

    /// <inheritdoc/>
    public RadioStatus Transmit(RadioFrame frame)
    {
        int rateBps = frame.RateBps, length = frame.Length;
        if (!Supports(rateBps, frame.PowerCentiDbm) || length < 1 || length > RadioFrame.MaxLength
            || (rateBps != _sendBps && !Band.Holds(_frequencyHz, rateBps))
            || frame.StartUs > _clock.NowUs + LongestSpinUs)
        {
            return RadioStatus.Unsupported;
        }
        _sendBps = rateBps;
        if (!TryEnterStandby()) return RadioStatus.Busy;
        _gfsk.SetPacket(rateBps, length);
        _gfsk.SetPower(frame.PowerCentiDbm);
        _port.WriteBuffer(frame.Bytes, length);
        bool started = TryStart(frame.StartUs - Gfsk.TxDelayUs);
        if (_port.Failed) return Outcome();
        if (!started) return RadioStatus.TooLate;
        _port.Allow(Busy.QuickUs);
        _state = State.Sending;
        _sendEndUs = frame.StartUs + ByteUsBps * (length + OverheadBytes) / rateBps;
        return RadioStatus.Ok;
    }

    /// <inheritdoc/>
    public RadioStatus Listen(int rateBps)
    {
        if (rateBps < Band.LowestRateBps || rateBps > Band.HighestRateBps) return RadioStatus.Unsupported;
        if (_state == State.Listening && rateBps == _listenBps)
        {
            if (Hold() || _clock.NowUs - _heardUs < LongestSilenceUs) return Outcome();
            Sleep();
        }
        if (!TryEnterStandby()) return RadioStatus.Busy;
        _listenBps = rateBps;
        // Sending left its own length there, and the receiver would drop any longer frame.
        _gfsk.SetPacket(rateBps, RadioFrame.MaxLength);
        _port.Send(Opcode.ClearIrqStatus, Irq.AllHigh, Irq.AllLow, 0);
        _port.Send(Opcode.SetRx, Gfsk.Continuous, Gfsk.Continuous, Gfsk.Continuous);
        _port.Allow(Busy.QuickUs);
        _state = State.Listening;
        _heardUs = _clock.NowUs;
        return Outcome();
    }

    /// <inheritdoc/>
    public bool TryReceive(RadioFrame frame)
    {
        if (_isHolding) return Release(frame);
        if (_state == State.Listening)
        {
            long nowUs = _clock.NowUs;
            int flags = _port.Query(Opcode.GetIrqStatus);
            if ((flags & Irq.RxDone) != 0 && Fetch(frame, nowUs, flags)) return true;
            if (!_port.Failed) return false;
        }
        if (_listenBps == 0) return false;

        // A caller that waits for a frame cannot see a fault, so listening resumes here.
        Outcome();
        Listen(_listenBps);
        return false;
    }

    /// <inheritdoc/>
    public void Sleep()
    {
        _isHolding = false;
        _listenBps = 0;
        if (_state == State.Asleep) return;
        // A frame that is due to have ended may have started a little late. It is given the time to finish.
        if (_state == State.Listening || IsSending()) StopForStandby(Gfsk.StandbyRc);
        _gfsk.Sleep();
        // A chip that had to be reset is awake, and would drain a node's capacitor.
        bool wasReset = Outcome() == RadioStatus.Fault;
        if (wasReset) _gfsk.Sleep();
        _state = State.Asleep;
        if (wasReset) Outcome();
    }

    /// <summary>Sends SetTx so that it ends at a given time, unless it is too late for that.</summary>
    private bool TryStart(long endUs)
    {
        // This command is as long as SetTx, so its time is the estimate for that.
        CommandPort port = _port;
        long beganUs = port.AwaitReady();
        port.Send(Opcode.ClearIrqStatus, Irq.AllHigh, Irq.AllLow, 0);
        long startUs = endUs - (_clock.NowUs - beganUs);
        if (port.AwaitReady() > startUs || port.Failed) return false;
        port.Busy.AwaitTime(startUs);
        port.Send(Opcode.SetTx, 0, 0, 0);
        return true;
    }

    private void StopForStandby(int standby)
    {
        _port.Send(Opcode.SetStandby, standby);
        _port.Allow(Busy.QuickUs);
    }

    private void Reset()
    {
        _port.Reset();
        _state = State.Booted;
    }

    private RadioStatus Outcome()
    {
        if (!_port.Failed) return RadioStatus.Ok;
        Faults++;
        Reset();
        return RadioStatus.Fault;
    }

    private bool IsSending()
    {
        if (_state != State.Sending) return false;
        if (_clock.NowUs < _sendEndUs) return true;
        _port.AwaitIrq(Irq.TxDone, _sendEndUs + TxDoneLimitUs);
        _state = State.Standby;
        return false;
    }

    /// <returns>False while a frame is leaving.</returns>
    private bool TryEnterStandby()
    {
        State state = _state;
        if (state == State.Sending && IsSending()) return false;
        if (state == State.Asleep) _port.Wake();
        if (state is State.Asleep or State.Booted) _gfsk.Start();
        if (state == State.Listening)
        {
            StopForStandby(Gfsk.StandbyOscillator);
            Hold();
        }
        _state = State.Standby;
        _listenBps = 0;
        return true;
    }

    /// <summary>Polls for a frame to hold, unless one is held already.</summary>
    /// <returns>Whether one is held now.</returns>
    private bool Hold()
    {
        if (!_isHolding) _isHolding = Fetch(_held, _clock.NowUs, _port.Query(Opcode.GetIrqStatus));
        return _isHolding;
    }

    private bool Release(RadioFrame frame)
    {
        Array.Copy(_held.Bytes, frame.Bytes, _held.Length);
        frame.Length = _held.Length;
        frame.StartUs = _held.StartUs;
        frame.RssiCentiDbm = _held.RssiCentiDbm;
        _isHolding = false;
        return true;
    }

    /// <summary>Takes the frame, if any, that the flags of one poll announce.</summary>
    private bool Fetch(RadioFrame frame, long seenUs, int flags)
    {
        if ((flags & Irq.RxDone) == 0) return false;
        CommandPort port = _port;
        port.Send(Opcode.ClearIrqStatus, flags, flags >> 8, 0);
        if ((flags & Irq.CrcError) != 0) return false;
        int startAndLength = port.Query(Opcode.GetRxBufferStatus), length = startAndLength & 0xFF;
        int meanHalfDb = port.Read(Opcode.GetPacketStatus, 0);
        port.ReadBuffer(startAndLength >> 8, frame.Bytes, length);
        if (port.Failed || length == 0) return false;
        _heardUs = seenUs;
        frame.Length = length;
        frame.StartUs = seenUs - ByteUsBps * (length + OverheadBytes) / _listenBps;
        frame.RssiCentiDbm = -50 * meanHalfDb;
        return true;
    }
}
