using System;
using Wpccn.Hal;

namespace Wpccn.Sx1262;

/// <summary>Carries commands to the chip. A failure silences it until a reset, so callers check once.</summary>
internal sealed class CommandPort
{
    /// <summary>Set when the busy pin sticks or nothing answers, or by a caller that finds the chip at fault.</summary>
    public bool Failed;

    /// <summary>Set around commands that may keep the chip busy for milliseconds.</summary>
    public bool ExpectsLongBusy;

    /// <summary>Whether commands go as bytes. As words, one of odd length is followed by a zero byte.</summary>
    public bool SendsBytes;

    // Twice the longest busy time, which is the TCXO's start and a calibration.
    private const int BusyLimitUs = 20_000;

    // Reading a pin allocates on nanoFramework and takes longer than this, in which any quick command is done.
    private const int QuickBusyUs = 200;

    private const int ResetUs = 200;

    // The chip ignores its chip select while it saves its state for sleep.
    private const int FallAsleepUs = 500;

    // A transfer of words is as long as its array, so the buffer moves in chunks of one size.
    private const int ChunkBytes = 36;
    private const int WriteChunkBytes = ChunkBytes - 2;
    private const int ReadChunkBytes = ChunkBytes - 3;

    private readonly ISx1262Bus _bus;
    private readonly IClock _clock;
    private readonly byte[] _bytes = new byte[ChunkBytes];
    private readonly ushort[][] _words =
    {
        new ushort[ChunkBytes / 2], new ushort[1], new ushort[2], new ushort[3], new ushort[4], new ushort[5],
    };

    private long _lastEndUs;
    private long _lastTookUs;
    private bool _lastWasQuick;

    public CommandPort(ISx1262Bus bus, IClock clock)
    {
        _bus = bus;
        _clock = clock;
    }

    /// <summary>Pulses the reset pin. The chip then boots into RC standby.</summary>
    public void Reset()
    {
        _bus.HoldReset(true);
        SpinUntil(_clock.NowUs + ResetUs);
        _bus.HoldReset(false);
        Failed = _lastWasQuick = false;
    }

    /// <summary>Ends sleep. Any chip select does that, and the busy pin is high until then.</summary>
    public void Wake()
    {
        Fill(Opcode.GetStatus, 1, 0);
        Transfer(Pack(2), 2, SpinUntil(_lastEndUs + FallAsleepUs));
        _lastWasQuick = false;
    }

    /// <summary>Sends an opcode and the low <paramref name="count"/> bytes of the arguments, highest first.</summary>
    /// <returns>The last two bytes that came back; 0 after a failure.</returns>
    public int Send(int opcode, int count, long arguments)
    {
        Fill(opcode, count, arguments);
        Exchange(count + 1);
        return Failed ? 0 : (_bytes[count - 1] << 8) | _bytes[count];
    }

    /// <summary>Sends a command so that it ends at a given time, judging by how long the last one took.</summary>
    /// <returns>False, with nothing sent, if it is too late for that or the chip has failed.</returns>
    public bool SendAt(long endUs, int opcode, int count, long arguments)
    {
        Fill(opcode, count, arguments);
        ushort[] words = Pack(count + 1);
        long startUs = endUs - _lastTookUs;
        if (AwaitReady() > startUs || Failed) return false;
        Transfer(words, count + 1, SpinUntil(startUs));
        return true;
    }

    public int ReadRegister(int address) => Send(Opcode.ReadRegister, 4, address << 16) & 0xFF;

    public void WriteRegister(int address, int value) => Send(Opcode.WriteRegister, 3, (address << 8) | value);

    public void SetRegisterBits(int address, int bits) => WriteRegister(address, ReadRegister(address) | bits);

    /// <summary>Writes to the start of the chip's buffer.</summary>
    public void WriteBuffer(byte[] data, int length)
    {
        // Last chunk first, since its unused end may wrap round to the start of the 256-byte buffer.
        for (int offset = (length - 1) / WriteChunkBytes * WriteChunkBytes; offset >= 0; offset -= WriteChunkBytes)
        {
            Fill(Opcode.WriteBuffer, 1, offset);
            Array.Copy(data, offset, _bytes, 2, length - offset < WriteChunkBytes ? length - offset : WriteChunkBytes);
            Exchange(ChunkBytes);
        }
    }

    public void ReadBuffer(int start, byte[] data, int length)
    {
        for (int offset = 0; offset < length; offset += ReadChunkBytes)
        {
            Array.Clear(_bytes, 0, ChunkBytes);
            Fill(Opcode.ReadBuffer, 1, start + offset);
            Exchange(ChunkBytes);
            Array.Copy(_bytes, 3, data, offset, length - offset < ReadChunkBytes ? length - offset : ReadChunkBytes);
        }
    }

    /// <summary>Waits until the chip can take a command, or fails.</summary>
    /// <returns>The time then.</returns>
    public long AwaitReady()
    {
        long nowUs = _clock.NowUs, limitUs = nowUs + BusyLimitUs;
        if (_lastWasQuick && nowUs - _lastEndUs >= QuickBusyUs) return nowUs;
        // The clock is read before the pin, so that a pause of this thread is not taken for a stuck pin.
        while (!Failed && _bus.IsBusy)
        {
            Failed = nowUs > limitUs;
            nowUs = _clock.NowUs;
        }
        return _clock.NowUs;
    }

    /// <summary>Polls for interrupt flags until a time, and fails if none comes.</summary>
    public void AwaitIrq(int flags, long limitUs)
    {
        while (!Failed)
        {
            bool late = _clock.NowUs > limitUs;
            if ((Send(Opcode.GetIrqStatus, 3, 0) & flags) != 0) return;
            Failed |= late;
        }
    }

    private long SpinUntil(long untilUs)
    {
        long nowUs = _clock.NowUs;
        while (nowUs < untilUs) nowUs = _clock.NowUs;
        return nowUs;
    }

    private void Fill(int opcode, int count, long arguments)
    {
        byte[] bytes = _bytes;
        bytes[0] = (byte)opcode;
        bytes[count + 1] = 0;
        for (; count > 0; count--, arguments >>= 8) bytes[count] = (byte)arguments;
    }

    private void Exchange(int length)
    {
        ushort[] words = Pack(length);
        long nowUs = AwaitReady();
        if (Failed) return;
        Transfer(words, length, nowUs);
        if (!SendsBytes) Unpack(words);
        // The second byte back is the chip's status, which is never all zeros or all ones.
        Failed = _bytes[1] is 0x00 or 0xFF;
    }

    private ushort[] Pack(int length)
    {
        byte[] bytes = _bytes;
        ushort[] words = _words[length == ChunkBytes ? 0 : (length + 1) / 2];
        for (int i = words.Length - 1; i >= 0; i--) words[i] = (ushort)(bytes[i + i] | (bytes[i + i + 1] << 8));
        return words;
    }

    private void Unpack(ushort[] words)
    {
        byte[] bytes = _bytes;
        for (int i = words.Length - 1; i >= 0; i--)
        {
            bytes[i + i] = (byte)words[i];
            bytes[i + i + 1] = (byte)(words[i] >> 8);
        }
    }

    private void Transfer(ushort[] words, int length, long nowUs)
    {
        if (SendsBytes) _bus.TransferBytes(_bytes, length);
        else _bus.TransferWords(words);
        _lastEndUs = _clock.NowUs;
        _lastTookUs = _lastEndUs - nowUs;
        _lastWasQuick = !ExpectsLongBusy;
    }
}
