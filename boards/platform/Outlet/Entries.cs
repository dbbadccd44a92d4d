using System;
using Wpccn.Firmware;

namespace Wpccn.Board;

/// <summary>
/// What an AP and its gateway tell each other, in the form that a datagram carries. An entry is a byte each for its
/// kind, its count of numbers and its payload's length, then the numbers, of 32 bits each, then the payload.
/// </summary>
internal sealed class Entries
{
    private const int HeaderLength = 3;

    public readonly byte[] Bytes;

    /// <summary>Where the last entry ends.</summary>
    public int Length;

    public Entries(int capacity) => Bytes = new byte[capacity];

    public int Room => Bytes.Length - Length;

    public static int LengthOf(int numbers, int payloadBytes) => HeaderLength + 4 * numbers + payloadBytes;

    /// <summary>Starts an entry, if all of it fits. Its numbers and its payload must follow.</summary>
    public bool TryBegin(EntryKind kind, int numbers, int payloadBytes)
    {
        if (LengthOf(numbers, payloadBytes) > Room) return false;
        Bytes[Length] = (byte)kind;
        Bytes[Length + 1] = (byte)numbers;
        Bytes[Length + 2] = (byte)payloadBytes;
        Length += HeaderLength;
        return true;
    }

    public void Put(int number)
    {
        LittleEndian.Put32(Bytes, Length, number);
        Length += 4;
    }

    public void Put(int first, int second)
    {
        LittleEndian.PutPair(Bytes, Length, first, second);
        Length += 8;
    }

    public void Put(byte[] bytes, int offset, int count)
    {
        if (count > 0) Array.Copy(bytes, offset, Bytes, Length, count);
        Length += count;
    }

    /// <summary>Whether a whole entry starts at <paramref name="at"/>, as the calls that read one require.</summary>
    public bool Has(int at) => at + HeaderLength <= Length && After(at) <= Length;

    public EntryKind Kind(int at) => (EntryKind)Bytes[at];

    public int Numbers(int at) => Bytes[at + 1];

    public int Number(int at, int index) => BitConverter.ToInt32(Bytes, at + HeaderLength + 4 * index);

    public int PayloadAt(int at) => at + HeaderLength + 4 * Bytes[at + 1];

    public int PayloadBytes(int at) => Bytes[at + 2];

    public int After(int at) => at + HeaderLength + 4 * Bytes[at + 1] + Bytes[at + 2];

    /// <summary>The length of as many of the first entries as fit in <paramref name="limit"/> bytes.</summary>
    public int Measure(int limit)
    {
        if (Length <= limit) return Length;
        int at = 0;
        while (After(at) <= limit) at = After(at);
        return at;
    }

    public void RemoveFront(int length)
    {
        Length -= length;
        if (Length > 0) Array.Copy(Bytes, length, Bytes, 0, Length);
    }
}
