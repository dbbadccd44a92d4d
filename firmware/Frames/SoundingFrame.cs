using System;
using Wpccn.Hal;

namespace Wpccn.Firmware;

/// <summary>
/// The frame that opens a block: who has a mini-slot, an acknowledgement per source, and whose reports to pass on.
/// </summary>
internal sealed class SoundingFrame
{
    /// <summary>
    /// Set in an acknowledgement whose low bits are those of the next payload number that the AP expects.
    /// </summary>
    public const int AckValid = 0x80;

    /// <summary>A bound on the wait for the beacon, so that sums of offsets cannot overflow.</summary>
    public const int LatestBeaconUs = 1 << 30;

    /// <summary>How many of the longest commands fit beside all else that the frame can hold.</summary>
    public const int MostCommands = 3;

    // From the body's start. The acknowledgements follow, then a bit per source for the marks, then elements.
    private const int SourcesAt = 0;
    private const int RelaysAt = 1;
    private const int ForwardedAt = 2;
    private const int PowerAt = 3;
    private const int BeaconInAt = 5;
    private const int ReportRoomAt = 9;

    // The sets of sources and of relays that have mini-slots. Without it, all up to the highest numbers do.
    private const int MembersElement = 1;
    private const int MembersLength = 8 + 2;
    private const int CommandElement = 2;

    /// <summary>The commands to be written.</summary>
    public readonly Command[] Commands = new Command[MostCommands];

    public int CommandCount;

    /// <summary>The highest number of a source that has a mini-slot.</summary>
    public int SourceCount;

    /// <summary>The highest number of a relay that has one.</summary>
    public int RelayCount;

    /// <summary>The sources that have mini-slots, in the order of their numbers.</summary>
    public long Sources;

    /// <summary>The relays that have them.</summary>
    public long Relays;

    /// <summary>The sources whose reports the relays are to pass on.</summary>
    public long Marks;

    /// <summary>For how many such reports a relay's mini-slot has room.</summary>
    public int Forwarded;

    /// <summary>The bytes of elements in each report.</summary>
    public int ReportRoom;

    public int PowerCentiDbm;

    /// <summary>From this frame's first bit to the beacon's.</summary>
    public int BeaconInUs;

    // These follow when the frame is measured or read.
    public int Length;
    public int SourceSlots;
    public int RelaySlots;

    private readonly int _bodyAt;
    private readonly int _acksAt;
    private readonly bool _hasElements;
    private bool _isSparse;

    public SoundingFrame(int version)
    {
        _hasElements = version > 1;
        _bodyAt = Framer.OpeningBodyAt(version);
        _acksAt = _bodyAt + ReportRoomAt + (_hasElements ? 1 : 0);
    }

    /// <summary>The most that a listener must wait for.</summary>
    public int LongestLength => _hasElements ? Framer.MaxLength : ElementsAt(Address.MaxSources);

    /// <summary>Sets the <see cref="Length"/>, which does not depend on <see cref="BeaconInUs"/>.</summary>
    public void Measure()
    {
        Length = ElementsAt(SourceCount);
        SourceSlots = SourceCount;
        RelaySlots = RelayCount;
        if (!_hasElements) return;
        _isSparse = Sources != NodeSet.First(SourceCount) || Relays != NodeSet.First(RelayCount);
        if (_isSparse)
        {
            Length += Elements.HeaderLength + MembersLength;
            CountSlots();
        }
        for (int i = 0; i < CommandCount; i++) Length += Commands[i].ElementLength;
    }

    public void Write(byte[] bytes, byte[] acks)
    {
        int body = _bodyAt, sources = SourceCount, end = ElementsAt(sources);
        bytes[body + SourcesAt] = (byte)sources;
        bytes[body + RelaysAt] = (byte)RelayCount;
        bytes[body + ForwardedAt] = (byte)Forwarded;
        LittleEndian.Put16(bytes, body + PowerAt, PowerCentiDbm);
        LittleEndian.Put32(bytes, body + BeaconInAt, BeaconInUs);
        if (_hasElements) bytes[body + ReportRoomAt] = (byte)ReportRoom;
        Array.Copy(acks, 0, bytes, _acksAt, sources);
        long marks = Marks;
        for (int at = _acksAt + sources; at < end; at++, marks >>= 8) bytes[at] = (byte)marks;
        for (int i = 0; i < CommandCount; i++)
        {
            Commands[i].Write(bytes, end, CommandElement);
            end += Commands[i].ElementLength;
        }
        if (!_isSparse) return;

        int members = Elements.Begin(bytes, end, MembersElement, MembersLength);
        LittleEndian.PutPair(bytes, members, (int)Sources, (int)(Sources >> 32));
        LittleEndian.Put16(bytes, members + 8, (int)Relays);
    }

    /// <summary>Tells whether <see cref="Read"/> can make sense of a frame.</summary>
    public bool IsWellFormed(RadioFrame frame)
    {
        byte[] bytes = frame.Bytes;
        int body = _bodyAt, sources = bytes[body + SourcesAt], end = ElementsAt(sources);
        int beaconInUs = BitConverter.ToInt32(bytes, body + BeaconInAt);
        bool fits = _hasElements
            ? frame.Length >= end && bytes[body + ReportRoomAt] <= ReportFrame.MostRoom
            : frame.Length == end;
        return fits && sources <= Address.MaxSources && bytes[body + RelaysAt] <= Address.MaxRelays
            && bytes[body + ForwardedAt] <= sources && beaconInUs > 0 && beaconInUs <= LatestBeaconUs;
    }

    public void Read(RadioFrame frame)
    {
        byte[] bytes = frame.Bytes;
        int body = _bodyAt;
        Length = frame.Length;
        Sources = NodeSet.First(SourceSlots = SourceCount = bytes[body + SourcesAt]);
        Relays = NodeSet.First(RelaySlots = RelayCount = bytes[body + RelaysAt]);
        Forwarded = bytes[body + ForwardedAt];
        PowerCentiDbm = BitConverter.ToInt16(bytes, body + PowerAt);
        BeaconInUs = BitConverter.ToInt32(bytes, body + BeaconInAt);
        Marks = BitConverter.ToInt64(bytes, _acksAt + SourceCount) & Sources;
        if (!_hasElements) return;

        ReportRoom = bytes[body + ReportRoomAt];
        int members = Elements.Find(bytes, ElementsAt(SourceCount), Length, MembersElement, MembersLength);
        if (members < 0) return;
        Sources &= BitConverter.ToInt64(bytes, members);
        Relays &= BitConverter.ToUInt16(bytes, members + 8);
        Marks &= Sources;
        CountSlots();
    }

    /// <summary>The acknowledgement for a source, from 0, in the frame that was last read; 0 for none.</summary>
    public int AckOf(RadioFrame frame, int source) => source < SourceCount ? frame.Bytes[_acksAt + source] : 0;

    /// <summary>Looks for a command to a source in the frame that was last read.</summary>
    public bool TryReadCommand(RadioFrame frame, int address, Command command) =>
        command.TryRead(frame.Bytes, ElementsAt(SourceCount), Length, CommandElement, address);

    private void CountSlots()
    {
        SourceSlots = NodeSet.Count(Sources);
        RelaySlots = NodeSet.Count(Relays);
    }

    private int ElementsAt(int sources) => _acksAt + sources + ((sources + 7) >> 3);
}
