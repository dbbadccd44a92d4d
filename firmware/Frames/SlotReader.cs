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

    /// <summary>Whether the last frame was not full, and so the last of its slot.</summary>
    public bool HasEnded => _data.Count < DataFrame.Room;

    /// <summary>Empties the records for a new block.</summary>
    public void Clear() => _records.Length = _sender = 0;

    /// <summary>
    /// Adds a data frame if it is the next part of a slot. After a lost part, the rest of its slot is useless.
    /// </summary>
    public bool Append(int sender, RadioFrame frame, int keepFree)
    {
        DataFrame data = _data;
        RecordBuffer records = _records;
        if (!data.Read(frame)) return Refuse(BlockEvent.MalformedFrame, frame.Length);

        // Slots come in the order of their senders' addresses, so a lower one is a repeat or late.
        int length = records.Length, part = _nextPart;
        if (sender > _sender)
        {
            if (length > 0) length = records.Length = records.Measure(int.MaxValue, int.MaxValue);
            SlotAt = length;
            _sender = sender;
            _nextPart = part = 0;
        }
        if (sender != _sender || data.Part != part) return Refuse(BlockEvent.StaleFrame, sender);
        int count = data.Count, room = records.Bytes.Length - keepFree - length;
        _nextPart = part + 1;
        if (count > room)
        {
            // What fits is kept. The source sends the rest again.
            _events.Record(BlockEvent.RelayFull, sender);
            _nextPart = -1;
            count = room;
        }
        if (count <= 0) return false;
        data.CopyRecords(frame, records.Bytes, length, count);
        records.Length = length + count;
        return true;
    }

    private bool Refuse(BlockEvent why, int value)
    {
        _events.Record(why, value);
        return false;
    }
}
