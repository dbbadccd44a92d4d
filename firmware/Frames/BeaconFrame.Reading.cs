using System;
using Wpccn.Hal;

namespace Wpccn.Firmware;

// What a node takes from a beacon.
internal sealed partial class BeaconFrame
{
    // The last full entry that was read, and how many slots lie between its start and the next entry.
    private int _fullAt;
    private int _place;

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

        _fullAt = 0;
        for (int entries = bytes[body + EntryCountAt]; entries > 0; entries--)
        {
            if ((at = ReadEntry(bytes, at, frame.Length, plan, address)) < 0) return false;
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

    /// <returns>Where the entry ends, or -1 if it is malformed.</returns>
    private int ReadEntry(byte[] bytes, int at, int length, BlockPlan plan, int address)
    {
        if (at + BriefLength > length) return -1;
        int sender = bytes[at], receiver = bytes[at + ReceiverAt], powerAt = at + BriefPowerAt, end = at + BriefLength;
        if (_hasRuns && (receiver & Brief) != 0)
        {
            receiver -= Brief;
        }
        else
        {
            _fullAt = at;
            _place = 0;
            powerAt = at + PowerAt;
            end = at + _entryLength;
        }
        if (end > length || _fullAt == 0) return -1;
        int run = _hasRuns ? bytes[end - 1] : 1, first = 0, last = run - 1, place = _place;
        _place += run;
        bool hasAcks = plan.IsSteady && sender < Address.RelayBase;
        if (hasAcks && (end += run) > length) return -1;
        if (address != Everyone && receiver != address)
        {
            // Of a run that it does not receive, a node takes only its own slot.
            first = last = address - sender;
            if (first < 0 || first >= run) return end;
            if (hasAcks) plan.Ack = bytes[end - run + first];
        }
        for (int i = first; i <= last; i++)
        {
            int slot = plan.SlotCount;
            if (!TryReadTimes(bytes, place + i, plan)) return -1;
            plan.Sender[slot] = (byte)(sender + i);
            plan.Receiver[slot] = (byte)receiver;
            plan.PowerCentiDbm[slot] = BitConverter.ToInt16(bytes, powerAt);
        }
        return end;
    }

    /// <summary>Adds the slot that comes so many after the first of the last full entry.</summary>
    private bool TryReadTimes(byte[] bytes, int place, BlockPlan plan)
    {
        int slot = plan.SlotCount, at = _fullAt;
        int durationUs = BitConverter.ToInt32(bytes, at + DurationAt);
        int rateBps = BitConverter.ToUInt16(bytes, at + RateAt) * RateStepBps;
        long gapUs = _air.LeadUs + BlockTiming.AfterUs(_air, durationUs, rateBps) + 2L * plan.GuardUs;
        long startUs = BitConverter.ToInt32(bytes, at + StartAt) + place * (durationUs + gapUs);
        if (slot == plan.Sender.Length || startUs < plan.HarvestUs || durationUs <= 0
            || durationUs > plan.TotalUs - startUs)
        {
            return false;
        }
        plan.StartUs[slot] = (int)startUs;
        plan.DurationUs[slot] = durationUs;
        plan.Bits[slot] = BitConverter.ToInt32(bytes, at + BitsAt);
        plan.RateBps[slot] = rateBps;
        plan.SlotCount++;
        return true;
    }
}
