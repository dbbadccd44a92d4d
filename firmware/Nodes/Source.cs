using System;
using Wpccn.Hal;

namespace Wpccn.Firmware;

/// <summary>A sensor. It numbers its payloads and keeps each until the AP has acknowledged it.</summary>
public sealed class Source : Node
{
    private const int LongestHold = 64;

    private int _queued;
    private int _oldest;

    // How many payloads to ask for; the blocks until that may double; and that wait as it was last set.
    private int _burst;
    private int _hold;
    private int _patience = 1;
    private bool _hasDoubled;

    /// <summary>Allocates all that the source will need.</summary>
    /// <param name="air">What the whole cell agrees on.</param>
    /// <param name="settings">The node's own.</param>
    /// <param name="clock">The board's clock.</param>
    /// <param name="radio">The board's radio.</param>
    /// <param name="entropy">For the stream's name and for nonces.</param>
    /// <param name="harvester">The supply of a battery-free node, or null for one that can afford to listen.</param>
    /// <exception cref="ArgumentException">A setting is out of range; the message names it.</exception>
    public Source(
        AirSettings air, NodeSettings settings, IClock clock, IRadio radio, IEntropy entropy, IHarvester? harvester)
        : base(air, settings, isRelay: false, clock, radio, entropy, harvester)
    {
        Stream = entropy.NextInt32();
        _oldest = Stream & 0xFFFF;
        _burst = settings.BurstPayloads;
    }

    /// <summary>Names this run of payload numbers, so that the AP can tell when the source has started again.</summary>
    public int Stream { get; }

    /// <summary>The payload bits that wait for an acknowledgement.</summary>
    public int QueuedBits { get; private set; }

    /// <summary>The 16-bit number that the next payload will get. A stream starts at any number.</summary>
    public int NextSequence => (_oldest + _queued) & 0xFFFF;

    /// <summary>How many payloads wait for an acknowledgement.</summary>
    public int QueuedPayloads => _queued;

    /// <summary>Queues a copy of the first <paramref name="bits"/> bits of <paramref name="payload"/>.</summary>
    /// <returns>False if the queue is full, or the payload is empty or too long.</returns>
    public bool TrySend(byte[] payload, int bits)
    {
        if (_queued == Settings.QueuePayloads || bits <= 0 || bits > 8 * Settings.MaxPayloadBytes) return false;
        if ((bits + 7) >> 3 > payload.Length) return false;
        Records.Write(OwnAddress, NextSequence, payload, bits);
        QueuedBits += bits;
        _queued++;
        return true;
    }

    private protected override void OpenBlock(RadioFrame sounding, bool trusted)
    {
        if (!trusted) return;

        // Seven bits of the number suffice, since the AP is never more than one burst ahead.
        int ack = Timing.Sounding.AckOf(sounding, Settings.Number - 1);
        int count = (ack - _oldest) & (SoundingFrame.AckValid - 1);
        if (ack < SoundingFrame.AckValid || count > _queued || count > Settings.BurstPayloads) return;
        Records.RemoveFront(Records.Measure(count, int.MaxValue));
        QueuedBits -= Records.MeasuredBits;
        _queued -= count;
        _oldest = (_oldest + count) & 0xFFFF;
    }

    private protected override int WriteReport(byte[] bytes, int part, out FrameType type)
    {
        type = FrameType.SourceReport;
        if (part > 0) return 0;
        ReportFrame report = Timing.Report;
        report.Stream = Stream;
        report.Oldest = _oldest;
        report.Bytes = Records.Measure(_burst, int.MaxValue);
        report.Bits = Records.MeasuredBits;
        return report.WriteSource(bytes);
    }

    private protected override void Overhear(FrameType type, int sender, RadioFrame frame)
    {
    }

    /// <summary>
    /// A source that was left out halves what it asks for, or its growing queue would make it costlier in every block.
    /// After a slot it doubles it again. Each doubling that is refused wastes a block, so the next waits twice as long.
    /// </summary>
    private protected override int Grant(bool hasSlot)
    {
        int asked = _burst;
        if (_hasDoubled && hasSlot) _patience = 1;
        else if (_hasDoubled) _hold = _patience = _patience < LongestHold ? 2 * _patience : LongestHold;
        _hasDoubled = false;

        if (!hasSlot && _queued > 0) _burst = ((asked < _queued ? asked : _queued) + 1) / 2;
        else if (_hold > 0) _hold--;
        else if (asked < Settings.BurstPayloads)
        {
            _burst = 2 * asked < Settings.BurstPayloads ? 2 * asked : Settings.BurstPayloads;
            _hasDoubled = _queued > asked;
        }
        return asked;
    }
}
