using Wpccn.Scheduler;

namespace Wpccn.Firmware;

/// <summary>Sets the length of the charge, which returns what the last block's control frames took.</summary>
/// <remarks>
/// With <see cref="Algorithm.Bank"/> the harvest does that, so the charge only wakes the nodes, and fills those that
/// are short.
/// </remarks>
internal sealed class Charger
{
    // While a node stays absent, one full block in this many tries the longest charge.
    private const int RetryBlocks = 4;

    /// <summary>Whether some node that should be here may need a long charge to start.</summary>
    public bool SuspectsColdNode = true;

    private readonly BlockInput _input;
    private readonly Supplies _supplies;
    private readonly Roster _sources;
    private readonly Roster _relays;
    private readonly bool _fillsAll;

    // A charge is a guess from the last block's channel, and what a full capacitor cannot take is wasted. A cell that
    // is meant to spare its transmitter leaves this much of each one empty.
    private readonly int _roomEighths;
    private int _busyBlocks;
    private int _round = -1;

    public Charger(BlockInput input, Supplies supplies, Roster sources, Roster relays)
    {
        _input = input;
        _supplies = supplies;
        _sources = sources;
        _relays = relays;
        _fillsAll = input.Settings.Algorithm != Algorithm.Bank || !input.Profile.HasCapacitors;
        _roomEighths = input.CarriesReports ? 2 : input.Settings.PeriodMs > 0 ? 1 : 0;
    }

    /// <summary>Whether a relay has lately been short of energy, and so listens to its sources by turns.</summary>
    public bool HasBusyRelay => _busyBlocks > 0;

    /// <summary>The next charge, from the settings' shortest up to <paramref name="longestUs"/>.</summary>
    public int NextUs(int longestUs)
    {
        if (SuspectsColdNode || longestUs == 0) return longestUs;
        double chargeUs = _input.Settings.MinChargeUs;
        if (_fillsAll || _supplies.AnyShort) chargeUs = RefillUs(_relays, RefillUs(_sources, chargeUs));
        _supplies.AnyShort = false;
        return chargeUs < longestUs ? (int)chargeUs : longestUs;
    }

    /// <summary>Looks for cold nodes, once the rosters have counted who was silent.</summary>
    public void Review()
    {
        _round = (_round + 1) % RetryBlocks;
        if (_busyBlocks > 0) _busyBlocks--;
        SuspectsColdNode = false;
        if ((_sources.Missing | _relays.Missing) == 0) return;
        for (int j = 0; _sources.Missing != 0 && j < _relays.Count; j++)
        {
            if (_relays.Missed[j] == 0 && _supplies.IsShort(_relays.FirstNode + j)) _busyBlocks = Roster.Left;
        }
        SuspectsColdNode = MayBeCold(_relays, excuse: false) || MayBeCold(_sources, HasBusyRelay);
    }

    private double RefillUs(Roster roster, double longestUs)
    {
        Supplies supplies = _supplies;
        double[] harvestW = _input.CarriesReports ? _input.MeanHarvestW : supplies.HarvestW;
        for (int i = 0, node = roster.FirstNode; i < roster.Count; i++, node++)
        {
            if (roster.Missed[i] > 0 || supplies.DeficitUj[node] <= longestUs * harvestW[node]) continue;
            int lackUj = supplies.DeficitUj[node];
            if (!supplies.IsShort(node))
            {
                if (!_fillsAll) continue;
                lackUj -= supplies.CapacityUj[node] * _roomEighths / 8;
            }
            if (harvestW[node] > 0 && lackUj > longestUs * harvestW[node]) longestUs = lackUj / harvestW[node];
        }
        return longestUs;
    }

    /// <param name="roster">Whom to look at.</param>
    /// <param name="excuse">Whether a silence that has not yet become an absence has another cause.</param>
    private bool MayBeCold(Roster roster, bool excuse)
    {
        for (int node = 0; roster.Missing != 0 && node < roster.Count; node++)
        {
            int missed = NodeSet.Has(roster.Missing, node) ? roster.Missed[node] : 0;
            if ((excuse && missed < Roster.Left) || !roster.IsExpected(node)) continue;

            // One lost report is no sign of an empty capacitor, but two are, and so is a cold start. The retries also
            // keep alive the nodes that listen and report but are not heard.
            if (missed == 2 || missed is > Roster.Left and <= Roster.Starting) return true;
            if (missed > 2 && _round == 0) return true;
        }
        return false;
    }
}
