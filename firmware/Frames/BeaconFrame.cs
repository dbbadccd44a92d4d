using System;

namespace Wpccn.Firmware;

/// <summary>
/// The schedule on air. Each part has all the block's times, so a node needs only the parts that name it. Slots fill
/// the parts first, and the echoes follow.
/// </summary>
/// <remarks>
/// In version 2 an entry stands for a run: equal slots of consecutive senders, one after the other. A brief entry goes
/// on where the one before it ends, with slots of the same length, bits and rate. In a steady beacon an acknowledgement
/// for each sender follows a run of sources.
/// </remarks>
internal sealed partial class BeaconFrame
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

    // In version 2 an entry's last byte is the length of its run. Version 1 ends before that.
    private const int FullLength = 19;

    // A brief entry has this bit in its receiver, and nothing between that and its power.
    private const int Brief = 0x40;
    private const int BriefPowerAt = 2;
    private const int BriefLength = 5;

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

    // By a run's first slot, its length; negative if its entry is brief.
    private readonly sbyte[] _runs;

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
        _entryLength = _hasRuns ? FullLength : FullLength - 1;
        _runs = new sbyte[_hasRuns ? capacity : 0];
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
        for (int run; slot < slots; entries++, slot += run)
        {
            int sender = plan.Sender[slot], power = plan.PowerCentiDbm[slot];
            bool hasAcks = plan.IsSteady && sender < Address.RelayBase;
            run = _hasRuns ? _runs[slot] : 1;
            if (run < 0)
            {
                run = -run;
                bytes[at] = (byte)sender;
                bytes[at + ReceiverAt] = (byte)(plan.Receiver[slot] | Brief);
                bytes[at + BriefPowerAt] = (byte)power;
                bytes[at + (BriefPowerAt + 1)] = (byte)(power >> 8);
                at += BriefLength;
            }
            else
            {
                if (at + _entryLength + (hasAcks ? run : 0) > Framer.MaxLength) break;
                bytes[at] = (byte)sender;
                bytes[at + ReceiverAt] = plan.Receiver[slot];
                LittleEndian.PutPair(bytes, at + StartAt, plan.StartUs[slot], plan.DurationUs[slot]);
                LittleEndian.PutPair(
                    bytes, at + BitsAt, plan.Bits[slot], (ushort)(plan.RateBps[slot] / RateStepBps) + (power << 16));
                at += _entryLength;
                if (!_hasRuns) continue;
            }
            bytes[at - 1] = (byte)run;
            if (!hasAcks) continue;
            if (acks != null) Array.Copy(acks, sender - 1, bytes, at, run);
            at += run;
        }
        _slot = slot;
        bytes[body + EntryCountAt] = (byte)entries;
        bytes[body + EchoCountAt] = 0;
        return slot < slots || plan.EchoCount == 0 ? at : WriteEchoes(bytes, at, plan);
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

    private void LayRuns(BlockPlan plan)
    {
        int empty = BodyAt(plan.IsSteady) + EntriesAt, length = empty;
        byte[] senders = plan.Sender, receivers = plan.Receiver;
        int[] durationsUs = plan.DurationUs, bits = plan.Bits, ratesBps = plan.RateBps;
        short[] powers = plan.PowerCentiDbm;
        bool isAlike = false;
        Parts = 1;
        for (int slot = 0, slots = plan.SlotCount; slot < slots;)
        {
            int first = slot;
            bool isBrief = isAlike;
            do
            {
                // The gap before the first relay's slot may be longer than the others.
                isAlike = ++slot < slots && (senders[slot] ^ senders[first]) < Address.RelayBase
                    && durationsUs[slot] == durationsUs[first] && bits[slot] == bits[first]
                    && ratesBps[slot] == ratesBps[first];
            }
            while (isAlike && receivers[slot] == receivers[first] && powers[slot] == powers[first]
                && senders[slot] == senders[slot - 1] + 1);

            int ackCount = plan.IsSteady && senders[first] < Address.RelayBase ? slot - first : 0;
            length += ackCount + (isBrief ? BriefLength : FullLength);
            if (length > Framer.MaxLength)
            {
                Parts++;
                length = empty + FullLength + ackCount;
                isBrief = false;
            }
            _runs[first] = (sbyte)(isBrief ? first - slot : slot - first);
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
