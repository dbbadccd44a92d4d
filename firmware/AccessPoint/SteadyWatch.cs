using Wpccn.Scheduler;

namespace Wpccn.Firmware;

/// <summary>
/// Gathers the reports that data frames carry, and decides whether the next block can be planned from them alone.
/// </summary>
/// <remarks>The input must hold until the next block, so the reports wait here until then.</remarks>
internal sealed class SteadyWatch
{
    // A full round comes at least this often, to let nodes join and to look for better routes.
    private const int LongestRun = 32;

    // A node that has missed this many full rounds no longer holds up steady blocks.
    private const int AbsentBlocks = 3;

    private readonly BlockInput _input;
    private readonly Census _census;
    private readonly CarriedReport _report = new();
    private readonly EventLog _events;

    // By node: what its slot's receiver measures against, and its report.
    private readonly short[] _powerCentiDbm;
    private readonly byte[] _receiver;
    private readonly Fate[] _fate;
    private readonly short[] _downlinkCentiDb;
    private readonly ushort[] _efficiency;
    private readonly ushort[] _deficit;
    private readonly short[] _gainCentiDb;

    // By source, what it expects to send next.
    private readonly int[] _bits;
    private readonly int[] _bytes;

    private int _awaited;
    private int _run;
    private bool _hasPlan;

    public SteadyWatch(BlockInput input, Census census, EventLog events)
    {
        int nodes = input.DownlinkCentiDb.Length;
        _input = input;
        _census = census;
        _events = events;
        _powerCentiDbm = new short[nodes];
        _receiver = new byte[nodes];
        _fate = new Fate[nodes];
        _downlinkCentiDb = new short[nodes];
        _efficiency = new ushort[nodes];
        _deficit = new ushort[nodes];
        _gainCentiDb = new short[nodes];
        _bits = new int[input.Bits.Length];
        _bytes = new int[input.Bits.Length];
    }

    private enum Fate : byte
    {
        NoSlot,
        Awaited,
        Heard,
    }

    /// <summary>Whether a report that the last block had a slot for has not come.</summary>
    public bool MissedReport => _awaited > 0;

    /// <summary>Expects a report from each sender of a plan whose beacon has gone out.</summary>
    public void Await(BlockPlan plan)
    {
        int relayOffset = _bits.Length - Address.RelayBase - 1;
        for (int slot = 0; slot < plan.SlotCount; slot++)
        {
            int sender = plan.Sender[slot], node = sender + (sender > Address.RelayBase ? relayOffset : -1);
            _fate[node] = Fate.Awaited;
            _powerCentiDbm[node] = plan.PowerCentiDbm[slot];
            _receiver[node] = plan.Receiver[slot];
        }
        _awaited = plan.SlotCount;
        _hasPlan = true;
    }

    /// <summary>Takes a note from a slot's records, which came in a frame of this strength.</summary>
    public void Take(byte[] bytes, int at, int end, int rssiCentiDbm)
    {
        CarriedReport report = _report;
        int node = report.Read(bytes, at, end) ? _input.NodeOf(report.Address) : -1;
        if (node < 0 || _fate[node] != Fate.Awaited || report.IsRelayed != (_receiver[node] != Address.Ap))
        {
            _events.Record(BlockEvent.MalformedFrame, end - at);
            return;
        }
        _fate[node] = Fate.Heard;
        _awaited--;
        _downlinkCentiDb[node] = (short)report.DownlinkCentiDb;
        _efficiency[node] = (ushort)report.Efficiency;
        _deficit[node] = (ushort)report.Deficit;
        _gainCentiDb[node] = (short)(report.IsRelayed ? report.GainCentiDb : rssiCentiDbm - _powerCentiDbm[node]);
        if (!report.HasRequest || node >= _bits.Length) return;
        _bits[node] = report.Bits;
        _bytes[node] = report.Bytes;
    }

    /// <summary>Moves the last block's reports into the input, now that it is over.</summary>
    /// <returns>Whether nobody is new, silent, fading or left out, so that the next block can be steady.</returns>
    public bool Review(int[] relayOf, int harvestUs)
    {
        _run = _input.IsSteady ? _run + 1 : 0;
        bool isCalm = _hasPlan && _awaited == 0 && _run < LongestRun - 1 && !_census.Charger.SuspectsColdNode;
        isCalm &= Review(_census.Sources, harvestUs) & Review(_census.Relays, harvestUs);
        for (int i = _input.SourceCount - 1; isCalm && i >= 0; i--) isCalm = relayOf[i] >= Schedule.Idle;
        _hasPlan = false;
        _awaited = 0;
        return isCalm && _census.Sources.Heard != 0;
    }

    /// <summary>Asks for a slot for each source that is there, of one bit if it has never said what it expects.</summary>
    public void Request()
    {
        BlockInput input = _input;
        byte[] missed = _census.Sources.Missed;
        for (int i = input.SourceCount - 1; i >= 0; i--)
        {
            bool hasSaid = _bits[i] > 0;
            input.Bits[i] = missed[i] > 0 ? 0 : hasSaid ? _bits[i] : 1;
            input.Bytes[i] = missed[i] > 0 ? 0 : hasSaid ? _bytes[i] : 1;
        }
    }

    private bool Review(Roster roster, int harvestUs)
    {
        bool isCalm = !roster.IsChanging;
        for (int i = 0, node = roster.FirstNode; i < roster.Count; i++, node++)
        {
            int missed = roster.Missed[i];
            if (_fate[node] == Fate.Heard) isCalm &= Enter(node);
            else if (missed == 0 && _input.IsSteady) _census.Supplies.Reckon(node, harvestUs);
            if (missed is > 0 and < AbsentBlocks) isCalm = false;
            _fate[node] = Fate.NoSlot;
        }
        return isCalm;
    }

    /// <returns>False if the node is fading: its harvest has fallen to under half of its mean.</returns>
    private bool Enter(int node)
    {
        BlockInput input = _input;
        int receiver = _receiver[node];
        input.DownlinkCentiDb[node] = input.Planned(_downlinkCentiDb[node]);
        input.Efficiency[node] = _efficiency[node];
        input.GainCentiDb[receiver == Address.Ap ? node : input.RowOf(receiver - Address.RelayBase - 1) + node] =
            input.Planned(_gainCentiDb[node]);
        _census.Supplies.Hear(node, _deficit[node]);
        return !(2 * _census.Supplies.HarvestW[node] < input.MeanHarvestW[node]);
    }
}
