using System;
using Wpccn.Hal;

namespace Wpccn.Sx1262;

/// <summary>Carries commands to the chip. A failure silences it until a reset, so callers check once.</summary>
/// <remarks>
/// Reading the busy pin allocates on nanoFramework. So a slow host reads it only until it has seen the chip keep to the
/// times that each command allows, and from then on waits those times out on its clock.
/// </remarks>
internal sealed class CommandPort
{
    /// <summary>What is allowed for the chip to leave sleep, which takes it 340 µs.</summary>
    public const int WakeUs = 1_000;

    /// <summary>Set when the busy pin sticks or nothing answers, or by a caller that finds the chip at fault.</summary>
    public bool Failed;

    /// <summary>Set by a reset, for the caller that restores what only a reset loses.</summary>
    public bool WasReset;

    /// <summary>Whether a slow host has seen the chip busy for longer than a command allows.</summary>
    public bool HasOverrun;

    /// <summary>When the last command began.</summary>
    public long SentUs;

    // Twice the longest busy time, which is the TCXO's start and a calibration.
    private const int BusyLimitUs = 20_000;

    // What is allowed from the start of a command to that of the next, unless the caller allows more.
    private const int QuickUs = 210;

    private const int ResetUs = 200;

    // A host that reads its clock fewer times than this in a reset pulse is an interpreter.
    private const int QuickHostReads = 20;

    // A transfer of words is as long as its array. A frame takes the shorter one if it fits, after a head of 3 bytes.
    private const int ShortFrameBytes = 61;
    private const int LongestBytes = 3 + RadioFrame.MaxLength;

    private readonly ISx1262Bus _bus;
    private readonly IClock _clock;
    private readonly ushort[] _one = new ushort[1];
    private readonly ushort[] _two = new ushort[2];
    private readonly ushort[] _three = new ushort[3];
    private readonly ushort[] _four = new ushort[4];
    private readonly ushort[] _five = new ushort[5];
    private readonly ushort[] _shortFrame = new ushort[(3 + ShortFrameBytes) / 2];
    private readonly ushort[] _longFrame = new ushort[LongestBytes / 2];

    private byte[]? _bytes;
    private bool _isSlowHost;
    private bool _trustsTimes;
    private bool _readsPin;
    private long _readyUs;

    public CommandPort(ISx1262Bus bus, IClock clock)
    {
        _bus = bus;
        _clock = clock;
    }

    /// <summary>Whether commands go as bytes. As words, one of odd length is followed by a zero byte.</summary>
    public bool SendsBytes
    {
        get => _bytes != null;
        set => _bytes = value ? new byte[LongestBytes] : null;
    }

    /// <summary>Pulses the reset pin. The chip then boots into RC standby.</summary>
    public void Reset()
    {
        _bus.HoldReset(true);
        int reads = 0;
        for (long untilUs = _clock.NowUs + ResetUs; _clock.NowUs < untilUs;) reads++;
        _bus.HoldReset(false);
        _isSlowHost = reads < QuickHostReads;
        _readyUs = long.MaxValue;
        _readsPin = WasReset = true;
        Failed = false;
    }

    /// <summary>Ends sleep. Any chip select does that, and the busy pin is high until then.</summary>
    public void Wake()
    {
        if (Failed) return;
        SpinUntil(_readyUs);
        _one[0] = Opcode.GetStatus;
        _bus.TransferWords(_one);
        Allow(WakeUs);
    }

    /// <summary>Allows the last command more time than a quick one.</summary>
    public void Allow(int busyUs) => _readyUs = _clock.NowUs + busyUs;

    /// <summary>Says that the chip has been through a calibration, so that its times have been seen.</summary>
    public void NoteCalibrated() => _trustsTimes = _isSlowHost && !HasOverrun && (_trustsTimes || !Failed);

    /// <summary>Sends a command of one argument byte.</summary>
    public void Send(int opcode, int argument)
    {
        _one[0] = (ushort)(opcode | (argument << 8));
        Exchange(_one, opcode);
    }

    /// <summary>Sends a command of two or three argument bytes.</summary>
    /// <returns>The third and fourth bytes that came back, the third in the low half; 0 after a failure.</returns>
    public int Send(int opcode, int first, int second, int third)
    {
        ushort[] words = _two;
        words[0] = (ushort)(opcode | (first << 8));
        words[1] = (ushort)(second | (third << 8));
        return Exchange(words, opcode) ? words[1] : 0;
    }

    public void Send(Command command)
    {
        int count = command.Words.Length;
        ushort[] words = count == 3 ? _three : count == 4 ? _four : _five;
        Array.Copy(command.Words, 0, words, 0, count);
        Exchange(words, command.Opcode);
    }

