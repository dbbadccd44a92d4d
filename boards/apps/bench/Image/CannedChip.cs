using System;
using Wpccn.Hal;
using Wpccn.Sx1262;

namespace Wpccn.BenchBoard;

/// <summary>An SX1262 and a clock that cost next to nothing. It agrees to all, and hands over frames.</summary>
internal sealed class CannedChip : ISx1262Bus, IClock
{
    public const int FrequencyHz = 915_000_000;

    /// <summary>What a look at the clock takes: so long that the driver's waits add only a few looks.</summary>
    public const int ReadUs = 2_000;

    private const int Status = 0x2222;

    // A frame is the answers to three queries, in the order of the driver's asking.
    private const int LengthAt = 0, RssiAt = 1, BufferAt = 2;

    private ushort[][] _frames = new ushort[0][];
    private ushort[] _frame = new ushort[0];
    private int _next;
    private long _nowUs;

    public long NowUs => _nowUs += ReadUs;

    public bool IsBusy => false;

    /// <summary>A received frame as the chip gives it.</summary>
    public static ushort[] Can(RadioFrame frame)
    {
        byte[] answer = new byte[3 + frame.Length];
        Array.Copy(frame.Bytes, 0, answer, 3, frame.Length);
        ushort[] canned = new ushort[BufferAt + (answer.Length + 1) / 2];
        canned[LengthAt] = (ushort)frame.Length;
        canned[RssiAt] = (ushort)(frame.RssiCentiDbm / -50);
        Words.Pack(answer, answer.Length, canned, BufferAt);
        return canned;
    }

    /// <summary>Moves the clock on to a time, unless it is past it, and lets frames wait.</summary>
    public void Bring(long nowUs, ushort[][] frames)
    {
        if (nowUs > _nowUs) _nowUs = nowUs;
        _frames = frames;
        _next = 0;
    }

    public void HoldReset(bool held)
    {
    }

    public void TransferWords(ushort[] words)
    {
        int opcode = (byte)words[0];
        if (opcode is >= 0x12 and <= 0x1E) Answer(opcode, words);
        words[0] = Status;
    }

    // Only a self-test turns to bytes.
    public void TransferBytes(byte[] bytes, int length)
    {
    }

    private void Answer(int opcode, ushort[] words)
    {
        switch (opcode)
        {
            case 0x12:
                words[1] = (ushort)(_next < _frames.Length ? Irq.TxDone | Irq.RxDone : Irq.TxDone);
                break;
            case 0x13:
                _frame = _frames[_next++];
                words[1] = _frame[LengthAt];
                break;
            case 0x14:
                words[2] = _frame[RssiAt];
                break;
            case 0x1D:
                words[2] = 0x1D; // The one register that the driver checks.
                break;
            case 0x1E:
                Array.Copy(_frame, BufferAt, words, 0, _frame.Length - BufferAt);
                break;
        }
    }
}
