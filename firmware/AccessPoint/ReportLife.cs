namespace Wpccn.Firmware;

/// <summary>Lets a report stand in for lost ones as long as the settings allow, and then withdraws it.</summary>
internal sealed class ReportLife
{
    private readonly BlockInput _input;
    private readonly int _lifeBlocks;

    // By source, the blocks in a row in which the AP has not heard it without a relay; and those for which it is not 0.
    private readonly byte[] _unheard;
    private long _wereUnheard;

    public ReportLife(BlockInput input)
    {
        _input = input;
        _lifeBlocks = input.Settings.ReportLifeBlocks;
        _unheard = new byte[input.Bits.Length];
    }

    /// <summary>Ends a block's reports, after the rosters have counted who was silent.</summary>
    public void Age(Roster sources, Roster relays, long heardDirectly)
    {
        BlockInput input = _input;
        long unheard = sources.Members & ~heardDirectly, touched = unheard | _wereUnheard;
        _wereUnheard = unheard;
        for (int i = 0; touched != 0 && i < sources.Count; i++)
        {
            if (!NodeSet.Has(unheard, i)) _unheard[i] = 0;
            else if (_unheard[i] < _lifeBlocks) _unheard[i]++;
            else input.GainCentiDb[i] = CentiDb.NoLink;
            if (sources.Missed[i] <= _lifeBlocks) continue;
            input.DownlinkCentiDb[i] = CentiDb.NoLink;
            input.Bits[i] = input.Bytes[i] = 0;
        }
        for (int j = 0, node = _unheard.Length; relays.Missing != 0 && j < relays.Count; j++, node++)
        {
            if (relays.Missed[j] > _lifeBlocks) input.DownlinkCentiDb[node] = input.GainCentiDb[node] = CentiDb.NoLink;
        }
    }
}
