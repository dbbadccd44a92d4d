namespace Wpccn.Firmware;

/// <summary>Sets the length of the charge, which returns what the last block's control frames took.</summary>
internal sealed class Charger
{
    // While a node stays absent, one block in this many tries the longest charge.
    private const int RetryBlocks = 4;

    private readonly BlockInput _input;

    // The time that the emptiest capacitor needs to fill, by this block's reports.
    private double _refillUs;

    // Whether some node that should be here may need a long charge to start.
    private bool _suspectsColdNode = true;

    public Charger(BlockInput input) => _input = input;

    /// <summary>Gives the charge that opens a block, and starts on the next.</summary>
    public int TakeUs()
    {
        AccessPointSettings settings = _input.Settings;
        double refillUs = _refillUs;
        _refillUs = 0;
        if (_suspectsColdNode || !(refillUs < settings.MaxChargeUs)) return settings.MaxChargeUs;
        return refillUs < settings.MinChargeUs ? settings.MinChargeUs : (int)refillUs;
    }

    /// <summary>Notes what a node's capacitor lacks, once the input has the rest of its report.</summary>
    public void Hear(int node, int deficit)
    {
        BlockInput input = _input;
        double harvestW = CentiDb.ToRatio(input.DownlinkCentiDb[node]) * input.Air.ApPowerW * input.Efficiency[node]
            / ReportFrame.FullEfficiency;
        if (harvestW == 0) return;
        double refillUs = deficit * ReportFrame.EnergyStepUj / harvestW;
        if (refillUs > _refillUs) _refillUs = refillUs;
    }

    /// <summary>Ends a block's reports, after the rosters have counted who was silent.</summary>
    public void Close(Roster sources, Roster relays) => _suspectsColdNode = MayBeCold(sources) || MayBeCold(relays);

    private bool MayBeCold(Roster roster)
    {
        for (int node = 0; roster.Missing != 0 && node < roster.Count; node++)
        {
            // One lost report is no sign of an empty capacitor, but two are, and so is a cold start. The retries also
            // keep alive the nodes that listen and report but are not heard.
            int missed = NodeSet.Has(roster.Missing, node) ? roster.Missed[node] : 0;
            if (missed == 2 || missed is > Roster.Left and <= Roster.Left + 2) return true;
            if (missed > 2 && (_input.Block & (RetryBlocks - 1)) == 0) return true;
        }
        return false;
    }
}
