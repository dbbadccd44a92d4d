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

    /// <summary>Hands over each whole record from <paramref name="at"/> to <paramref name="length"/>.</summary>
    /// <returns>Where the last of them ends.</returns>
    public static int Read(byte[] bytes, int at, int length, Inbox payloads, SteadyWatch? notes)
    {
        for (int end; at + HeaderLength <= length; at = end)
        {
            int first = bytes[at];
            if (first >= LeastNote)
            {
                if ((end = at + first - NoteBase) > length) break;
                notes?.TakeNote(bytes, at, end);
                continue;
            }

            // One native call reads both numbers.
            int numbers = BitConverter.ToInt32(bytes, at + SequenceAt);
            int bits = (ushort)(numbers >> (8 * (BitsAt - SequenceAt)));
            if ((end = at + HeaderLength + ((bits + 7) >> 3)) > length) break;
            payloads.TakePayload(first, (ushort)numbers, bytes, at + HeaderLength, bits);
        }
        return at;
    }

    /// <summary>The length of the first whole records, as many as stay within the limits.</summary>
    public int Measure(int maxRecords, int maxBits, int maxBytes = int.MaxValue)
    {
        byte[] bytes = Bytes;
        int at = 0, count = 0, sum = 0;
        if (Length < maxBytes) maxBytes = Length;
        for (; count < maxRecords && at + HeaderLength <= maxBytes; count++)
        {
            bool isNote = bytes[at] >= LeastNote;
            int bits = isNote ? 0 : BitConverter.ToUInt16(bytes, at + BitsAt);
            int end = at + (isNote ? bytes[at] - NoteBase : HeaderLength + ((bits + 7) >> 3));
            if (end > maxBytes || bits > maxBits - sum) break;
            sum += bits;
            at = end;
        }
        MeasuredBits = sum;
        MeasuredCount = count;
        return at;
    }

    public void RemoveFront(int length)
    {
        Length -= length;
        if (Length > 0) Array.Copy(Bytes, length, Bytes, 0, Length);
    }
}
