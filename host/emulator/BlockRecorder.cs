using Wpccn.Firmware;
using Wpccn.Medium;
using Wpccn.Model;

namespace Wpccn.Emulator;

/// <summary>Gathers what happened in a block into its line of the log.</summary>
internal sealed class BlockRecorder(CellSetup setup, Cell cell, Ledger ledger, Sniffer sniffer, bool placed)
{
    private readonly double[] _harvestedJ = new double[setup.Nodes.Count];
    private readonly double[] _spentJ = new double[setup.Nodes.Count];
    private readonly double[] _storedJ = new double[setup.KeepsEnergy ? setup.Nodes.Count : 0];
    private readonly int _wakingUs = new BlockTiming(setup.Air).SoundingDelayUs;

    // When the last block ended; and when this one started and how long it charged, once the AP has spoken.
    private long _lastEndUs;
    private (long StartUs, long ChargeUs)? _opening;

    /// <summary>Whether the AP has sent a frame in this block.</summary>
    public bool IsOpen => _opening is not null;

    /// <summary>Whether it has at least asked for a pulse.</summary>
    public bool HasBegun => IsOpen || (cell.Power.StartUs >= _lastEndUs && cell.Power.EndUs > cell.Power.StartUs);

    /// <param name="block">The block's place in the run.</param>
    /// <param name="network">Its true channel.</param>
    /// <param name="ap">The AP, if it solved in this block and can be asked about it.</param>
    public BlockRecord Record(int block, NetworkSpec network, AccessPoint? ap)
    {
        cell.Settle();
        long queuedBits = ledger.EndBlock();
        BlockPlan? beacon = sniffer.Beacon;
        BlockBooks books = ledger.Books;
        var (startUs, chargeUs) = _opening ?? Opening(null, hasCharge: true);
        long overheadUs = Math.Max(0, (sniffer.ZeroUs ?? cell.NowUs) - startUs);
        var record = new BlockRecord
        {
            Block = block,
            Network = network with
            {
                Sources = [.. network.Sources.Select(
                    (source, i) => WithStore(source, i) with { Bits = sniffer.AskedBits[i] })],
                Relays = [.. network.Relays.Select((relay, j) => WithStore(relay, setup.SourceCount + j))],
            },
            Input = ap is null ? null : InputSpec.From(ap.Input, setup.Scenario.Algorithm),
            SinglePrecision = setup.Scenario.Boards is not null,
            Schedule = beacon is null ? null : Describe(beacon, ap),
            OfferedBits = books.OfferedBits.Sum(),
            DeliveredBits = books.DeliveredBits.Sum(),
            DroppedBits = books.Drops?.Values.Sum() ?? 0,
            QueuedBits = queuedBits,
            OverheadS = overheadUs / 1e6,
            ChargeS = chargeUs / 1e6,
            StartS = startUs / 1e6,
            Drops = books.Drops,
            DeliveredBitsOf = books.DeliveredBits,
            HarvestedJ = Growth(_harvestedJ, supply => supply.HarvestedJ),
            SpentJ = Growth(_spentJ, supply => supply.SpentJ.Sum()),
            Cell = block == 0 ? Map() : null,
            CycleS = (cell.NowUs - _lastEndUs) / 1e6,
            RestS = (startUs - _lastEndUs) / 1e6,
            OfferedBitsOf = books.OfferedBits,
            LatenciesS = Array.ConvertAll(books.LatenciesS, IReadOnlyList<double> (own) => own ?? []),
            DropsOf = books.DropsOf,
            LeftJ = setup.KeepsEnergy ? [.. cell.Ports.Skip(1).Select(port => HeldJ(port.Supply))] : null,
        };
        (_lastEndUs, _opening) = (cell.NowUs, null);
        return record;
    }

    /// <summary>Notes what the nodes hold. The last call before a block's harvest goes into its record.</summary>
    public void NoteStores()
    {
        if (_storedJ.Length > 0) cell.Settle();
        for (int node = 0; node < _storedJ.Length; node++)
        {
            _storedJ[node] = HeldJ(cell.Ports[node + 1].Supply);
        }
    }

    /// <summary>Notes the AP's first frame of the block. A pulse before a sounding frame was the charge.</summary>
    public void Open(long frameUs, bool isSounding) => _opening = Opening(frameUs, isSounding);

    /// <summary>A block starts with the pulse before its first frame, or else as the AP wakes for that frame.</summary>
    private (long StartUs, long ChargeUs) Opening(long? frameUs, bool hasCharge)
    {
        PowerSource power = cell.Power;
        long pulseUs = Math.Min(power.EndUs, cell.NowUs) - power.StartUs;
        if (power.StartUs >= _lastEndUs && pulseUs > 0) return (power.StartUs, hasCharge ? pulseUs : 0);

        // A wait of up to one lead is the AP's usual turn-round, and no rest.
        long wokeUs = frameUs - _wakingUs ?? cell.NowUs;
        return (wokeUs - _lastEndUs > setup.Air.LeadUs ? wokeUs : _lastEndUs, 0);
    }

    private double HeldJ(Supply supply) => setup.Profile.StartsEmpty ? supply.StoredJ : supply.LevelJ;

    private T WithStore<T>(T node, int index) where T : NodeSpec => _storedJ.Length == 0 ? node : node with
    {
        StoredJ = _storedJ[index],
        StoreJ = setup.Profile.StartsEmpty ? cell.Ports[index + 1].Supply.CapacityJ : setup.StoreOf(index),
    };

    private ScheduleSpec Describe(BlockPlan beacon, AccessPoint? ap)
    {
        int[]? reasons = ap?.RelayOf[..ap.Input.SourceCount];
        return Sniffer.Describe(
            beacon, setup.SourceCount, setup.Scenario.Algorithm, ap?.SolveStatus ?? default, reasons);
    }

    private double[] Growth(double[] before, Func<Supply, double> total)
    {
        double[] growth = new double[before.Length];
        for (int node = 0; node < growth.Length; node++)
        {
            double now = total(cell.Ports[node + 1].Supply);
            growth[node] = now - before[node];
            before[node] = now;
        }
        return growth;
    }

    private CellMap Map() => new()
    {
        PowerTransmitter = placed ? setup.Scenario.PowerTransmitter : null,
        Nodes =
        [
            .. setup.Nodes.Select((node, n) => new MappedNode
            {
                Id = setup.IdOf(n),
                Name = node.Name,
                At = placed ? new Position { XM = node.XM, YM = node.YM } : null,
            }),
        ],
    };
}
