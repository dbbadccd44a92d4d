using System;

namespace Wpccn.Firmware;

/// <summary>
/// Numbered payloads in the form in which they travel: a source's queue, what a relay holds, or what the AP has yet
/// to deliver. The last record may still lack its end.
/// </summary>
internal sealed class RecordBuffer
{
    public const int HeaderLength = 5;
    public const int MaxPayloadBytes = 200;
    public const int LongestRecord = HeaderLength + MaxPayloadBytes;

    /// <summary>A record that starts with this plus n is no payload but a note, of n bytes in all.</summary>
    public const int NoteBase = 0xC0;

    /// <summary>No note is shorter than a record's header.</summary>
    public const int LeastNote = NoteBase + HeaderLength;

    // A record: its source's address, then these, then the payload.
    private const int SequenceAt = 1;
    private const int BitsAt = 3;

    public readonly byte[] Bytes;
    public int Length;

    /// <summary>The payload bits in the records that the last <see cref="Measure"/> took.</summary>
    public int MeasuredBits;

    /// <summary>How many they were.</summary>
    public int MeasuredCount;

    // The record that was last read.
    public int Source;
    public int Sequence;
    public int Bits;
    public int PayloadAt;

    public RecordBuffer(int capacity) => Bytes = new byte[capacity];

    /// <summary>Adds a record, for which there must be room.</summary>
    public void Write(int source, int sequence, byte[] payload, int bits)
    {
        int at = Length, length = (bits + 7) >> 3;
        Bytes[at] = (byte)source;
        LittleEndian.Put16(Bytes, at + SequenceAt, sequence);
        LittleEndian.Put16(Bytes, at + BitsAt, bits);
        Array.Copy(payload, 0, Bytes, at + HeaderLength, length);
        Length = at + HeaderLength + length;
    }

    /// <returns>Where the record at <paramref name="at"/> ends, or -1 if it is not all there.</returns>
    public int Read(int at)
    {
        if (at + HeaderLength > Length) return -1;
        int end = Source = Bytes[at];
        if (end >= LeastNote)
        {
            Bits = 0;
            end += at - NoteBase;
        }
        else
        {
            // One native call reads both numbers.
            int numbers = BitConverter.ToInt32(Bytes, at + SequenceAt);
            Sequence = (ushort)numbers;
            Bits = (ushort)(numbers >> (8 * (BitsAt - SequenceAt)));
            PayloadAt = at + HeaderLength;
            end = at + HeaderLength + ((Bits + 7) >> 3);
        }
        return end <= Length ? end : -1;
    }

    /// <summary>The length of the first whole records, as many as stay within the limits.</summary>
    public int Measure(int maxRecords, int maxBits, int maxBytes = int.MaxValue)
    {
        int at = 0;
        for (MeasuredBits = MeasuredCount = 0; MeasuredCount < maxRecords; MeasuredCount++)
        {
            int end = Read(at);
            if (end < 0 || end > maxBytes || Bits > maxBits - MeasuredBits) break;
            MeasuredBits += Bits;
            at = end;
        }
        return at;
    }

    public void RemoveFront(int length)
    {
        Length -= length;
        if (Length > 0) Array.Copy(Bytes, length, Bytes, 0, Length);
    }
}
