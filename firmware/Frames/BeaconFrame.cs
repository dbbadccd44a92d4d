using System;
using Wpccn.Hal;

namespace Wpccn.Firmware;

/// <summary>
/// The schedule on air. Each part has all the block's times, so a node needs only the parts that name it. Slots fill
/// the parts first, and the echoes follow.
/// </summary>
/// <remarks>
/// In version 2 an entry stands for a run: equal slots of consecutive senders, one after the other. In a steady beacon
/// an acknowledgement for each sender follows a run of sources.
/// </remarks>
internal sealed class BeaconFrame
{
    /// <summary>The step of a slot's bit rate.</summary>
    public const int RateStepBps = 100;

    /// <summary>In <see cref="Read"/>: keep every slot.</summary>
    public const int Everyone = -1;

    // From the body's start.
    private const int PartAt = 0;
    private const int PartsAt = 1;
    private const int EntryCountAt = 2;
    private const int EchoCountAt = 3;
    private const int ZeroInAt = 4;
    private const int HarvestAt = 8;
    private const int TotalAt = 12;
    private const int GuardAt = 16;
    private const int EntriesAt = 20;

    // From an entry's start, which is its sender.
    private const int ReceiverAt = 1;
    private const int StartAt = 2;
    private const int DurationAt = 6;
    private const int BitsAt = 10;
    private const int RateAt = 14;
    private const int PowerAt = 16;
    private const int RunAt = 18;

    // An echo is a node's address and its nonce.
    private const int EchoLength = 5;

    /// <summary>The part that was last read, or that is next to be written, from 0.</summary>
    public int Part;

    public int Parts;

    /// <summary>From the first bit of the part that was last read to time zero.</summary>
    public int ZeroInUs;

    /// <summary>The length of the last part, once a plan has been laid.</summary>
    public int LastLength;

    private readonly AirSettings _air;
    private readonly bool _hasRuns;
    private readonly int _bodyAt;
    private readonly int _steadyBodyAt;
    private readonly int _entryLength;

    // By a run's first slot, its length.
    private readonly byte[] _runs;

    // What is next to be written.
    private int _slot;
    private int _echo;

    /// <param name="air">The cell.</param>
    /// <param name="capacity">The most slots that will be written.</param>
    public BeaconFrame(AirSettings air, int capacity)
    {
        _air = air;
        _hasRuns = air.Version > 1;
        _bodyAt = Framer.BodyAt(air.Version);
        _steadyBodyAt = Framer.OpeningBodyAt(air.Version);
        _entryLength = RunAt + (_hasRuns ? 1 : 0);
        _runs = new byte[_hasRuns ? capacity : 0];
    }

    /// <summary>The parts that a full beacon takes with a slot and an echo for each of so many nodes.</summary>
    public int MostPartsFor(int nodes)
    {
        LayEntries(nodes);
        LayEchoes(nodes);
        return Parts;
    }

    /// <summary>Sets <see cref="Parts"/> and <see cref="LastLength"/>, and makes the first part the next.</summary>
    public void Lay(BlockPlan plan)
    {
        Part = _slot = _echo = 0;
        if (_hasRuns) LayRuns(plan);
        else LayEntries(plan.SlotCount);
        if (plan.EchoCount > 0) LayEchoes(plan.EchoCount);
    }

