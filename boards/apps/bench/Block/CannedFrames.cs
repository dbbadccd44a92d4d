using System;
using Wpccn.Firmware;
using Wpccn.Hal;
using Wpccn.Scheduler;

namespace Wpccn.BenchBoard;

/// <summary>What the nodes of a network would send to the AP in an ordinary block, with one payload each.</summary>
internal sealed class CannedFrames
{
    public const int Boot = 1;

    private const int PayloadBits = 50;
    private const int RecordLength = RecordBuffer.HeaderLength + (PayloadBits + 7) / 8;

    public RadioFrame[] Reports = new RadioFrame[0];
    public RadioFrame[] Data = new RadioFrame[0];

    private readonly AirSettings _air;
    private readonly ReportFrame _report = new(version: 1);
    private readonly EventLog _events = new();

    public CannedFrames(AirSettings air) => _air = air;

    public void WriteReports(Network network)
    {
        Data = new RadioFrame[0];
        Reports = new RadioFrame[network.SourceCount + network.RelayCount];
        for (int i = 0; i < network.SourceCount; i++) Reports[i] = SourceReport(network, i);
        for (int j = 0; j < network.RelayCount; j++) Reports[network.SourceCount + j] = RelayReport(network, j);
    }

    /// <summary>Writes the frames of the slots that end at the AP.</summary>
    public void WriteData(BlockPlan plan)
    {
        var frames = new RadioFrame[2 * plan.SlotCount];
        int count = 0;
        for (int slot = 0; slot < plan.SlotCount; slot++)
        {
            if (plan.Receiver[slot] != Address.Ap) continue;
            var writer =
                new SlotWriter(RecordsOf(plan, slot), new BlockTiming(new AirSettings()), FramerOf(plan.Sender[slot]));
            writer.Begin(plan, slot, int.MaxValue, reportLength: 0);
            while (writer.TryWrite(frames[count] = new RadioFrame(), plan, slot, zeroUs: 0)) count++;
        }
        Array.Copy(frames, Data = new RadioFrame[count], count);
    }

    private static RecordBuffer RecordsOf(BlockPlan plan, int slot)
    {
        var records = new RecordBuffer(plan.Bits[slot] / PayloadBits * RecordLength);
        for (int from = 0; from < plan.SlotCount; from++)
        {
            bool carried = from == slot
                ? plan.Sender[slot] < Address.RelayBase
                : plan.Receiver[from] == plan.Sender[slot];
            if (!carried) continue;
            records.Write(plan.Sender[from], 0, new byte[RecordLength], PayloadBits);
        }
        return records;
    }

    private static int Centi(double gain) => CentiDb.FloorDbm(gain) - CentiDb.OneWatt;

    private RadioFrame State(Network network, int node, double uplink)
    {
        // The sample's nodes harvest half of 4 W.
        var frame = new RadioFrame { RssiCentiDbm = Centi(uplink) };
        _report.DownlinkCentiDb = Centi(network.HarvestW[node] / 2);
        _report.Efficiency = ReportFrame.FullEfficiency / 2;
        return frame;
    }

    private RadioFrame SourceReport(Network network, int source)
    {
        RadioFrame frame = State(network, source, network.SourceGain[source * (network.RelayCount + 1)]);
        _report.Bytes = RecordLength;
        _report.Bits = PayloadBits;
        FramerOf(source + 1).Seal(frame, FrameType.SourceReport, _report.WriteSource(frame.Bytes));
        return frame;
    }

    private RadioFrame RelayReport(Network network, int relay)
    {
        RadioFrame frame = State(network, network.SourceCount + relay, network.RelayGain[relay]);
        short[] gains = new short[network.SourceCount];
        for (int i = 0; i < gains.Length; i++)
        {
            gains[i] = (short)Centi(network.SourceGain[i * (network.RelayCount + 1) + relay + 1]);
        }
        var sounding = new SoundingFrame(version: 1) { SourceCount = gains.Length, Sources = -1 };
        int length = _report.WriteRelay(frame.Bytes, sounding, gains);
        FramerOf(Address.RelayBase + relay + 1).Seal(frame, FrameType.RelayReport, length);
        return frame;
    }

    private Framer FramerOf(int address)
    {
        var framer = new Framer(address, _air, _events);
        framer.Enter(Boot, 0);
        return framer;
    }
}
