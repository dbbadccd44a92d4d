using System;
using Wpccn.Hal;

namespace Wpccn.Firmware;

/// <summary>Cuts a node's records into the data frames of its slot.</summary>
internal sealed class SlotWriter
{
    /// <summary>When the next frame starts, from the slot's start.</summary>
    public int OffsetUs;

    private readonly RecordBuffer _records;
    private readonly BlockTiming _timing;
    private readonly Framer _framer;

    // The report that comes before the records.
    private readonly byte[] _head = new byte[CarriedReport.MostLength];
    private int _headLength;

    private int _part;
    private int _length;
    private int _bits;

    public SlotWriter(RecordBuffer records, BlockTiming timing, Framer framer)
    {
        _records = records;
        _timing = timing;
        _framer = framer;
    }

    public bool HasMore => _part * DataFrame.Room < _length;

    /// <summary>Takes as many of the first records as the slot holds beside a report of that length.</summary>
    public void Begin(BlockPlan plan, int slot, int maxRecords, int reportLength)
    {
        int rateBps = plan.RateBps[slot];
        int maxBytes = rateBps > 0 ? _timing.BytesIn(plan.DurationUs[slot], rateBps) - reportLength : int.MaxValue;
        _part = OffsetUs = _headLength = 0;
        _length = _records.Measure(maxRecords, plan.Bits[slot], maxBytes);
        _bits = _records.MeasuredBits;
    }

    /// <summary>Puts a report before the records.</summary>
    public void Carry(CarriedReport report) => _length += _headLength = report.Write(_head);

    /// <summary>Writes the slot's next frame.</summary>
    /// <returns>False when the records or the slot have run out.</returns>
    public bool TryWrite(RadioFrame frame, BlockPlan plan, int slot, long zeroUs)
    {
        int from = _part * DataFrame.Room;
        int count = _length - from < DataFrame.Room ? _length - from : DataFrame.Room;
        if (count <= 0) return false;

        int slotUs = plan.DurationUs[slot];
        frame.StartUs = zeroUs + plan.StartUs[slot] + OffsetUs;
        frame.RateBps = plan.RateBps[slot];
        frame.PowerCentiDbm = plan.PowerCentiDbm[slot];
        if (frame.RateBps > 0)
        {
            frame.DurationUs = _timing.AirtimeUs(_timing.Data.EmptyLength + count, frame.RateBps);
            if (frame.DurationUs > slotUs - OffsetUs) return false;
            OffsetUs += frame.DurationUs + _timing.PartGapUs;
        }
        else
        {
            // The ideal radio sends all the parts at one rate, so they share the slot and its bits alike.
            int endUs = (int)((long)slotUs * (_part + 1) / DataFrame.PartsFor(_length));
            frame.DurationUs = endUs - OffsetUs;
            frame.IdealBits = (double)_bits * frame.DurationUs / slotUs;
            OffsetUs = endUs;
        }
        int at = _timing.Data.Write(frame.Bytes, plan.Receiver[slot], _part);
        int head = _part++ == 0 ? _headLength : 0;
        if (head > 0) Array.Copy(_head, 0, frame.Bytes, at, head);
        if (count > head) Array.Copy(_records.Bytes, from + head - _headLength, frame.Bytes, at + head, count - head);
        _framer.Seal(frame, FrameType.Data, at + count);
        return true;
    }
}
