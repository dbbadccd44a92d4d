using System;
using Wpccn.Hal;

namespace Wpccn.Firmware;

/// <summary>Puts the header and the tag on a station's frames, and checks them on everyone else's.</summary>
/// <remarks>
/// Version 1 spells out the boot counter and the block in every frame. Version 2 does so only in a frame that opens a
/// block. The others carry the block's low byte, and their tag covers both numbers without sending them.
/// </remarks>
internal sealed class Framer
{
    public const int LatestVersion = 2;
    public const int TagLength = 8;

    /// <summary>
    /// The longest frame before its tag. The room stays free without a key, so that no layout depends on it.
    /// </summary>
    public const int MaxLength = RadioFrame.MaxLength - TagLength;

    /// <summary>The longest header of a frame that does not open a block.</summary>
    public const int LongestHeader = 11;

    /// <summary>The header of such a frame in version 2.</summary>
    public const int ShortHeader = 5;

    private const int Tagged = 0x80;
    private const int TypeAt = 1;
    private const int SenderAt = 2;
    private const int CellAt = 3;
    private const int LowBlockAt = 4;

    /// <summary>Who sent the frame that was last opened.</summary>
    public int Sender;

    private readonly int _version;
    private readonly int _bodyAt;
    private readonly int _openingBodyAt;
    private readonly int _lastType;
    private readonly int _tagBit;
    private readonly byte _cell;
    private readonly byte[] _header = new byte[LongestHeader + 1];
    private readonly SipHash? _openingHash;
    private readonly SipHash? _blockHash;
    private readonly EventLog _events;
    private long _bootAndBlock;
    private byte _lowBlock;

    public Framer(int address, AirSettings air, EventLog events)
    {
        _version = air.Version;
        _bodyAt = BodyAt(_version);
        _openingBodyAt = OpeningBodyAt(_version);
        _lastType = (int)(_version == 1 ? FrameType.Data : FrameType.Steady);
        _header[0] = (byte)_version;
        _header[SenderAt] = (byte)address;
        _header[CellAt] = _cell = (byte)air.CellId;
        _events = events;
        if (air.Key == null) return;
        _tagBit = Tagged;
        _blockHash = _openingHash = new SipHash(air.Key);
        if (_version == 1) return;
        _blockHash = new SipHash(air.Key);

        // Until the first block the boot counter and the block's number are zeros, and for an opening frame they stay
        // so.
        _blockHash.Prefix(_header, BootAt(_version));
        _openingHash.Prefix(_header, BootAt(_version));
    }

    /// <summary>Where the body starts in a frame that does not open a block.</summary>
    public static int BodyAt(int version) => version == 1 ? LongestHeader : ShortHeader;

    /// <summary>Where the body starts in a frame that opens a block.</summary>
    public static int OpeningBodyAt(int version) => BootAt(version) + 8;

    /// <summary>What a frame says that it is, unchecked.</summary>
    public static FrameType TypeOf(RadioFrame frame) => (FrameType)(frame.Bytes[TypeAt] & ~Tagged);

    /// <summary>The boot counter in a frame that opens a block.</summary>
    public static int BootOf(RadioFrame frame) => BitConverter.ToInt32(frame.Bytes, BootAt(frame.Bytes[0]));

    /// <summary>The number of the block that a frame opens.</summary>
    public static int BlockOf(RadioFrame frame) => BitConverter.ToInt32(frame.Bytes, BootAt(frame.Bytes[0]) + 4);

    /// <summary>Names the block that frames belong to from now on.</summary>
    public void Enter(int boot, int block)
    {
        int at = BootAt(_version);
        LittleEndian.PutPair(_header, at, boot, block);
        _lowBlock = (byte)block;
        if (_version == 1) _bootAndBlock = BitConverter.ToInt64(_header, at);
        else _blockHash?.Prefix(_header, at);
    }

    /// <summary>Completes a frame whose body ends at <paramref name="length"/>.</summary>
    public void Seal(RadioFrame frame, FrameType type, int length)
    {
        byte[] bytes = frame.Bytes;
        bool opens = type == FrameType.Sounding || type == FrameType.Steady;
        SipHash? hash = opens ? _openingHash : _blockHash;
        Array.Copy(_header, 0, bytes, 0, opens ? _openingBodyAt : _bodyAt);
        if (_version > 1 && !opens) bytes[LowBlockAt] = _lowBlock;
        bytes[TypeAt] = (byte)((int)type | _tagBit);
        frame.Length = length;
        if (hash == null) return;

        long tag = hash.Of(bytes, length);
        LittleEndian.PutPair(bytes, length, (int)tag, (int)(tag >> 32));
        frame.Length = length + TagLength;
    }

    /// <summary>
    /// Checks a frame and cuts off its tag. Unless it opens a block, it must belong to the current one.
    /// </summary>
    /// <returns>The frame's type, or None once the reason has been counted.</returns>
    public FrameType Open(RadioFrame frame)
    {
        byte[] bytes = frame.Bytes;

        // A tag that is missing or unexpected leaves its bit in the type.
        int type = bytes[TypeAt] ^ _tagBit, length = frame.Length, bodyAt = _bodyAt;
        SipHash? hash = _blockHash;
        bool opens = type == (int)FrameType.Sounding || type == (int)FrameType.Steady;
        if (opens)
        {
            bodyAt = _openingBodyAt;
            hash = _openingHash;
        }
        Sender = bytes[SenderAt];
        if (bytes[0] != _version || length < bodyAt || length > RadioFrame.MaxLength)
        {
            return Reject(BlockEvent.MalformedFrame, length);
        }
        if (bytes[CellAt] != _cell && _version > 1) return Reject(BlockEvent.ForeignFrame, bytes[CellAt]);
        if (type >= Tagged) return Reject(BlockEvent.ForgedFrame, Sender);
        if (bytes[LowBlockAt] != _lowBlock && _version > 1 && !opens) return Reject(BlockEvent.StaleFrame, Sender);
        if (hash != null)
        {
            frame.Length = length -= TagLength;
            if (length < bodyAt || (hash.Of(bytes, length) ^ BitConverter.ToInt64(bytes, length)) != 0)
            {
                return Reject(BlockEvent.ForgedFrame, Sender);
            }
        }
        if (type == 0 || type > _lastType) return Reject(BlockEvent.MalformedFrame, length);
        if (_version == 1 && !opens && BitConverter.ToInt64(bytes, SenderAt + 1) != _bootAndBlock)
        {
            return Reject(BlockEvent.StaleFrame, Sender);
        }
        return (FrameType)type;
    }

    private static int BootAt(int version) => version == 1 ? SenderAt + 1 : CellAt + 1;

    private FrameType Reject(BlockEvent why, int value)
    {
        _events.Record(why, value);
        return FrameType.None;
    }
}
