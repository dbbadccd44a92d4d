using System;
using Wpccn.Hal;

namespace Wpccn.Firmware;

/// <summary>
/// The frames in which a relay passes sources' reports on. Each entry is a source's address and its report's body.
/// </summary>
internal sealed class ForwardFrame
{
    private readonly ReportFrame _report;
    private readonly byte[] _entries;
    private int _length;

    /// <param name="report">Gives the length of this block's reports.</param>
    /// <param name="capacity">How many reports of the present length can wait to be written.</param>
    public ForwardFrame(ReportFrame report, int capacity)
    {
        _report = report;
        _entries = new byte[capacity * EntryLength];
    }

    /// <summary>How many reports a frame holds.</summary>
    public int EntriesPerFrame => (Framer.MaxLength - _report.BodyAt) / EntryLength;

    /// <summary>How many reports wait to be written.</summary>
    public int Count => _length / EntryLength;

    private int EntryLength => 1 + _report.SourceBodyLength;

    public int LengthFor(int entries) => _report.BodyAt + entries * EntryLength;

    public void Clear() => _length = 0;

    /// <summary>Keeps a source's report, if there is room.</summary>
    public void Add(int address, RadioFrame report)
    {
        if (_length + EntryLength > _entries.Length) return;
        _entries[_length] = (byte)address;
        Array.Copy(report.Bytes, _report.BodyAt, _entries, _length + 1, _report.SourceBodyLength);
        _length += EntryLength;
    }

    /// <returns>The length of that frame, from 0, or 0 if the entries do not reach it.</returns>
    public int Write(byte[] bytes, int part)
    {
        int room = EntriesPerFrame * EntryLength, from = part * room;
        int count = _length - from < room ? _length - from : room;
        if (count <= 0) return 0;
        Array.Copy(_entries, from, bytes, _report.BodyAt, count);
        return _report.BodyAt + count;
    }

    /// <returns>The number of entries, or -1 if the frame ends within one.</returns>
    public int EntriesIn(RadioFrame frame)
    {
        int length = frame.Length - _report.BodyAt;
        return length % EntryLength == 0 ? length / EntryLength : -1;
    }

    /// <summary>The address of the source that an entry is from.</summary>
    public int SourceOf(RadioFrame frame, int entry) => frame.Bytes[LengthFor(entry)];

    /// <summary>Where that source's report starts.</summary>
    public int BodyOf(int entry) => LengthFor(entry) + 1;
}
