using System;

namespace Wpccn.Board;

/// <summary>Reads or writes little-endian fields, so that one description of a format serves both directions.</summary>
/// <remarks>
/// Each method takes the value to write and returns the value that the field holds. A field that is out of range or
/// beyond the end sets <see cref="FaultAt"/> and yields a value in range, so callers check once, at the end.
/// </remarks>
public sealed class Codec
{
    /// <summary>The encoded form.</summary>
    public readonly byte[] Bytes;

    /// <summary>Where the next field starts.</summary>
    public int Position;

    /// <summary>The position just after the first bad field, or -1.</summary>
    public int FaultAt;

    private int _end;
    private bool _writing;

    /// <summary>Allocates room for the longest encoded form.</summary>
    public Codec(int capacity) => Bytes = new byte[capacity];

    /// <summary>Whether every byte has been read, and every field was good.</summary>
    public bool IsComplete => FaultAt < 0 && Position == _end;

    internal bool IsWriting => _writing;

    internal int End => _end;

    /// <summary>Starts to decode the first <paramref name="length"/> bytes.</summary>
    public void StartReading(int length)
    {
        Position = 0;
        FaultAt = -1;
        _end = length;
        _writing = false;
    }

    /// <summary>Starts to encode.</summary>
    public void StartWriting()
    {
        StartReading(Bytes.Length);
        _writing = true;
    }

    /// <summary>Marks a fault unless <paramref name="condition"/> holds, and returns the condition.</summary>
    public bool Require(bool condition)
    {
        if (!condition && FaultAt < 0) FaultAt = Position;
        return condition;
    }

    /// <summary>A field of <paramref name="size"/> bytes, which is unsigned unless it has eight.</summary>
    public long Number(long value, int size)
    {
        if (!Require(Position + size <= _end)) return 0;
        long held = 0;
        for (int shift = 0; shift < 8 * size; shift += 8)
        {
            if (_writing) Bytes[Position] = (byte)(value >> shift);
            held |= (long)Bytes[Position++] << shift;
        }
        return held;
    }

    /// <summary>A four-byte field of any value.</summary>
    public int Word(int value) => (int)Number(value, 4);

    /// <summary>A four-byte field within a range.</summary>
    public int Ranged(int value, int min, int max)
    {
        value = Word(value);
        return Require(value >= min && value <= max) ? value : min;
    }

    /// <summary>A one-byte field, from 0 to <paramref name="max"/>.</summary>
    public int Small(int value, int max)
    {
        int held = (int)Number(value, 1);
        return Require(held <= max && !(_writing && held != value)) ? held : 0;
    }

    /// <summary>A one-byte field that is 0 or 1.</summary>
    public bool Flag(bool value) => Small(value ? 1 : 0, 1) == 1;

    /// <summary>An IEEE 754 double within a range.</summary>
    public double Real(double value, double min, double max)
    {
        value = BitConverter.Int64BitsToDouble(Number(BitConverter.DoubleToInt64Bits(value), 8));
        // On nanoFramework a comparison with NaN can be true.
        return Require(!double.IsNaN(value) && value >= min && value <= max) ? value : min;
    }

    /// <summary>Copies <paramref name="count"/> bytes to or from <paramref name="buffer"/>.</summary>
    public void Copy(byte[] buffer, int offset, int count)
    {
        if (!Require(Position + count <= _end) || count == 0) return;
        if (_writing) Array.Copy(buffer, offset, Bytes, Position, count);
        else Array.Copy(Bytes, Position, buffer, offset, count);
        Position += count;
    }
}
