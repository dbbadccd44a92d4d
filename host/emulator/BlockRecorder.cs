using Wpccn.Firmware;
using Wpccn.Medium;
using Wpccn.Model;

namespace Wpccn.Emulator;

/// <summary>Gathers what happened in a block into its line of the log.</summary>
internal sealed class BlockRecorder(CellSetup setup, Cell cell, Ledger ledger, Sniffer sniffer, bool placed)
{
    private readonly double[] _harvestedJ = new double[setup.Nodes.Count];
    private readonly double[] _spentJ = new double[setup.Nodes.Count];
    private long _startUs;

    // The length of all the pulses before this block, and before its sounding frame.
    private long _pulsedUs;
    private long _chargedUs;

    /// <param name="block">The block's place in the run.</param>
    /// <param name="network">Its true channel.</param>
    /// <param name="ap">The AP, if it solved in this block and can be asked about it.</param>
    public BlockRecord Record(int block, NetworkSpec network, AccessPoint? ap)
    {
        cell.Settle();
        long queuedBits = ledger.EndBlock();
        BlockPlan? beacon = sniffer.Beacon;
        long overheadUs = Math.Max(0, (sniffer.ZeroUs ?? cell.NowUs) - _startUs);
        var record = new BlockRecord
        {
            Block = block,
            Network = network with
            {
                Sources = [.. network.Sources.Select((source, i) => source with { Bits = sniffer.AskedBits[i] })],
            },
            Input = ap is null ? null : InputSpec.From(ap.Input, setup.Scenario.Algorithm),
            Schedule = beacon is null ? null : Describe(beacon, ap),
            OfferedBits = ledger.OfferedBits,
            DeliveredBits = ledger.DeliveredBits.Sum(),
            DroppedBits = ledger.DroppedBits?.Values.Sum() ?? 0,
            QueuedBits = queuedBits,
            OverheadS = overheadUs / 1e6,
            ChargeS = (_chargedUs - _pulsedUs) / 1e6,
            StartS = _startUs / 1e6,
            Drops = ledger.DroppedBits,
            DeliveredBitsOf = ledger.DeliveredBits,
            HarvestedJ = Growth(_harvestedJ, supply => supply.HarvestedJ),
            SpentJ = Growth(_spentJ, supply => supply.SpentJ.Sum()),
            Cell = block == 0 ? Map() : null,
        };
        _startUs = cell.NowUs;
        _chargedUs = _pulsedUs = cell.Power.TotalUs;
        return record;
    }

    /// <summary>Notes that the charge is over.</summary>
    public void Sounded() => _chargedUs = cell.Power.TotalUs;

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