    /// <summary>Writes the next part's body, and gives the frame's length.</summary>
    /// <param name="bytes">The frame.</param>
    /// <param name="plan">What was laid.</param>
    /// <param name="zeroInUs">From the part's first bit to time zero.</param>
    /// <param name="acks">By source; a steady beacon needs them.</param>
    public int Write(byte[] bytes, BlockPlan plan, int zeroInUs, byte[]? acks = null)
    {
        int body = plan.IsSteady ? _steadyBodyAt : _bodyAt;
        bytes[body + PartAt] = (byte)Part++;
        bytes[body + PartsAt] = (byte)Parts;
        LittleEndian.PutPair(bytes, body + ZeroInAt, zeroInUs, plan.HarvestUs);
        LittleEndian.PutPair(bytes, body + TotalAt, plan.TotalUs, plan.GuardUs);

        int at = body + EntriesAt, slot = _slot, slots = plan.SlotCount, entries = 0;
        for (int run, length; slot < slots; entries++, at += length, slot += run)
        {
            int sender = plan.Sender[slot];
            run = _hasRuns ? _runs[slot] : 1;
            length = plan.IsSteady && sender < Address.RelayBase ? _entryLength + run : _entryLength;
            if (at + length > Framer.MaxLength) break;
            bytes[at] = (byte)sender;
            bytes[at + ReceiverAt] = plan.Receiver[slot];
            LittleEndian.Put32(bytes, at + StartAt, plan.StartUs[slot]);

            // The last beacon has usually left these as they are, and a read costs a fraction of a write.
            if (BitConverter.ToInt64(bytes, at + DurationAt) != ((long)plan.Bits[slot] << 32) + plan.DurationUs[slot])
            {
                LittleEndian.PutPair(bytes, at + DurationAt, plan.DurationUs[slot], plan.Bits[slot]);
            }
            int rateAndPower = (plan.PowerCentiDbm[slot] << 16) + (ushort)(plan.RateBps[slot] / RateStepBps);
            if (BitConverter.ToInt32(bytes, at + RateAt) != rateAndPower) LittleEndian.Put32(bytes, at + RateAt, rateAndPower);
            if (length == RunAt) continue;
            bytes[at + RunAt] = (byte)run;
            if (length > RunAt + 1 && acks != null) Array.Copy(acks, sender - 1, bytes, at + RunAt + 1, run);
        }
        _slot = slot;
        bytes[body + EntryCountAt] = (byte)entries;
        bytes[body + EchoCountAt] = 0;
        return slot < slots || plan.EchoCount == 0 ? at : WriteEchoes(bytes, at, plan);
    }

    /// <summary>Which part a frame says that it is.</summary>
    public int PartOf(RadioFrame frame) => frame.Bytes[BodyAt(Framer.TypeOf(frame) == FrameType.Steady) + PartAt];

    /// <summary>Of how many.</summary>
    public int PartsOf(RadioFrame frame) => frame.Bytes[BodyAt(Framer.TypeOf(frame) == FrameType.Steady) + PartsAt];

    /// <summary>
    /// Adds a part's slots and echoes to <paramref name="plan"/>, if they name <paramref name="address"/>. The
    /// plan must already say whether it is steady.
    /// </summary>
    /// <returns>False if the part is malformed; the plan may then hold some of it.</returns>
    public bool Read(RadioFrame frame, BlockPlan plan, int address)
    {
        byte[] bytes = frame.Bytes;
        int body = BodyAt(plan.IsSteady), at = body + EntriesAt;
        Part = bytes[body + PartAt];
        Parts = bytes[body + PartsAt];
        if (frame.Length < at || Part >= Parts) return false;
        ZeroInUs = BitConverter.ToInt32(bytes, body + ZeroInAt);
        plan.HarvestUs = BitConverter.ToInt32(bytes, body + HarvestAt);
        plan.TotalUs = BitConverter.ToInt32(bytes, body + TotalAt);
        plan.GuardUs = BitConverter.ToInt32(bytes, body + GuardAt);
        if (plan.HarvestUs < 0 || plan.TotalUs < plan.HarvestUs || plan.GuardUs < 0) return false;

        for (int entries = bytes[body + EntryCountAt]; entries > 0; entries--)
        {
            if (at + _entryLength > frame.Length) return false;
            int run = _hasRuns ? bytes[at + RunAt] : 1;
            int next = at + _entryLength + (plan.IsSteady && bytes[at] < Address.RelayBase ? run : 0);
            if (next > frame.Length || !ReadRun(bytes, at, run, plan, address)) return false;
            at = next;
        }
        int end = at + bytes[body + EchoCountAt] * EchoLength;
        if (_hasRuns ? frame.Length < end : frame.Length != end) return false;
        for (; at < end; at += EchoLength)
        {
            if (address != Everyone && bytes[at] != address) continue;
            if (plan.EchoCount == plan.EchoNonce.Length) return false;
            plan.AddEcho(bytes[at], BitConverter.ToInt32(bytes, at + 1));
        }
        return true;
    }

    private int BodyAt(bool isSteady) => isSteady ? _steadyBodyAt : _bodyAt;

