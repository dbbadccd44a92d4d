using System;
using Wpccn.Hal;

namespace Wpccn.Firmware;

/// <summary>A sensor. It numbers its payloads and keeps each until the AP has acknowledged it.</summary>
public sealed class Source : Node
{
    private readonly Burst _burst;
    private readonly Forecast _forecast;
    private readonly CommandBox? _commands;
    private int _queued;
    private int _oldest;

    // How many of the oldest payloads have been on air.
    private int _sent;

    // A block that had no slot and did not say why, and the queue's length then; -1 if there is none to explain.
    private int _slotlessBlock;
    private int _slotlessQueued = -1;

    // The last block whose sounding frame gave it a mini-slot.
    private int _askedBlock;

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
        : this(air, settings, clock, radio, entropy, harvester, store: null)
    {
    }

    /// <summary>The same, for an ideal node that may keep energy between blocks.</summary>
    public Source(
        AirSettings air, NodeSettings settings, IClock clock, IRadio radio, IEntropy entropy, IHarvester? harvester,
        IEnergyStore? store)
        : base(air, settings, isRelay: false, clock, radio, entropy, harvester, store)
    {
        Stream = entropy.NextInt32();
        _oldest = Stream & 0xFFFF;
        _burst = new Burst(settings.BurstPayloads);
        _forecast = new Forecast(settings);
        _commands = air.Version > 1 ? new CommandBox() : null;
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
        _forecast.NotePayload(bits);
        QueuedBits += bits;
        _queued++;
        return true;
    }

    /// <summary>Takes the command that the AP has sent. The source accepts no other until then.</summary>
    /// <param name="buffer">Gets the command; <see cref="AccessPoint.MaxCommandBytes"/> is room for any.</param>
    /// <param name="length">The command's length.</param>
    /// <returns>False if none waits, or the buffer is too short for it.</returns>
    public bool TryTakeCommand(byte[] buffer, out int length)
    {
        length = 0;
        return _commands != null && _commands.TryTake(buffer, out length);
    }

    private protected override void OpenBlock(RadioFrame? sounding)
    {
        int slotlessQueued = Trust.Block == _slotlessBlock + 1 ? _slotlessQueued : -1;
        _slotlessQueued = -1;
        Timing.Report.Confirms = false;
        if (sounding == null) return;
        if (NodeSet.Has(Timing.Sounding.Sources, Settings.Number - 1)) LookForTwin();
        if (slotlessQueued >= 0) ExplainSlotless(slotlessQueued);
        if (Trust.IsEstablished) Acknowledge(Timing.Sounding.AckOf(sounding, Settings.Number - 1));
        if (Trust.IsEstablished) _commands?.Hear(Timing, sounding, OwnAddress, Stream);
    }

    private protected override int WriteReport(byte[] bytes, int part, out FrameType type)
    {
        type = FrameType.SourceReport;
        if (part > 0) return 0;
        ReportFrame report = Timing.Report;
        report.Stream = Stream;
        report.Oldest = _oldest;
        report.Bytes = Records.Measure(_burst.Payloads, int.MaxValue);
        report.Bits = Records.MeasuredBits;
        return report.WriteSource(bytes);
    }

    private protected override void TakePlan(bool isWhole)
    {
        if (Plan.SlotCount > 0 && Plan.IsSteady) Acknowledge(Plan.Ack);
        if (Plan.SlotCount > 0 || Plan.EchoCount > 0) Trust.NoteAnswered();
        if (Plan.SlotCount > 0 || Plan.IsSteady || !isWhole) return;
        if (Plan.EchoCount > 0)
        {
            _burst.Learn(hasSlot: false, _queued);
            return;
        }
        _slotlessBlock = Trust.Block;
        _slotlessQueued = _queued;
    }

    private protected override void BeginSlot(SlotWriter writer, int slot, CarriedReport? carried)
    {
        int payloads = _queued < _burst.Payloads ? _queued : _burst.Payloads;
        if (Plan.IsSteady) payloads = Gauge.AffordableOf(payloads);
        writer.Begin(Plan, slot, payloads, carried == null ? 0 : CarriedReport.MostLength);
        int sent = Records.MeasuredCount;
        if (sent > _sent) _sent = sent;
        _burst.Learn(hasSlot: true, _queued);
        if (carried != null) _forecast.Fill(carried, Records, sent, _burst.Payloads, mustSay: !Plan.IsSteady);
    }

    /// <summary>
    /// A source that is not marked was heard, and so was left out for the size of its request. One that is marked was
    /// not, which is no reason to ask for less, unless it goes on and on.
    /// </summary>
    private void ExplainSlotless(int queued)
    {
        bool wasHeard = !NodeSet.Has(Timing.Sounding.Marks, Settings.Number - 1);
        if (wasHeard) Trust.NoteAnswered();
        if (wasHeard || (queued > 0 && Trust.NoteIgnored())) _burst.Learn(hasSlot: false, queued);
    }

    /// <summary>If the AP heard this number in a block in which the source kept silent, another node has it.</summary>
    private void LookForTwin()
    {
        bool keptSilent = Trust.HasHeldBack && Trust.Block == _askedBlock + 1;
        _askedBlock = Trust.Block;
        if (!keptSilent || NodeSet.Has(Timing.Sounding.Marks, Settings.Number - 1)) return;
        Events.Record(BlockEvent.AddressInUse, OwnAddress);
    }

    private void Acknowledge(int ack)
    {
        // Seven bits of the number suffice, since the AP is never more than one burst ahead.
        int count = (ack - _oldest) & (SoundingFrame.AckValid - 1);
        if (ack < SoundingFrame.AckValid || count == 0) return;
        if (count > _sent)
        {
            // The AP is following another node's payloads under this number.
            Events.Record(BlockEvent.AddressInUse, OwnAddress);
            Trust.Doubt();
            return;
        }
        Records.RemoveFront(Records.Measure(count, int.MaxValue));
        QueuedBits -= Records.MeasuredBits;
        _queued -= count;
        _sent -= count;
        _oldest = (_oldest + count) & 0xFFFF;
    }
}
