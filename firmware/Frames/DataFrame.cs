using Wpccn.Hal;

namespace Wpccn.Firmware;

/// <summary>A part of a slot. A slot's records are one run of bytes, cut into parts wherever a frame fills.</summary>
internal sealed class DataFrame
{
    /// <summary>The bytes of records in a full part, in any version.</summary>
    public const int Room = Framer.MaxLength - Framer.LongestHeader - RecordsAt;

    // From the body's start.
    private const int ReceiverAt = 0;
    private const int BodyPartAt = 1;
    private const int RecordsAt = 2;

    /// <summary>A frame's length without its records.</summary>
    public readonly int EmptyLength;

    /// <summary>The byte that says which part of its slot a frame is, from 0.</summary>
    public readonly int PartAt;

    private readonly int _receiverAt;

    public DataFrame(int version)
    {
        int body = Framer.BodyAt(version);
        _receiverAt = body + ReceiverAt;
        PartAt = body + BodyPartAt;
        EmptyLength = body + RecordsAt;
    }

    public static int PartsFor(int bytes) => (bytes + Room - 1) / Room;

    /// <summary>Whom a data frame of any version says that it is for, unchecked.</summary>
    public static int ReceiverOf(RadioFrame frame) =>
        frame.Bytes[frame.Bytes[0] == 1 ? Framer.LongestHeader + ReceiverAt : Framer.ShortHeader + ReceiverAt];

    /// <summary>Starts a frame, and gives its length so far.</summary>
    public int Write(byte[] bytes, int receiver, int part)
    {
        bytes[_receiverAt] = (byte)receiver;
        bytes[PartAt] = (byte)part;
        return EmptyLength;
    }
}
