namespace Wpccn.Firmware;

/// <summary>
/// What a source expects to send in its next slot, which a steady block grants before the readings exist.
/// </summary>
internal sealed class Forecast
{
    private readonly int _mostPayloads;

    // Readings on a period drift against the blocks, so now and then two fall between one slot and the next.
    private readonly int _slack;

    // What has been queued since the last slot, and the last such amount that was not nothing.
    private int _payloads;
    private int _bytes;
    private int _bits;
    private int _usualBytes;
    private int _usualBits;

    public Forecast(NodeSettings settings)
    {
        _mostPayloads = settings.BurstPayloads;
        _slack = settings.PeriodS > 0 ? 2 : 1;
    }

    public void NotePayload(int bits)
    {
        if (_payloads == _mostPayloads) return;
        _payloads++;
        _bytes += RecordBuffer.HeaderLength + ((bits + 7) >> 3);
        _bits += bits;
    }

    /// <summary>
    /// Asks for what this slot leaves of a burst and for the usual new readings. The report keeps the last request, and
    /// repeats it only if it must.
    /// </summary>
    public void Fill(CarriedReport report, RecordBuffer queue, int sent, int burst, bool mustSay)
    {
        if (_payloads > 0)
        {
            _usualBytes = _slack * _bytes;
            _usualBits = _slack * _bits;
            _payloads = _bytes = _bits = 0;
        }
        int bytes = -queue.Measure(sent, int.MaxValue), bits = -queue.MeasuredBits;
        bytes += queue.Measure(sent + burst, int.MaxValue);
        bits += queue.MeasuredBits;
        if (queue.MeasuredCount < sent + burst)
        {
            bytes += _usualBytes;
            bits += _usualBits;
        }
        report.HasRequest = mustSay || bytes != report.Bytes || bits != report.Bits;
        report.Bytes = bytes;
        report.Bits = bits;
    }
}
