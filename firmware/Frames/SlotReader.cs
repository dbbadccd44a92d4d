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

    /// <summary>Accepts the next part of a slot. After a lost part, the rest of its slot is useless.</summary>
    /// <returns>Where the frame's records start, or -1 once the reason for its refusal has been counted.</returns>
    public int Accept(int sender, RadioFrame frame)
    {
        DataFrame data = _data;
        if (frame.Length <= data.EmptyLength) return Refuse(BlockEvent.MalformedFrame, frame.Length);

        // Slots come in the order of their senders' addresses, so a lower one is a repeat or late.
        if (sender > _sender)
        {
            _sender = sender;
            _nextPart = 0;

            // The last slot may have ended within a record.
            RecordBuffer records = _records;
            if (records.Length > 0) records.Length = records.Measure(int.MaxValue, int.MaxValue);
            SlotAt = records.Length;
        }
        if (sender != _sender || frame.Bytes[data.PartAt] != _nextPart) return Refuse(BlockEvent.StaleFrame, sender);
        _nextPart++;
        return data.EmptyLength;
    }

    /// <summary>Adds the bytes from <paramref name="at"/> on of the frame that was just accepted.</summary>
    /// <returns>False if there was no room for any.</returns>
    public bool Keep(RadioFrame frame, int at, int keepFree)
    {
        RecordBuffer records = _records;
        int count = frame.Length - at, room = records.Bytes.Length - keepFree - records.Length;
        if (count > room)
        {
            // What fits is kept. The source sends the rest again.
            _events.Record(BlockEvent.RelayFull, _sender);
            _nextPart = -1;
            if ((count = room) <= 0) return false;
        }
        Array.Copy(frame.Bytes, at, records.Bytes, records.Length, count);
        records.Length += count;
        return true;
    }

    private int Refuse(BlockEvent why, int value)
    {
        _events.Record(why, value);
        return -1;
    }
}
