using System;

namespace Wpccn.Firmware;

/// <summary>
/// The short report that opens a slot in a cell with steady blocks. It is a note among the slot's records, so a relay
/// passes it on with them.
/// </summary>
internal sealed class CarriedReport
{
    /// <summary>The length without elements, which is a relay's.</summary>
    public const int LeastLength = 8;

    /// <summary>The length with all the elements of a source.</summary>
    public const int MostLength = LeastLength + 2 * Elements.HeaderLength + GainLength + RequestLength;

    /// <summary>The byte that names the note's sender. The one before it holds its length.</summary>
    public const int AddressAt = 1;

    private const int DownlinkAt = 2;
    private const int EfficiencyAt = 4;
    private const int DeficitAt = 6;

    // The gain to the relay that the slot goes to, which that relay fills in.
    private const int GainElement = 1;
    private const int GainLength = 2;

    // What a source expects to send in its next slot: bytes, then bits. Without it, the same as it last said.
    private const int RequestElement = 2;
    private const int RequestLength = 6;

    public int Address;

    // As in a full report.
    public int DownlinkCentiDb;
    public int Efficiency;
    public int Deficit;

    public bool IsRelayed;
    public int GainCentiDb;

    public bool HasRequest;
    public int Bytes;
    public int Bits;

    /// <summary>Fills in the gain of a report that starts at <paramref name="at"/>, if there is one.</summary>
    public static void SetGain(byte[] bytes, int at, int end, int gainCentiDb)
    {
        int length = bytes[at] - RecordBuffer.NoteBase;
        if (at + length > end) return;
        at = Elements.Find(bytes, at + LeastLength, at + length, GainElement, GainLength);
        if (at >= 0) LittleEndian.Put16(bytes, at, gainCentiDb);
    }

    /// <returns>Its length.</returns>
    public int Write(byte[] bytes)
    {
        bytes[AddressAt] = (byte)Address;
        LittleEndian.Put16(bytes, DownlinkAt, DownlinkCentiDb);
        LittleEndian.Put16(bytes, EfficiencyAt, Efficiency);
        LittleEndian.Put16(bytes, DeficitAt, Deficit);
        int at = LeastLength;
        if (IsRelayed)
        {
            at = Elements.Begin(bytes, at, GainElement, GainLength);
            LittleEndian.Put16(bytes, at, CentiDb.NoLink);
            at += GainLength;
        }
        if (HasRequest)
        {
            at = Elements.Begin(bytes, at, RequestElement, RequestLength);
            LittleEndian.Put16(bytes, at, Bytes);
            LittleEndian.Put32(bytes, at + 2, Bits);
            at += RequestLength;
        }
        bytes[0] = (byte)(RecordBuffer.NoteBase + at);
        return at;
    }

    /// <summary>Reads a note's first <see cref="LeastLength"/> bytes, which were kept as a number.</summary>
    public void Unpack(long head)
    {
        DownlinkCentiDb = (short)(head >> (8 * DownlinkAt));
        Efficiency = (ushort)(head >> (8 * EfficiencyAt));
        Deficit = (ushort)(head >> (8 * DeficitAt));
    }

    /// <summary>Reads the rest of the note from <paramref name="at"/> to <paramref name="end"/>.</summary>
    /// <returns>False if it is malformed.</returns>
    public bool ReadElements(byte[] bytes, int at, int end)
    {
        if ((at += LeastLength) > end) return false;
        int gain = Elements.Find(bytes, at, end, GainElement, GainLength);
        int request = end - at < RequestLength ? -1 : Elements.Find(bytes, at, end, RequestElement, RequestLength);
        IsRelayed = gain >= 0;
        HasRequest = request >= 0;
        if (gain >= 0) GainCentiDb = BitConverter.ToInt16(bytes, gain);
        if (request < 0) return true;
        Bytes = BitConverter.ToUInt16(bytes, request);
        Bits = BitConverter.ToInt32(bytes, request + 2);
        return Bits >= 0 && Bits <= 8 * Bytes;
    }
}
