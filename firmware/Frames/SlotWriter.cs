using Wpccn.Hal;

namespace Wpccn.Firmware;

/// <summary>Cuts a node's records into the data frames of its slot.</summary>
internal sealed class SlotWriter
{
    private readonly RecordBuffer _records;
    private readonly BlockTiming _timing;
    private readonly Framer _framer;
    private int _part;
    private int _length;
    private int _bits;
    private int _offsetUs;

    public SlotWriter(RecordBuffer records, BlockTiming timing, Framer framer)
    {
        _records = records;
        _timing = timing;
        _framer = framer;
    }

    /// <summary>Takes the first records, as many as stay within both limits.</summary>
    public void Begin(int maxRecords, int maxBits)
    {
        _part = _offsetUs = 0;
        _length = _records.Measure(maxRecords, maxBits);
        _bits = _records.MeasuredBits;
    }

    /// <summary>Writes the slot's next frame.</summary>
    /// <returns>False when the records or the slot have run out.</returns>
    public bool TryWrite(RadioFrame frame, BlockPlan plan, int slot, long zeroUs)
    {
        int from = _part * DataFrame.Room;
        int count = _length - from < DataFrame.Room ? _length - from : DataFrame.Room;
        if (count <= 0) return false;

        int slotUs = plan.DurationUs[slot];
        frame.StartUs = zeroUs + plan.StartUs[slot] + _offsetUs;
        frame.RateBps = plan.RateBps[slot];
        frame.PowerCentiDbm = plan.PowerCentiDbm[slot];
        if (frame.RateBps > 0)
        {
            frame.DurationUs = _timing.AirtimeUs(_timing.Data.EmptyLength + count, frame.RateBps);
            if (frame.DurationUs > slotUs - _offsetUs) return false;
            _offsetUs += frame.DurationUs + _timing.PartGapUs;
        }
        else
        {
            // The ideal radio sends all the parts at one rate, so they share the slot and its bits alike.
            int endUs = (int)((long)slotUs * (_part + 1) / DataFrame.PartsFor(_length));
            frame.DurationUs = endUs - _offsetUs;
            frame.IdealBits = (double)_bits * frame.DurationUs / slotUs;
            _offsetUs = endUs;
        }
        int length = _timing.Data.Write(frame.Bytes, plan.Receiver[slot], _part++, _records.Bytes, from, count);
        _framer.Seal(frame, FrameType.Data, length);
        return true;
    }
}
