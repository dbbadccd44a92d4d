using System;
using Wpccn.Hal;

namespace Wpccn.Firmware;

/// <summary>A part of a slot. A slot's records are one run of bytes, cut into parts wherever a frame fills.</summary>
internal sealed class DataFrame
{
    /// <summary>The bytes of records in a full part, in any version.</summary>
    public const int Room = Framer.MaxLength - Framer.LongestHeader - RecordsAt;

    // From the body's start.
    private const int ReceiverAt = 0;
    private const int PartAt = 1;
    private const int RecordsAt = 2;

    /// <summary>A frame's length without its records.</summary>
    public readonly int EmptyLength;

    /// <summary>Of the frame that was last read: which part of its slot it is, from 0.</summary>
    public int Part;

    /// <summary>Its bytes of records.</summary>
    public int Count;

    private readonly int _bodyAt;

    public DataFrame(int version)
    {
        _bodyAt = Framer.BodyAt(version);
        EmptyLength = _bodyAt + RecordsAt;
    }

    public static int PartsFor(int bytes) => (bytes + Room - 1) / Room;

    /// <summary>Whom a data frame of any version says that it is for, unchecked.</summary>
    public static int ReceiverOf(RadioFrame frame) => frame.Bytes[Framer.BodyAt(frame.Bytes[0]) + ReceiverAt];

    /// <summary>Starts a frame, and gives its length so far.</summary>
    public int Write(byte[] bytes, int receiver, int part)
    {
        bytes[_bodyAt + ReceiverAt] = (byte)receiver;
        bytes[_bodyAt + PartAt] = (byte)part;
        return EmptyLength;
    }

    /// <returns>False if the frame has no records.</returns>
    public bool Read(RadioFrame frame)
    {
        Part = frame.Bytes[_bodyAt + PartAt];
        Count = frame.Length - EmptyLength;
        return Count > 0;
    }

    /// <summary>Copies the first <paramref name="count"/> bytes of a frame's records.</summary>
    public void CopyRecords(RadioFrame frame, byte[] records, int to, int count) =>
        Array.Copy(frame.Bytes, EmptyLength, records, to, count);
}
