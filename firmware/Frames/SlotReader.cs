using System;
using Wpccn.Hal;

namespace Wpccn.Firmware;

/// <summary>Joins the data frames of a block's slots into records again.</summary>
internal sealed class SlotReader
{
    /// <summary>Where the present sender's records start.</summary>
    public int SlotAt;

    private readonly RecordBuffer _records;
    private readonly DataFrame _data;
    private readonly EventLog _events;
    private int _sender;
    private int _nextPart;

    public SlotReader(RecordBuffer records, int version, EventLog events)
    {
        _records = records;
        _data = new DataFrame(version);
        _events = events;
    }

    /// <summary>Whether a frame is not full, and so the last of its slot.</summary>
    public bool Ends(RadioFrame frame) => frame.Length - _data.EmptyLength < DataFrame.Room;

    /// <summary>Empties the records for a new block.</summary>
    public void Clear() => _records.Length = _sender = 0;

    /// <summary>
    /// Adds a data frame if it is the next part of a slot. After a lost part, the rest of its slot is useless.
    /// </summary>
    public bool Append(int sender, RadioFrame frame, int keepFree)
    {
        RecordBuffer records = _records;
        int from = _data.EmptyLength, count = frame.Length - from;
        if (count <= 0) return Refuse(BlockEvent.MalformedFrame, frame.Length);

        // Slots come in the order of their senders' addresses, so a lower one is a repeat or late.
        int length = records.Length;
        if (sender > _sender)
        {
            if (length > 0) length = records.Length = records.Measure(int.MaxValue, int.MaxValue);
            SlotAt = length;
            _sender = sender;
            _nextPart = 0;
        }
        if (sender != _sender || frame.Bytes[_data.PartAt] != _nextPart) return Refuse(BlockEvent.StaleFrame, sender);
        _nextPart++;
        int room = records.Bytes.Length - keepFree - length;
        if (count > room)
        {
            // What fits is kept. The source sends the rest again.
            _events.Record(BlockEvent.RelayFull, sender);
            _nextPart = -1;
            if ((count = room) <= 0) return false;
        }
        Array.Copy(frame.Bytes, from, records.Bytes, length, count);
        records.Length = length + count;
        return true;
    }

    private bool Refuse(BlockEvent why, int value)
    {
        _events.Record(why, value);
        return false;
    }
}
