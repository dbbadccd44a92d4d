using System;
using Wpccn.Hal;

namespace Wpccn.Firmware;

/// <summary>
/// A node's report: its own state, then what a source asks to send or a relay's gain from each source, then as many
/// bytes of elements as the sounding frame has left room for.
/// </summary>
/// <remarks>
/// A node writes from the fields. The AP reads most of them straight into its input, which is quicker.
/// </remarks>
internal sealed class ReportFrame
{
    /// <summary>An efficiency of 1. Whole percentages are exact in these steps.</summary>
    public const int FullEfficiency = 50_000;

    /// <summary>The step of <see cref="Spendable"/> and <see cref="Deficit"/>.</summary>
    public const int EnergyStepUj = 10;

    /// <summary>The most room for elements, with which the report of a relay among 64 sources still fits.</summary>
    public const int MostRoom = 64;

    // From the body's start. The state is the same for both roles.
    private const int NonceAt = 0;
    private const int DownlinkAt = 4;
    private const int EfficiencyAt = 6;
    private const int SpendableAt = 8;
    private const int DeficitAt = 10;
    private const int StateLength = 12;
    private const int StreamAt = 12;
    private const int OldestAt = 16;
    private const int BytesAt = 18;
    private const int BitsAt = 20;
    private const int RequestEnd = 24;

    // What an ideal node holds and the most that it keeps, each in 0.01 dB of a joule.
    private const int StoreElement = 1;
    private const int StoreLength = 4;

    // The id of a command that the source has taken.
    private const int ConfirmationElement = 2;
    private const int ConfirmationLength = 4;

    /// <summary>Where the body starts in a node's own frame.</summary>
    public readonly int BodyAt;

    /// <summary>The length of a source's own frame in this block.</summary>
    public int SourceLength;

    /// <summary>What the node asks the AP to echo; 0 once it trusts the AP.</summary>
    public int Nonce;

    public int DownlinkCentiDb;

    /// <summary>
    /// What it harvests of its input, less its own draw, in steps of 1 / <see cref="FullEfficiency"/>.
    /// </summary>
    public int Efficiency;

    /// <summary>The most that it may spend on a slot.</summary>
    public int Spendable;

    /// <summary>What its capacitor lacks.</summary>
    public int Deficit;

    /// <summary>The name of a source's run of payload numbers.</summary>
    public int Stream;

    /// <summary>The number of its oldest payload.</summary>
    public int Oldest;

    /// <summary>What it asks to send, records' headers included.</summary>
    public int Bytes;

    /// <summary>The payload among them.</summary>
    public int Bits;

    /// <summary>A source that a relay heard asking to join in the last block, or 0. Version 2 only.</summary>
    public int Joiner;

    public bool HasStore;
    public int StoredCentiDbJ;
    public int StoreCentiDbJ;

    public bool Confirms;
    public int ConfirmedId;

    // Where a relay's gains start. In version 2 the joiner comes before them.
    private readonly int _gainsAt;
    private readonly bool _hasElements;
    private int _room;

    public ReportFrame(int version)
    {
        BodyAt = Framer.BodyAt(version);
        _hasElements = version > 1;
        _gainsAt = BodyAt + StateLength + (version > 1 ? 1 : 0);
        SetRoom(0);
    }

    /// <summary>The length of a source's report without the frame's header, as a relay passes it on.</summary>
    public int SourceBodyLength => RequestEnd + _room;

    /// <summary>The bytes of elements that a report needs. Version 1 has none.</summary>
    public int RoomFor(bool stores, bool confirmations)
    {
        if (!_hasElements) return 0;
        return (stores ? Elements.HeaderLength + StoreLength : 0)
            + (confirmations ? Elements.HeaderLength + ConfirmationLength : 0);
    }

    public int RelayLength(int sourceSlots) => _gainsAt + 2 * sourceSlots + _room;

    /// <summary>Sets the bytes of elements in this block's reports.</summary>
    public void SetRoom(int room) => SourceLength = BodyAt + RequestEnd + (_room = room);

    /// <returns>The frame's length.</returns>
    public int WriteSource(byte[] bytes)
    {
        int body = BodyAt;
        WriteState(bytes);
        LittleEndian.Put32(bytes, body + StreamAt, Stream);
        LittleEndian.Put16(bytes, body + OldestAt, Oldest);
        LittleEndian.Put16(bytes, body + BytesAt, Bytes);
        LittleEndian.Put32(bytes, body + BitsAt, Bits);
        return WriteElements(bytes, body + RequestEnd);
    }

    /// <summary>
    /// Reads a body of <see cref="SourceBodyLength"/>, in a source's own frame or a relay's: the request, the downlink
    /// and the efficiency into the input, and the nonce, the stream and the oldest number into the fields.
    /// </summary>
    /// <returns>False, with nothing read, if it asks for more bits than its bytes hold.</returns>
    public bool ReadSource(byte[] bytes, int body, BlockInput input, int source)
    {
        // One native call reads three fields.
        long fields = BitConverter.ToInt64(bytes, body + OldestAt);
        int length = (ushort)(fields >> (8 * (BytesAt - OldestAt))), bits = (int)(fields >> (8 * (BitsAt - OldestAt)));
        if (bits < 0 || bits > 8 * length) return false;
        input.Bytes[source] = length;
        input.Bits[source] = bits;
        Oldest = (ushort)fields;
        Stream = BitConverter.ToInt32(bytes, body + StreamAt);

        fields = BitConverter.ToInt64(bytes, body);
        Nonce = (int)fields;
        input.DownlinkCentiDb[source] = (short)(fields >> (8 * DownlinkAt));
        input.Efficiency[source] = (ushort)(fields >> (8 * EfficiencyAt));
        return true;
    }