    /// <summary>Sends a query of five bytes, with an address or 0.</summary>
    /// <returns>The last byte that came back; 0 after a failure.</returns>
    public int Read(int opcode, int address)
    {
        ushort[] words = _three;
        words[0] = (ushort)(opcode | (address & 0xFF00));
        words[1] = (byte)address;
        words[2] = 0;
        return Exchange(words, opcode) ? words[2] & 0xFF : 0;
    }

    /// <summary>Sends an opcode and three zeros to end at a given time, judging by the last command.</summary>
    /// <returns>False, with nothing sent, if it is too late for that or the chip has failed.</returns>
    public bool SendAt(long endUs, int opcode)
    {
        long startUs = endUs - (_clock.NowUs - SentUs);
        _two[0] = (ushort)opcode;
        _two[1] = 0;
        if (AwaitReady() > startUs || Failed) return false;
        _readyUs = startUs;
        _readsPin = false;
        Exchange(_two, opcode);
        _readsPin = !_trustsTimes;
        return !Failed;
    }

    public int ReadRegister(int address) => Read(Opcode.ReadRegister, address);

    public void WriteRegister(int address, int value) =>
        Send(Opcode.WriteRegister, address >> 8, address & 0xFF, value);

    public void SetRegisterBits(int address, int bits) =>
        Send(Opcode.WriteRegister, address >> 8, address & 0xFF, Read(Opcode.ReadRegister, address) | bits);

    /// <summary>Writes to the start of the chip's buffer. What follows the data there is of no account.</summary>
    public void WriteBuffer(byte[] data, int length)
    {
        ushort[] words = length <= ShortFrameBytes ? _shortFrame : _longFrame;
        words[0] = Opcode.WriteBuffer;
        Words.Pack(data, length, words, 1);
        Exchange(words, (2 + length) * Opcode.Bytes);
    }

    /// <summary>Reads at least one byte into an array that has room for the longest frame.</summary>
    public void ReadBuffer(int start, byte[] data, int length)
    {
        ushort[] words = length <= ShortFrameBytes ? _shortFrame : _longFrame;
        Array.Clear(words, 0, words.Length);
        words[0] = (ushort)(Opcode.ReadBuffer | (start << 8));
        Exchange(words, (3 + length) * Opcode.Bytes);
        data[0] = (byte)(words[1] >> 8);
        Words.Unpack(words, 2, data, 1, length);
    }

    /// <summary>Waits until the chip can take a command, or fails.</summary>
    /// <returns>The time then.</returns>
    public long AwaitReady()
    {
        if (_readsPin) AwaitPin();
        return SpinUntil(_readyUs);
    }

    /// <summary>Polls for interrupt flags until a time, and fails if none comes.</summary>
    public void AwaitIrq(int flags, long limitUs)
    {
        while (!Failed && (Send(Opcode.GetIrqStatus, 0, 0, 0) & flags) == 0) Failed |= SentUs > limitUs;
    }

    private long SpinUntil(long untilUs)
    {
        long nowUs;
        do nowUs = _clock.NowUs;
        while (nowUs < untilUs);
        return nowUs;
    }

    private void AwaitPin()
    {
        // The clock is read before the pin, so that a pause of this thread is not taken for a stuck pin.
        long nowUs = _clock.NowUs, limitUs = nowUs + BusyLimitUs;
        bool isLate = false;
        while (!Failed && _bus.IsBusy)
        {
            isLate = nowUs > _readyUs;
            Failed = nowUs > limitUs;
            nowUs = _clock.NowUs;
        }
        HasOverrun |= isLate && _isSlowHost && !Failed;
        _readyUs = nowUs;
        _readsPin = !_trustsTimes;
    }

    // Every command passes here, so the wait is written out.
    private bool Exchange(ushort[] words, int opcode)
    {
        if (_readsPin) AwaitPin();
        if (Failed) return false;
        long nowUs;
        do nowUs = _clock.NowUs;
        while (nowUs < _readyUs);
        if (_bytes == null) _bus.TransferWords(words);
        else TransferBytes(words, opcode / Opcode.Bytes, _bytes);
        _readyUs = (SentUs = nowUs) + QuickUs;
        // The second byte back is the chip's status, which is never all zeros or all ones.
        if (words[0] is >= 0x0100 and < 0xFF00) return true;
        Failed = true;
        return false;
    }

    private void TransferBytes(ushort[] words, int length, byte[] bytes)
    {
        Words.Unpack(words, 0, bytes, 0, length);
        _bus.TransferBytes(bytes, length);
        Words.Pack(bytes, length, words, 0);
    }
}
