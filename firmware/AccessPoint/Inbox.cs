using System;
using Wpccn.Hal;

namespace Wpccn.Firmware;

/// <summary>Hands each source's payloads to the application once and in order, and acknowledges them.</summary>
internal sealed class Inbox
{
    /// <summary>By source, the bits that this block has delivered.</summary>
    public readonly int[] DeliveredBits;

    /// <summary>
    /// By source, the acknowledgement of all that has come so far; 0 if it is not heard from since boot.
    /// </summary>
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
    public bool Follow(int source, ReportFrame report)
    {
        if (Acks[source] != 0)
        {
            // A source that is ahead of the AP has believed a stranger's acknowledgement, and will never go back.
            bool isKnown = _stream[source] == report.Stream;
            if (isKnown ? (short)(_expected[source] - report.Oldest) >= 0 : report.Nonce == 0) return isKnown;
        }
        _stream[source] = report.Stream;
        _expected[source] = (ushort)report.Oldest;
        Acks[source] = (byte)(report.Oldest | SoundingFrame.AckValid);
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
        int at = _reader.Accept(sender, frame);
        if (at < 0) return;
        SteadyWatch? steady = Steady;
        if (steady != null) steady.RssiCentiDbm = frame.RssiCentiDbm;
        RecordBuffer pending = _pending;
        if (pending.Length > 0)
        {
            _reader.Keep(frame, at, keepFree: 0);
            pending.RemoveFront(RecordBuffer.Read(pending.Bytes, 0, pending.Length, this, steady));
            return;
        }

        // Most slots are one frame, so only a record that is cut short needs copying.
        at = RecordBuffer.Read(frame.Bytes, at, frame.Length, this, steady);
        if (at < frame.Length) _reader.Keep(frame, at, keepFree: 0);
    }

    /// <summary>Delivers a payload if it is the next of its source.</summary>
    public void TakePayload(int address, int sequence, byte[] bytes, int at, int bits)
    {
        int source = address - 1;
        byte[] acks = Acks;
        if (source < 0 || source >= acks.Length || acks[source] == 0 || sequence != _expected[source]
            || bits == 0 || bits > 8 * RecordBuffer.MaxPayloadBytes)
        {
            _events.Record(BlockEvent.PayloadIgnored, address);
            return;
        }
        if (_selective == null)
        {
            _application.Deliver(address, _stream[source], sequence, bytes, at, bits);
        }
        else if (!_selective.TryDeliver(address, _stream[source], sequence, bytes, at, bits))
        {
            _events.Record(BlockEvent.PayloadRefused, address);
            return;
        }
        _expected[source] = (ushort)++sequence;
        acks[source] = (byte)(sequence | SoundingFrame.AckValid);
        DeliveredBits[source] += bits;
    }
}
