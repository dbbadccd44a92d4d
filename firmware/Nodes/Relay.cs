using System;
using Wpccn.Hal;

namespace Wpccn.Firmware;

/// <summary>
/// A node that measures the sources, and decodes and forwards what they send it. It keeps nothing from one block to
/// the next: a source holds its payloads until the AP has them, so a relay that dies loses none.
/// </summary>
public sealed class Relay : Node
{
    private readonly short[] _gainCentiDb = new short[Address.MaxSources];
    private readonly ForwardFrame _forwards;
    private readonly SlotReader _reader;

    /// <summary>Allocates all that the relay will need. The parameters are those of a <see cref="Source"/>.</summary>
    /// <exception cref="ArgumentException">A setting is out of range; the message names it.</exception>
    public Relay(
        AirSettings air, NodeSettings settings, IClock clock, IRadio radio, IEntropy entropy, IHarvester? harvester)
        : base(air, settings, isRelay: true, clock, radio, entropy, harvester)
    {
        _forwards = new ForwardFrame(Timing.Report, Address.MaxSources);
        _reader = new SlotReader(Records, air.Version, Events);
    }

    private protected override void OpenBlock(RadioFrame sounding, bool trusted)
    {
        _reader.Clear();
        _forwards.Clear();
        for (int i = Timing.Sounding.SourceCount - 1; i >= 0; i--) _gainCentiDb[i] = CentiDb.NoLink;
    }

    private protected override int WriteReport(byte[] bytes, int part, out FrameType type)
    {
        type = part == 0 ? FrameType.RelayReport : FrameType.Forward;
        return part == 0
            ? Timing.Report.WriteRelay(bytes, Timing.Sounding, _gainCentiDb)
            : _forwards.Write(bytes, part - 1);
    }

    private protected override void Overhear(FrameType type, int sender, RadioFrame frame)
    {
        if (type == FrameType.SourceReport) Measure(sender - 1, frame);
        else if (type == FrameType.Data && DataFrame.ReceiverOf(frame) == OwnAddress) Hold(sender, frame);
    }

    private protected override int Grant(bool hasSlot) => int.MaxValue;

    /// <summary>
    /// Takes data, but leaves each later source room for a payload, so that a full relay starves none.
    /// </summary>
    private void Hold(int sender, RadioFrame data)
    {
        int later = SlotCount - 1 - SlotsBegun;
        int share = later > 0 ? Records.Bytes.Length / (SlotCount - 1) : 0;
        if (share > RecordBuffer.LongestRecord) share = RecordBuffer.LongestRecord;
        _reader.Append(sender, data, later * share);
    }

    private void Measure(int source, RadioFrame report)
    {
        SoundingFrame sounding = Timing.Sounding;
        if (report.Length != Timing.Report.SourceLength || source < 0 || source >= sounding.SourceCount)
        {
            Events.Record(BlockEvent.MalformedFrame, report.Length);
            return;
        }
        if (_gainCentiDb[source] != CentiDb.NoLink)
        {
            Events.Record(BlockEvent.StaleFrame, source + 1);
            return;
        }
        _gainCentiDb[source] =
            (short)CentiDb.ClampGain(report.RssiCentiDbm - Settings.RssiOffsetCentiDb - Air.ControlPowerCentiDbm);
        if (NodeSet.Has(sounding.Marks, source) && _forwards.Count < sounding.Forwarded) _forwards.Add(source + 1, report);
    }
}