    /// <summary>The bits that a source's own frame asks for.</summary>
    public int BitsOf(RadioFrame frame) => BitConverter.ToInt32(frame.Bytes, BodyAt + BitsAt);

    /// <summary>Writes a relay's report, with the gains of the sources that have mini-slots.</summary>
    /// <returns>The frame's length.</returns>
    public int WriteRelay(byte[] bytes, SoundingFrame sounding, short[] gainCentiDb)
    {
        WriteState(bytes);
        bytes[BodyAt + StateLength] = (byte)Joiner;
        int at = _gainsAt;
        for (int i = 0; i < sounding.SourceCount; i++)
        {
            if (!NodeSet.Has(sounding.Sources, i)) continue;
            LittleEndian.Put16(bytes, at, gainCentiDb[i]);
            at += 2;
        }
        return WriteElements(bytes, at);
    }

    /// <summary>Reads a frame of <see cref="RelayLength"/> likewise, with the relay's row of gains.</summary>
    public void ReadRelay(RadioFrame frame, SoundingFrame sounding, BlockInput input, int relay)
    {
        byte[] bytes = frame.Bytes;
        short[] gainCentiDb = input.GainCentiDb;
        int at = _gainsAt, end = frame.Length - _room, source = 0, row = input.RowOf(relay);
        long fields = BitConverter.ToInt64(bytes, BodyAt);
        Nonce = (int)fields;
        relay += input.Bits.Length;
        input.DownlinkCentiDb[relay] = (short)(fields >> (8 * DownlinkAt));
        input.Efficiency[relay] = (ushort)(fields >> (8 * EfficiencyAt));
        Joiner = at > BodyAt + StateLength ? bytes[at - 1] : 0;

        // Where every source has a mini-slot, one native call reads four gains.
        bool isDense = end - at == 2 * sounding.SourceCount;
        for (; isDense && at + 8 <= end; at += 8, row += 4)
        {
            fields = BitConverter.ToInt64(bytes, at);
            gainCentiDb[row] = (short)fields;
            gainCentiDb[row + 1] = (short)(fields >> 16);
            gainCentiDb[row + 2] = (short)(fields >> 32);
            gainCentiDb[row + 3] = (short)(fields >> 48);
        }
        for (; at < end; source++)
        {
            if (!isDense && !NodeSet.Has(sounding.Sources, source)) continue;
            gainCentiDb[row + source] = BitConverter.ToInt16(bytes, at);
            at += 2;
        }
    }

    /// <summary>
    /// Reads what only some cells need, of a body that ends at <paramref name="end"/>: energies and elements.
    /// </summary>
    public void ReadExtras(byte[] bytes, int body, int end)
    {
        Spendable = BitConverter.ToUInt16(bytes, body + SpendableAt);
        Deficit = BitConverter.ToUInt16(bytes, body + DeficitAt);
        HasStore = Confirms = false;
        if (_room == 0) return;
        int confirmation = Elements.Find(bytes, end - _room, end, ConfirmationElement, ConfirmationLength);
        int store = Elements.Find(bytes, end - _room, end, StoreElement, StoreLength);
        Confirms = confirmation >= 0;
        HasStore = store >= 0;
        if (Confirms) ConfirmedId = BitConverter.ToInt32(bytes, confirmation);
        if (!HasStore) return;
        StoredCentiDbJ = BitConverter.ToInt16(bytes, store);
        StoreCentiDbJ = BitConverter.ToInt16(bytes, store + 2);
    }

    private void WriteState(byte[] bytes)
    {
        int body = BodyAt;
        LittleEndian.Put32(bytes, body + NonceAt, Nonce);
        LittleEndian.Put16(bytes, body + DownlinkAt, DownlinkCentiDb);
        LittleEndian.Put16(bytes, body + EfficiencyAt, Efficiency);
        LittleEndian.Put16(bytes, body + SpendableAt, Spendable);
        LittleEndian.Put16(bytes, body + DeficitAt, Deficit);
    }

    private int WriteElements(byte[] bytes, int at)
    {
        int end = at + _room;
        if (at == end) return end;
        Array.Clear(bytes, at, _room);
        if (Confirms && at + Elements.HeaderLength + ConfirmationLength <= end)
        {
            at = Elements.Begin(bytes, at, ConfirmationElement, ConfirmationLength);
            LittleEndian.Put32(bytes, at, ConfirmedId);
            at += ConfirmationLength;
        }
        if (HasStore && at + Elements.HeaderLength + StoreLength <= end)
        {
            at = Elements.Begin(bytes, at, StoreElement, StoreLength);
            LittleEndian.Put16(bytes, at, StoredCentiDbJ);
            LittleEndian.Put16(bytes, at + 2, StoreCentiDbJ);
        }
        return end;
    }
}
