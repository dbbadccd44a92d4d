using System;
using Wpccn.Hal;

namespace Wpccn.Firmware;

/// <summary>Hands each source's payloads to the application once and in order, and acknowledges them.</summary>
internal sealed class Inbox
{
    /// <summary>By source, the bits that this block has delivered.</summary>
    public readonly int[] DeliveredBits;

    /// <summary>By source, the acknowledgement of all that has come so far; 0 if it is not heard from since boot.</summary>
    public readonly byte[] Acks;

    /// <summary>Takes the reports that slots carry, in a cell with steady blocks.</summary>
    public SteadyWatch? Steady;

    private readonly IApplication _application;
    private readonly ISelectiveApplication? _selective;
    private readonly EventLog _events;
    private readonly RecordBuffer _pending = new(RecordBuffer.LongestRecord + DataFrame.Room);
    private readonly SlotReader _reader;

    // By source.
    private readonly int[] _stream;
    private readonly ushort[] _expected;

    public Inbox(int maxSources, int version, IApplication application, EventLog events)
    {
        _application = application;
        _selective = application as ISelectiveApplication;
        _events = events;
        _reader = new SlotReader(_pending, version, events);
        DeliveredBits = new int[maxSources];
        _stream = new int[maxSources];
        _expected = new ushort[maxSources];
        Acks = new byte[maxSources];
    }

    public void Open()
    {
        _reader.Clear();
        Array.Clear(DeliveredBits, 0, DeliveredBits.Length);
    }

    /// <summary>Takes note of a report. A stream that is new to the AP starts at the source's oldest payload.</summary>
    /// <returns>
    /// False if the stream has changed although the node has not just started, so that it must be another's.
    /// </returns>
    public bool Follow(int source, int stream, int oldestSequence, bool isNew)
    {
        if (Acks[source] != 0)
        {
            if (_stream[source] != stream && !isNew) return false;

            // A source that is ahead of the AP has believed a stranger's acknowledgement, and will never go back.
            if (_stream[source] == stream && ((_expected[source] - oldestSequence) & 0x8000) == 0) return true;
        }
        _stream[source] = stream;
        _expected[source] = (ushort)oldestSequence;
        Acks[source] = (byte)(oldestSequence | SoundingFrame.AckValid);
        return true;
    }

    /// <returns>False if the source has not been heard from since boot.</returns>
    public bool TryGetStream(int source, out int stream)
    {
        stream = _stream[source];
        return Acks[source] != 0;
    }

    /// <summary>Takes a data frame, and delivers the payloads that it completes.</summary>
    public void Take(int sender, RadioFrame frame)
    {
        RecordBuffer pending = _pending;
        if (!_reader.Append(sender, frame, keepFree: 0)) return;
        int at = 0, length = pending.Length;
        for (int end; at < length && (end = pending.Read(at)) > 0; at = end)
        {
            if (pending.Source < RecordBuffer.LeastNote) Deliver(pending);
            else Steady?.Take(pending.Bytes, at, end, frame.RssiCentiDbm);
        }
        if (at == length) pending.Length = 0;
        else pending.RemoveFront(at);
    }

    private void Deliver(RecordBuffer record)
    {
        int source = record.Source - 1, sequence = record.Sequence;
        byte[] acks = Acks;
        if (source < 0 || source >= acks.Length || acks[source] == 0 || sequence != _expected[source]
            || record.Bits is 0 or > 8 * RecordBuffer.MaxPayloadBytes)
        {
            _events.Record(BlockEvent.PayloadIgnored, source + 1);
            return;
        }
        if (_selective == null)
        {
            _application.Deliver(source + 1, _stream[source], sequence, record.Bytes, record.PayloadAt, record.Bits);
        }
        else if (!_selective.TryDeliver(source + 1, _stream[source], sequence, record.Bytes, record.PayloadAt, record.Bits))
        {
            _events.Record(BlockEvent.PayloadRefused, source + 1);
            return;
        }
        _expected[source] = (ushort)(sequence + 1);
        acks[source] = (byte)((sequence + 1) | SoundingFrame.AckValid);
        DeliveredBits[source] += record.Bits;
    }
}
