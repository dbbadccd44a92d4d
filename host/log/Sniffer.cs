using Wpccn.Firmware;
using Wpccn.Hal;
using Wpccn.Model;
using Wpccn.Scheduler;

namespace Wpccn.Emulator;

/// <summary>
/// Reads a block off the air as a node would, so that a log shows what was sent and not what was meant.
/// </summary>
internal sealed class Sniffer(int sources, AirSettings air)
{
    private readonly Framer _framer = new(Address.Ap, air, new EventLog());
    private readonly BlockTiming _timing = new(air);
    private readonly BeaconFrame _beacon = new(air, capacity: 0);
    private readonly RadioFrame _frame = new();
    private readonly BlockPlan _plan = new(Address.MaxSources + Address.MaxRelays);
    private int _parts;

    /// <summary>What each source's report asked to send.</summary>
    public int[] AskedBits { get; } = new int[sources];

    /// <summary>The beacon, once all its parts have been on air.</summary>
    public BlockPlan? Beacon { get; private set; }

    /// <summary>That beacon's time zero, in the cell's time.</summary>
    public long? ZeroUs { get; private set; }

    public static FrameType TypeOf(RadioFrame frame) => Framer.TypeOf(frame);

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
        if (TypeOf(frame) is not (FrameType.Sounding or FrameType.SourceReport or FrameType.Beacon or FrameType.Steady))
        {
            return;
        }
        Array.Copy(frame.Bytes, _frame.Bytes, _frame.Length = frame.Length);
        switch (_framer.Open(_frame))
        {
            case FrameType.Sounding when _timing.Sounding.IsWellFormed(_frame):
                _framer.Enter(Framer.BootOf(_frame), Framer.BlockOf(_frame));
                _timing.Sounding.Read(_frame);
                _timing.Lay();
                break;
            case FrameType.SourceReport when _framer.Sender is > 0 and var source && source <= sources:
                AskedBits[source - 1] = _timing.Report.BitsOf(_frame);
                break;
            case FrameType.Beacon:
                HearBeacon(frame.StartUs, isSteady: false);
                break;
            case FrameType.Steady:
                HearBeacon(frame.StartUs, isSteady: true);
                break;
        }
    }

    private void HearBeacon(long startUs, bool isSteady)
    {
        _plan.IsSteady = isSteady;
        if (_beacon.PartOf(_frame) != _parts || !_beacon.Read(_frame, _plan, BeaconFrame.Everyone)) return;
        if (++_parts < _beacon.Parts) return;
        Beacon = _plan;
        ZeroUs = startUs + _beacon.ZeroInUs;

        // Nobody asks in a steady block: the slots are what the sources said that they expected.
        for (int slot = 0; isSteady && slot < _plan.SlotCount && _plan.Sender[slot] <= sources; slot++)
        {
            AskedBits[_plan.Sender[slot] - 1] = _plan.Bits[slot];
        }
    }

    public static string NameOf(int address) =>
        address == Address.Ap ? "AP" : address > Address.RelayBase ? $"R{address - Address.RelayBase}" : $"S{address}";
}
