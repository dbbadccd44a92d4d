using System;

namespace Wpccn.Firmware;

/// <summary>A few bytes for a source's application, as an element of the sounding frame.</summary>
internal sealed class Command
{
    public const int MaxLength = 32;

    // The value: the source's address, then these, then the payload.
    private const int IdAt = 1;
    private const int StreamAt = 5;
    private const int PayloadAt = 9;

    public readonly byte[] Payload = new byte[MaxLength];
    public int Length;
    public int Source;
    public int Id;

    /// <summary>The run of the source that it is for. One that has restarted cannot know if it has had it.</summary>
    public int Stream;

    public int ElementLength => Elements.HeaderLength + PayloadAt + Length;

    public void Write(byte[] bytes, int at, int type)
    {
        at = Elements.Begin(bytes, at, type, PayloadAt + Length);
        bytes[at] = (byte)Source;
        LittleEndian.PutPair(bytes, at + IdAt, Id, Stream);
        if (Length > 0) Array.Copy(Payload, 0, bytes, at + PayloadAt, Length);
    }

    /// <summary>Looks through a list of elements for a command to a source, and reads it.</summary>
    public bool TryRead(byte[] bytes, int at, int end, int type, int source)
    {
        for (at = Elements.Find(bytes, at, end, type, PayloadAt); at >= 0;)
        {
            int length = Elements.LengthOf(bytes, at) - PayloadAt;
            if (bytes[at] == source && length <= MaxLength)
            {
                Source = source;
                Id = BitConverter.ToInt32(bytes, at + IdAt);
                Stream = BitConverter.ToInt32(bytes, at + StreamAt);
                Length = length;
                if (length > 0) Array.Copy(bytes, at + PayloadAt, Payload, 0, length);
                return true;
            }
            at = Elements.Find(bytes, at + PayloadAt + length, end, type, PayloadAt);
        }
        return false;
    }
}
