using System;
using Wpccn.Firmware;

namespace Wpccn.Board;

/// <summary>What a datagram of the backhaul is for.</summary>
internal enum DatagramType
{
    /// <summary>From the AP: entries to store.</summary>
    Batch,

    /// <summary>From the gateway: the batch is stored. Its entries are the commands that wait.</summary>
    Stored,

    /// <summary>From the gateway: send the batch again, in this session.</summary>
    Challenge,
}

/// <summary>Why a datagram was not opened.</summary>
internal enum DatagramFault
{
    None,
    Foreign,
    OtherVersion,
    WrongTag,
}

/// <summary>Writes and reads the backhaul's datagrams, for both ends: a header, entries, and a SipHash tag.</summary>
/// <remarks>An answer repeats the header of the batch that it answers, but for its type and a new session.</remarks>
internal sealed class BackhaulDatagram
{
    /// <summary>Within one Ethernet frame, so that nothing has to put fragments together.</summary>
    public const int MaxLength = 1_400;

    /// <summary>Where the entries start.</summary>
    public const int HeaderLength = 28;

    public const int MaxEntryBytes = MaxLength - HeaderLength - TagLength;

    private const int Version = 1;
    private const int Magic = 'W' | 'B' << 8;
    private const int TagLength = 8;

    /// <summary>The datagram. Its entries are those from <see cref="HeaderLength"/> on.</summary>
    public readonly Entries Body = new(MaxLength);

    public DatagramType Type;
    public int Boot;
    public int Block;

    /// <summary>Rises with every datagram that the AP sends, so that a copy is a replay.</summary>
    public int Count;

    /// <summary>The count of the first datagram that carried these entries.</summary>
    public int Batch;

    /// <summary>Drawn by the gateway, so that nothing recorded earlier can pass for new. 0 until it answers.</summary>
    public long Session;

    private readonly SipHash _hash;

    /// <param name="networkKey">The cell's key; without one the tag is a mere checksum.</param>
    public BackhaulDatagram(byte[]? networkKey)
    {
        // A key of its own, so that no tag heard on air is valid here. No frame is as short as the one byte hashed.
        var network = new SipHash(networkKey ?? new byte[SipHash.KeyLength]);
        var key = new byte[SipHash.KeyLength];
        for (int half = 0; half < 2; half++)
        {
            Body.Bytes[0] = (byte)half;
            Put64(key, 8 * half, network.Of(Body.Bytes, 1));
        }
        _hash = new SipHash(key);
    }

    /// <summary>Starts a datagram with the header's fields as they stand.</summary>
    public void Begin(DatagramType type)
    {
        Body.Length = 0;
        Body.Put(Magic | Version << 16 | (int)type << 24);
        Body.Put(Boot, Block);
        Body.Put(Count, Batch);
        Body.Put((int)Session, (int)(Session >> 32));
    }

    /// <summary>Adds the tag, and gives the datagram's length.</summary>
    public int Seal()
    {
        Put64(Body.Bytes, Body.Length, _hash.Of(Body.Bytes, Body.Length));
        return Body.Length + TagLength;
    }

    /// <summary>Checks the first <paramref name="length"/> bytes, and reads the header if they pass.</summary>
    public DatagramFault Open(int length)
    {
        byte[] bytes = Body.Bytes;
        Body.Length = 0;
        length -= TagLength;
        if (length < HeaderLength || BitConverter.ToInt16(bytes, 0) != Magic) return DatagramFault.Foreign;
        if (bytes[2] != Version) return DatagramFault.OtherVersion;
        if (_hash.Of(bytes, length) != BitConverter.ToInt64(bytes, length)) return DatagramFault.WrongTag;
        Type = (DatagramType)bytes[3];
        Boot = BitConverter.ToInt32(bytes, 4);
        Block = BitConverter.ToInt32(bytes, 8);
        Count = BitConverter.ToInt32(bytes, 12);
        Batch = BitConverter.ToInt32(bytes, 16);
        Session = BitConverter.ToInt64(bytes, 20);
        Body.Length = length;
        return DatagramFault.None;
    }

    private static void Put64(byte[] bytes, int at, long value) =>
        LittleEndian.PutPair(bytes, at, (int)value, (int)(value >> 32));
}
