using System;
using Wpccn.Hal;

namespace Wpccn.Firmware;

/// <summary>
/// The schedule on air. Each part has all the block's times, so a node needs only the parts that name it. Slots fill
/// the parts first, and the echoes follow.
/// </summary>
/// <remarks>In version 2 an entry stands for a run: equal slots of consecutive senders, one after the other.</remarks>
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
        _entryLength = RunAt + (_hasRuns ? 1 : 0);
        _runs = new byte[_hasRuns ? capacity : 0];
    }

    /// <summary>The parts that a beacon takes with a slot and an echo for each of so many nodes.</summary>
    public int MostPartsFor(int nodes)
    {
        Count(nodes, nodes);
        return Parts;
    }

    /// <summary>Sets <see cref="Parts"/> and <see cref="LastLength"/>, and makes the first part the next.</summary>
    public void Lay(BlockPlan plan)
    {
        Part = _slot = _echo = 0;
        Count(_hasRuns ? FindRuns(plan) : plan.SlotCount, plan.EchoCount);
    }

    /// <summary>Writes the next part's body, and gives the frame's length.</summary>
    public int Write(byte[] bytes, BlockPlan plan, int zeroInUs)
    {
        int body = _bodyAt, at = body + EntriesAt, slot = _slot, echo = _echo, step = _entryLength;
        bytes[body + PartAt] = (byte)Part++;
        bytes[body + PartsAt] = (byte)Parts;
        LittleEndian.PutPair(bytes, body + ZeroInAt, zeroInUs, plan.HarvestUs);
        LittleEndian.PutPair(bytes, body + TotalAt, plan.TotalUs, plan.GuardUs);
        for (int last = Framer.MaxLength - step; slot < plan.SlotCount && at <= last; at += step)
        {
            bytes[at] = plan.Sender[slot];
            bytes[at + ReceiverAt] = plan.Receiver[slot];
            LittleEndian.PutPair(bytes, at + StartAt, plan.StartUs[slot], plan.DurationUs[slot]);
            LittleEndian.PutPair(
                bytes, at + BitsAt, plan.Bits[slot], (plan.RateBps[slot] / RateStepBps) | (plan.PowerCentiDbm[slot] << 16));
            slot += _hasRuns ? bytes[at + RunAt] = _runs[slot] : 1;
        }
        bytes[body + EntryCountAt] = (byte)((at - body - EntriesAt) / step);
        for (; slot == plan.SlotCount && echo < plan.EchoCount && at + EchoLength <= Framer.MaxLength; at += EchoLength)
        {
            bytes[at] = plan.EchoAddress[echo];
            LittleEndian.Put32(bytes, at + 1, plan.EchoNonce[echo++]);
        }
        bytes[body + EchoCountAt] = (byte)(echo - _echo);
        _slot = slot;
        _echo = echo;
        return at;
    }

    /// <summary>Which part a frame says that it is.</summary>
    public int PartOf(RadioFrame frame) => frame.Bytes[_bodyAt + PartAt];

    /// <summary>
    /// Adds a part's slots and echoes to <paramref name="plan"/>, if they name <paramref name="address"/>.
    /// </summary>
    /// <returns>False if the part is malformed; the plan may then hold some of it.</returns>
    public bool Read(RadioFrame frame, BlockPlan plan, int address)
    {
        byte[] bytes = frame.Bytes;
        int body = _bodyAt, echoesAt = body + EntriesAt + bytes[body + EntryCountAt] * _entryLength;
        int end = echoesAt + bytes[body + EchoCountAt] * EchoLength;
        Part = bytes[body + PartAt];
        Parts = bytes[body + PartsAt];
        if ((_hasRuns ? frame.Length < end : frame.Length != end) || Part >= Parts) return false;
        ZeroInUs = BitConverter.ToInt32(bytes, body + ZeroInAt);
        plan.HarvestUs = BitConverter.ToInt32(bytes, body + HarvestAt);
        plan.TotalUs = BitConverter.ToInt32(bytes, body + TotalAt);
        plan.GuardUs = BitConverter.ToInt32(bytes, body + GuardAt);
        if (plan.HarvestUs < 0 || plan.TotalUs < plan.HarvestUs || plan.GuardUs < 0) return false;

        for (int at = body + EntriesAt; at < echoesAt; at += _entryLength)
        {
            if (!ReadRun(bytes, at, plan, address)) return false;
        }
        for (int at = echoesAt; at < end; at += EchoLength)
        {
            if (address != Everyone && bytes[at] != address) continue;
            if (plan.EchoCount == plan.EchoNonce.Length) return false;
            plan.AddEcho(bytes[at], BitConverter.ToInt32(bytes, at + 1));
        }
        return true;
    }

    private bool ReadRun(byte[] bytes, int at, BlockPlan plan, int address)
    {
        int count = _hasRuns ? bytes[at + RunAt] : 1;
        if (address != Everyone && bytes[at + ReceiverAt] != address)
        {
            int own = address - bytes[at];
            return own < 0 || own >= count || ReadSlot(bytes, at, own, plan);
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
        long startUs = BitConverter.ToInt32(bytes, at + StartAt)
            + placeInRun * ((long)durationUs + _air.LeadUs + 2L * plan.GuardUs);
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
        plan.RateBps[slot] = BitConverter.ToUInt16(bytes, at + RateAt) * RateStepBps;
        plan.PowerCentiDbm[slot] = BitConverter.ToInt16(bytes, at + PowerAt);
        plan.SlotCount++;
        return true;
    }

    /// <returns>How many there are.</returns>
    private int FindRuns(BlockPlan plan)
    {
        int runs = 0;
        for (int slot = 0; slot < plan.SlotCount; runs++)
        {
            int first = slot++, senderLessSlot = plan.Sender[first] - first;
            while (slot < plan.SlotCount && plan.DurationUs[slot] == plan.DurationUs[first]
                && plan.Sender[slot] - slot == senderLessSlot && plan.Receiver[slot] == plan.Receiver[first]
                && plan.Bits[slot] == plan.Bits[first] && plan.RateBps[slot] == plan.RateBps[first]
                && plan.PowerCentiDbm[slot] == plan.PowerCentiDbm[first])
            {
                slot++;
            }
            _runs[first] = (byte)(slot - first);
        }
        return runs;
    }

    private void Count(int entries, int echoes)
    {
        int empty = _bodyAt + EntriesAt, room = Framer.MaxLength - empty;
        int fullParts = entries == 0 ? 0 : (entries - 1) / (room / _entryLength);
        int used = (entries - fullParts * (room / _entryLength)) * _entryLength;
        int overflow = echoes - (room - used) / EchoLength;
        if (overflow > 0)
        {
            int echoParts = (overflow - 1) / (room / EchoLength);
            fullParts += 1 + echoParts;
            echoes = overflow - echoParts * (room / EchoLength);
            used = 0;
        }
        Parts = fullParts + 1;
        LastLength = empty + used + echoes * EchoLength;
    }
}
