using System;
using Wpccn.Hal;

namespace Wpccn.Sx1262;

/// <summary>Carries commands to the chip. A failure silences it until a reset, so callers check once.</summary>
/// <remarks>A block sends dozens of commands, so each way of sending goes straight to the bus when it can.</remarks>
internal sealed class CommandPort
{
    /// <summary>What is allowed for the chip to leave sleep, which takes it 340 µs.</summary>
    public const int WakeUs = 1_000;

    public readonly Busy Busy;

    /// <summary>Whether the pin stuck, nothing answered, or a caller found fault. See <see cref="Fail"/>.</summary>
    public bool Failed;

    /// <summary>Set by a reset, for the caller that restores what only a reset loses.</summary>
    public bool WasReset;

    // A transfer of words is as long as its array. A frame takes the shorter one if it fits, after a head of 3 bytes.
    private const int ShortFrameBytes = 61;
    private const int LongestBytes = 3 + RadioFrame.MaxLength;

    // The second byte back is the chip's status, which is never all zeros or all ones. One step up, those are 1 and 0.
    private const int StatusStep = 0x0100;

    private const long NoTime = long.MinValue;

    private readonly ISx1262Bus _bus;
    private readonly ushort[] _one = new ushort[1];
    private readonly ushort[] _two = new ushort[2];
    private readonly ushort[] _three = new ushort[3];
    private readonly ushort[] _shortFrame = new ushort[(3 + ShortFrameBytes) / 2];
    private readonly ushort[] _longFrame = new ushort[LongestBytes / 2];

    private byte[]? _bytes;

    // Whether commands go as words and wait only for a change of mode, and whether the next one needs no wait.
    private bool _isTimed;
    private bool _isStraight;

    public CommandPort(ISx1262Bus bus, IClock clock)
    {
        _bus = bus;
        Busy = new Busy(bus, clock);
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
        Busy.Reset();
        WasReset = true;
        Failed = _isTimed = _isStraight = false;
    }

    /// <summary>Silences the port until a reset.</summary>
    /// <returns>0, which stands for any answer from then on.</returns>
    public int Fail()
    {
        Failed = true;
        _isTimed = _isStraight = false;
        return 0;
    }

    /// <summary>Ends sleep. Any chip select does that, and the busy pin is high until then.</summary>
    public void Wake()
    {
        Busy.AwaitTime(NoTime);
        _one[0] = Opcode.GetStatus;
        _bus.TransferWords(_one);
        Allow(WakeUs);
    }

    /// <summary>Allows the last command this long. Every command that changes the chip's mode needs that.</summary>
    public void Allow(int busyUs)
    {
        Busy.Allow(busyUs);
        _isStraight = false;
    }

    /// <summary>Sends a command of one argument byte.</summary>
    public void Send(int opcode, int argument)
    {
        _one[0] = (ushort)(opcode | (argument << 8));
        if (_isStraight) _bus.TransferWords(_one);
        else Exchange(_one, opcode);
    }

    /// <summary>Sends a command of two or three argument bytes.</summary>
    public void Send(int opcode, int first, int second, int third)
    {
        ushort[] words = _two;
        words[0] = (ushort)(opcode | (first << 8));
        words[1] = (ushort)(second | (third << 8));
        if (_isStraight) _bus.TransferWords(words);
        else Exchange(words, opcode);
        if ((ushort)(words[0] + StatusStep) < 2 * StatusStep) Fail();
    }

    public void Send(Command command)
    {
        ushort[] words = command.Copy;
        Array.Copy(command.Words, 0, words, 0, words.Length);
        if (_isStraight) _bus.TransferWords(words);
        else Exchange(words, command.Opcode);
    }

    /// <summary>Sends a query of four bytes.</summary>
    /// <returns>The third and fourth bytes that came back, the third in the low half; 0 after a failure.</returns>
    public int Query(int opcode)
    {
        ushort[] words = _two;
        words[0] = (ushort)opcode;
        words[1] = 0;
        if (_isStraight) _bus.TransferWords(words);
        else Exchange(words, opcode);
        return (ushort)(words[0] + StatusStep) < 2 * StatusStep ? Fail() : words[1];
    }

    /// <summary>Sends a query of five bytes, with an address or 0.</summary>
    /// <returns>The last byte that came back; 0 after a failure.</returns>
    public int Read(int opcode, int address)
    {
        ushort[] words = _three;
        words[0] = (ushort)(opcode | (address & 0xFF00));
        words[1] = (byte)address;
        words[2] = 0;
        if (_isStraight) _bus.TransferWords(words);
        else Exchange(words, opcode);
        return (byte)words[2];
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
        if (_isStraight) _bus.TransferWords(words);
        else Exchange(words, (2 + length) * Opcode.Bytes);
    }

    /// <summary>Reads at least one byte into an array that has room for the longest frame.</summary>
    public void ReadBuffer(int start, byte[] data, int length)
    {
        ushort[] words = length <= ShortFrameBytes ? _shortFrame : _longFrame;
        Array.Clear(words, 0, words.Length);
        words[0] = (ushort)(Opcode.ReadBuffer | (start << 8));
        if (_isStraight) _bus.TransferWords(words);
        else Exchange(words, (3 + length) * Opcode.Bytes);
        data[0] = (byte)(words[1] >> 8);
        Words.Unpack(words, 2, data, 1, length);
    }

    /// <summary>Waits until the chip can take a command, or fails.</summary>
    /// <returns>The time then.</returns>
    public long AwaitReady()
    {
        if (!_isTimed && (Failed || !Busy.AwaitPin())) return Fail();
        return Busy.AwaitTime(NoTime);
    }

    /// <summary>Polls for interrupt flags until a time, and fails if none comes.</summary>
    public void AwaitIrq(int flags, long limitUs)
    {
        while (!Failed && (Query(Opcode.GetIrqStatus) & flags) == 0)
        {
            // One more look follows the limit, in case this thread was paused.
            if (AwaitReady() > limitUs && (Query(Opcode.GetIrqStatus) & flags) == 0) Fail();
        }
    }

    // After a failure, zeros come back.
    private void Exchange(ushort[] words, int opcode)
    {
        if (_isTimed)
        {
            Busy.AwaitTime(NoTime);
            _bus.TransferWords(words);
            _isStraight = true;
            return;
        }
        long nowUs = AwaitReady();
        if (Failed)
        {
            Array.Clear(words, 0, words.Length);
            return;
        }
        Busy.AllowQuick(nowUs);
        if (_bytes == null)
        {
            _bus.TransferWords(words);
            _isTimed = _isStraight = Busy.OutlastsQuickCommands;
            return;
        }
        int length = opcode / Opcode.Bytes;
        Words.Unpack(words, 0, _bytes, 0, length);
        _bus.TransferBytes(_bytes, length);
        Words.Pack(_bytes, length, words, 0);
    }
}