    private int WriteEchoes(byte[] bytes, int at, BlockPlan plan)
    {
        for (; _echo < plan.EchoCount && at + EchoLength <= Framer.MaxLength; _echo++, at += EchoLength)
        {
            bytes[at] = plan.EchoAddress[_echo];
            LittleEndian.Put32(bytes, at + 1, plan.EchoNonce[_echo]);
            bytes[_bodyAt + EchoCountAt]++;
        }
        return at;
    }

    private bool ReadRun(byte[] bytes, int at, int count, BlockPlan plan, int address)
    {
        if (address != Everyone && bytes[at + ReceiverAt] != address)
        {
            int own = address - bytes[at];
            if (own < 0 || own >= count) return true;
            if (plan.IsSteady && address < Address.RelayBase) plan.Ack = bytes[at + _entryLength + own];
            return ReadSlot(bytes, at, own, plan);
        }
        for (int i = 0; i < count; i++)
        {
            if (!ReadSlot(bytes, at, i, plan)) return false;
        }
        return true;
    }

    private bool ReadSlot(byte[] bytes, int at, int placeInRun, BlockPlan plan)
    {
        int slot = plan.SlotCount;
        int durationUs = BitConverter.ToInt32(bytes, at + DurationAt);
        int rateBps = BitConverter.ToUInt16(bytes, at + RateAt) * RateStepBps;
        long gapUs = _air.LeadUs + BlockTiming.AfterUs(_air, durationUs, rateBps) + 2L * plan.GuardUs;
        long startUs = BitConverter.ToInt32(bytes, at + StartAt) + placeInRun * (durationUs + gapUs);
        if (slot == plan.Sender.Length || startUs < plan.HarvestUs || durationUs <= 0
            || durationUs > plan.TotalUs - startUs)
        {
            return false;
        }
        plan.Sender[slot] = (byte)(bytes[at] + placeInRun);
        plan.Receiver[slot] = bytes[at + ReceiverAt];
        plan.StartUs[slot] = (int)startUs;
        plan.DurationUs[slot] = durationUs;
        plan.Bits[slot] = BitConverter.ToInt32(bytes, at + BitsAt);
        plan.RateBps[slot] = rateBps;
        plan.PowerCentiDbm[slot] = BitConverter.ToInt16(bytes, at + PowerAt);
        plan.SlotCount++;
        return true;
    }

    private void LayRuns(BlockPlan plan)
    {
        int empty = BodyAt(plan.IsSteady) + EntriesAt, length = empty;
        byte[] receivers = plan.Receiver;
        Parts = 1;
        for (int slot = 0, slots = plan.SlotCount; slot < slots;)
        {
            // What most often differs is compared first.
            int first = slot++;
            while (slot < slots && receivers[slot] == receivers[first]
                && plan.PowerCentiDbm[slot] == plan.PowerCentiDbm[first]
                && plan.DurationUs[slot] == plan.DurationUs[first] && plan.Sender[slot] == plan.Sender[slot - 1] + 1
                && plan.Bits[slot] == plan.Bits[first] && plan.RateBps[slot] == plan.RateBps[first])
            {
                slot++;
            }
            int run = _runs[first] = (byte)(slot - first);
            int entry = plan.IsSteady && plan.Sender[first] < Address.RelayBase ? RunAt + 1 + run : RunAt + 1;
            if ((length += entry) <= Framer.MaxLength) continue;
            Parts++;
            length = empty + entry;
        }
        LastLength = length;
    }

    private void LayEntries(int entries)
    {
        int empty = _bodyAt + EntriesAt, perPart = (Framer.MaxLength - empty) / _entryLength;
        Parts = entries == 0 ? 1 : 1 + (entries - 1) / perPart;
        LastLength = empty + (entries - (Parts - 1) * perPart) * _entryLength;
    }

    private void LayEchoes(int echoes)
    {
        int overflow = echoes - (Framer.MaxLength - LastLength) / EchoLength;
        if (overflow > 0)
        {
            LastLength = _bodyAt + EntriesAt;
            int perPart = (Framer.MaxLength - LastLength) / EchoLength, fullParts = (overflow - 1) / perPart;
            Parts += 1 + fullParts;
            echoes = overflow - fullParts * perPart;
        }
        LastLength += echoes * EchoLength;
    }
}
