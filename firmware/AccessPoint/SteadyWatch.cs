using System;

namespace Wpccn.Firmware;

/// <summary>
/// Gathers the reports that data frames carry, and decides whether the next block can be planned from them alone.
/// </summary>
/// <remarks>The input must hold until the next block, so the reports wait here until then.</remarks>
internal sealed class SteadyWatch
{
    // A full round comes at least this often, to let nodes join and to look for better routes.
    private const int LongestRun = 32;

    // A node that has missed this many full rounds is asked for after as many steady blocks, until it has left.
    private const int AbsentBlocks = 3;

    // Nodes join in full rounds only, and one behind a relay needs two. So many follow the start and each change.
    private const int JoiningRounds = 4;

    /// <summary>The strength of the frame whose notes come next.</summary>
    public int RssiCentiDbm;

    private readonly BlockInput _input;
    private readonly BlockPlan _plan;
    private readonly Census _census;
    private readonly Supplies _supplies;
    private readonly CarriedReport _report = new();
    private readonly EventLog _events;

    // By any address: its slot plus 1 while its report is awaited, minus that once it has come, or 0.
    private readonly sbyte[] _slot = new sbyte[byte.MaxValue + 1];

    // By slot: that report's first bytes, and its sender's gain.
    private readonly long[] _head;
    private readonly int[] _gainCentiDb;

    // By source, what it expects to send next. One that expects nothing gets a slot of one bit, for its report.
    private readonly int[] _bits;
    private readonly int[] _bytes;

    private int _awaited;
    private int _run;
    private int _joiningRounds;
    private bool _hasPlan;

    public SteadyWatch(BlockInput input, BlockPlan plan, Census census, EventLog events)
    {
        int nodes = input.DownlinkCentiDb.Length;
        _input = input;
        _plan = plan;
        _census = census;
        _supplies = census.Supplies;
        _events = events;
        _head = new long[nodes];
        _gainCentiDb = new int[nodes];
        _bits = new int[input.Bits.Length];
        _bytes = new int[input.Bits.Length];
        for (int i = 0; i < _bits.Length; i++) _bits[i] = _bytes[i] = 1;
        if (input.Settings.Sources + input.Settings.Relays < nodes) _joiningRounds = JoiningRounds;
    }

    /// <summary>Whether a steady block has missed a report, which a full one may get.</summary>
    public bool MissedReport => _awaited > 0 && _input.IsSteady;

    /// <summary>Expects a report from each sender of the plan, whose beacon has gone out.</summary>
    public void Await()
    {
        byte[] senders = _plan.Sender;
        sbyte[] slots = _slot;
        for (int slot = _awaited = _plan.SlotCount; slot > 0; slot--) slots[senders[slot - 1]] = (sbyte)slot;
        _hasPlan = true;
    }

    /// <summary>Takes a note from among a slot's records.</summary>
    public void TakeNote(byte[] bytes, int at, int end)
    {
        int address = bytes[at + CarriedReport.AddressAt], slot = _slot[address] - 1;
        if (slot >= 0 && end - at == CarriedReport.LeastLength && _plan.Receiver[slot] == Address.Ap)
        {
            _gainCentiDb[slot] = RssiCentiDbm - _plan.PowerCentiDbm[slot];
        }
        else if (slot < 0 || !TakeElements(bytes, at, end, slot))
        {
            _events.Record(BlockEvent.MalformedFrame, end - at);
            return;
        }
        _slot[address] = (sbyte)~slot;
        _awaited--;
        _head[slot] = BitConverter.ToInt64(bytes, at);
    }

    /// <summary>Moves the last block's reports into the input, now that it is over.</summary>
    /// <returns>Whether nobody is new, silent, fading or left out, so that the next block can be steady.</returns>
    public bool Review(bool servedAll)
    {
        Roster sources = _census.Sources, relays = _census.Relays;
        _run = _input.IsSteady ? _run + 1 : 0;
        bool isCalm = Review(sources) & Review(relays) && servedAll && _hasPlan && _awaited == 0;
        Array.Clear(_slot, 0, _slot.Length);
        _hasPlan = false;
        _awaited = 0;
        if (_joiningRounds > 0)
        {
            _joiningRounds--;
            return false;
        }
        return isCalm && _run < LongestRun - 1 && !_census.Charger.SuspectsColdNode && sources.Heard != 0;
    }

    /// <summary>Asks for a slot for each source that the last full round found.</summary>
    public void Request()
    {
        BlockInput input = _input;
        Roster sources = _census.Sources;
        Array.Copy(_bits, 0, input.Bits, 0, _bits.Length);
        Array.Copy(_bytes, 0, input.Bytes, 0, _bytes.Length);
        long absent = NodeSet.First(sources.Count) & ~sources.Heard;
        for (int i = 0; absent != 0 && i < sources.Count; i++)
        {
            if (NodeSet.Has(absent, i)) input.Bits[i] = input.Bytes[i] = 0;
        }
    }

    /// <summary>Takes the gain and any request from a note that was relayed, or has more to say than most.</summary>
    private bool TakeElements(byte[] bytes, int at, int end, int slot)
    {
        CarriedReport report = _report;
        if (!report.ReadElements(bytes, at, end)) return false;
        if (report.IsRelayed != (_plan.Receiver[slot] != Address.Ap)) return false;
        _gainCentiDb[slot] = report.IsRelayed ? report.GainCentiDb : RssiCentiDbm - _plan.PowerCentiDbm[slot];
        if (!report.HasRequest || _plan.Sender[slot] > Address.RelayBase) return true;
        int source = _plan.Sender[slot] - 1;
        _bits[source] = report.Bits > 0 ? report.Bits : 1;
        _bytes[source] = report.Bits > 0 ? report.Bytes : 1;
        return true;
    }

    private bool Review(Roster roster)
    {
        // When one node comes back, as after its relay's outage, those that are still away may be about to.
        if (roster.IsChanging || (roster.HasReturn && _census.Sources.Missing != 0)) _joiningRounds = JoiningRounds;
        roster.HasReturn = false;
        bool isCalm = true;
        for (int i = roster.Count - 1, firstAddress = roster.FirstAddress, first = roster.FirstNode; i >= 0; i--)
        {
            int slot = ~_slot[firstAddress + i];
            if (slot >= 0) isCalm &= Enter(first + i, slot);
            else if (_input.IsSteady && roster.Missed[i] == 0) _supplies.Reckon(first + i, _plan.HarvestUs);
        }
        for (int i = 0; roster.Missing != 0 && i < roster.Count; i++)
        {
            int missed = roster.Missed[i];
            isCalm &= missed is 0 or >= Roster.Left || (missed >= AbsentBlocks && _run < AbsentBlocks);
        }
        return isCalm;
    }

    /// <returns>
    /// False if the node is fading: it harvests under half of its mean, and has spent a quarter of its reserve.
    /// </returns>
    private bool Enter(int node, int slot)
    {
        BlockInput input = _input;
        CarriedReport report = _report;
        report.Unpack(_head[slot]);
        int relay = _plan.Receiver[slot] - (Address.RelayBase + 1);
        input.GainCentiDb[relay < 0 ? node : input.RowOf(relay) + node] = input.Planned(_gainCentiDb[slot]);
        double harvestW = _supplies.Hear(node, report.DownlinkCentiDb, report.Efficiency, report.Deficit);
        return !(2 * harvestW < input.MeanHarvestW[node] && 8 * input.StoredJ[node] < 3 * input.StoreJ[node]);
    }
}
