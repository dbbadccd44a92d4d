using Wpccn.Firmware;
using Wpccn.Hal;
using Wpccn.Scheduler;

namespace Wpccn.BenchBoard;

/// <summary>The AP's work in a block apart from the solve: all of it, or one part.</summary>
internal sealed class BlockWorkload : Workload
{
    private readonly CannedCell _cell;
    private readonly Part _part;
    private readonly RadioFrame _beacon = new();

    private BlockWorkload(string name, Part part, CannedCell cell) : base(name)
    {
        _part = part;
        _cell = cell;
    }

    private enum Part
    {
        Reports,
        Decibels,
        Rounding,
        Beacon,
        Whole,
    }

    public override int TagAirtimeUs => _cell.TagAirtimeUs;

    /// <summary>
    /// The four parts, then the whole loop, with its sounding frame and data, without a key and with one.
    /// </summary>
    public static Workload[] Rows(int sources, int relays)
    {
        var cell = new CannedCell(sources, relays, key: null);
        return new Workload[]
        {
            new BlockWorkload("block-reports", Part.Reports, cell),
            new BlockWorkload("block-decibels", Part.Decibels, cell),
            new BlockWorkload("block-rounding", Part.Rounding, cell),
            new BlockWorkload("block-beacon", Part.Beacon, cell),
            new BlockWorkload("block-whole", Part.Whole, cell),
            new BlockWorkload(
                "block-whole-keyed", Part.Whole, new CannedCell(sources, relays, new byte[SipHash.KeyLength])),
        };
    }

    public override void Prepare(Network network) => _cell.Load(network);

    public override void Run()
    {
        AccessPoint ap = _cell.Ap;
        switch (_part)
        {
            case Part.Reports:
                _cell.Listen(CannedCell.ControlRateBps);
                Census census = ap.Census;
                census.Sources.Awaited = census.Sources.Members;
                census.Relays.Awaited = census.Relays.Members;
                census.Desk.HeardDirectly = 0;
                ap.TakeReports();
                census.Close();
                break;
            case Part.Decibels:
                ap.Planner.LoadNetwork();
                break;
            case Part.Rounding:
                ap.Planner.Rounding.TryRound(ap.Plan);
                break;
            case Part.Beacon:
                BeaconFrame beacon = ap.Planner.Beacon;
                for (beacon.Lay(ap.Plan); beacon.Part < beacon.Parts;)
                {
                    _cell.Framer.Seal(_beacon, FrameType.Beacon, beacon.Write(_beacon.Bytes, ap.Plan, 0));
                }
                break;
            default:
                _cell.RunBlock();
                break;
        }
    }
}
