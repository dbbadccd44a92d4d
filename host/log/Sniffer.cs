using Wpccn.Firmware;
using Wpccn.Hal;
using Wpccn.Model;
using Wpccn.Scheduler;

namespace Wpccn.Emulator;

/// <summary>
/// Reads a block off the air as a node would, so that a log shows what was sent and not what was meant.
/// </summary>
internal sealed class Sniffer(int sources, byte[]? key)
{
    private readonly Framer _framer = new(Address.Ap, key, new EventLog());
    private readonly RadioFrame _frame = new();
    private readonly BlockPlan _plan = new(Address.MaxSources + Address.MaxRelays);
    private int _parts;

    /// <summary>What each source's report asked to send.</summary>
    public int[] AskedBits { get; } = new int[sources];

    /// <summary>The beacon, once all its parts have been on air.</summary>
    public BlockPlan? Beacon { get; private set; }

    /// <summary>That beacon's time zero, in the cell's time.</summary>
    public long? ZeroUs { get; private set; }

    public static FrameType TypeOf(RadioFrame frame) => (FrameType)(frame.Bytes[1] & ~Framer.Tagged);

    /// <summary>
    /// Describes a beacon. The reasons are the codes of <c>Schedule.RelayOf</c>, where they are known.
    /// </summary>
    public static ScheduleSpec Describe(
        BlockPlan plan, int sources, string algorithm, SolveStatus status, int[]? reasons)
    {
        var relayOf = new int?[sources];
        var slots = new SlotSpec[plan.SlotCount];
        for (int slot = 0; slot < slots.Length; slot++)
        {
            int sender = plan.Sender[slot], receiver = plan.Receiver[slot];
            if (sender >= 1 && sender <= sources) relayOf[sender - 1] = Math.Max(0, receiver - Address.RelayBase);
            slots[slot] = new SlotSpec
            {
                From = NameOf(sender),
                To = NameOf(receiver),
                StartS = plan.StartUs[slot] / 1e6,
                DurationS = plan.DurationUs[slot] / 1e6,
                PowerW = Decibel.ToWatts(plan.PowerCentiDbm[slot] / 100.0),
                Bits = plan.Bits[slot],
                RateBps = plan.RateBps[slot] > 0 ? plan.RateBps[slot] : null,
            };
        }
        var unserved = reasons is null ? null : ScheduleSpec.Reasons(reasons);
        return new ScheduleSpec
        {
            Algorithm = algorithm,
            Status = ScheduleSpec.StatusName(status, unserved is not null),
            TotalS = plan.TotalUs / 1e6,
            HarvestS = plan.HarvestUs / 1e6,
            RelayOf = relayOf,
            Slots = slots,
            Unserved = unserved,
        };
    }

    public void BeginBlock()
    {
        Array.Clear(AskedBits);
        _plan.Clear();
        _parts = 0;
        Beacon = null;
        ZeroUs = null;
    }

    public void Hear(RadioFrame frame)
    {
        if (TypeOf(frame) is not (FrameType.Sounding or FrameType.SourceReport or FrameType.Beacon)) return;
        byte[] bytes = _frame.Bytes;
        Array.Copy(frame.Bytes, bytes, _frame.Length = frame.Length);
        switch (_framer.Open(_frame))
        {
            case FrameType.Sounding:
                _framer.Enter(BitConverter.ToInt32(bytes, Framer.BootAt), BitConverter.ToInt32(bytes, Framer.BlockAt));
                break;
            case FrameType.SourceReport when bytes[Framer.Sender] is > 0 and var source && source <= sources:
                AskedBits[source - 1] = BitConverter.ToInt32(bytes, Framer.HeaderLength + ReportFrame.Bits);
                break;
            case FrameType.Beacon when bytes[BeaconFrame.Part] == _parts
                && BeaconFrame.Read(_frame, _plan, BeaconFrame.Everyone):
                if (++_parts < bytes[BeaconFrame.Parts]) break;
                Beacon = _plan;
                ZeroUs = frame.StartUs + BitConverter.ToInt32(bytes, BeaconFrame.ZeroInUs);
                break;
        }
    }

    private static string NameOf(int address) =>
        address == Address.Ap ? "AP" : address > Address.RelayBase ? $"R{address - Address.RelayBase}" : $"S{address}";
}
