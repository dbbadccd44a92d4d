using System;

namespace Wpccn.Firmware;

/// <summary>Lets a report stand in for lost ones as long as the settings allow, and then withdraws it.</summary>
/// <remarks>
/// A request that has not been served is still true, since its source holds the payloads. Where reports have a life at
/// all and a fade margin covers an old gain, such a request and the relays' reports stand for longer: under heavy loss
/// the next report may take many blocks to get through a relay.
/// </remarks>
internal sealed class ReportLife
{
    private const int UnservedLifeBlocks = 8;

    /// <summary>Whether a block in which all were heard still has something to forget or to remember.</summary>
    public bool HasPast;

    private readonly BlockInput _input;
    private readonly Supplies _supplies;
    private readonly int _lifeBlocks;

    // By source, the blocks in a row in which the AP has not heard it without a relay; and those for which it is not 0.
    private readonly byte[] _unheard;
    private long _wereUnheard;

    // The input's gains as the last block planned with them; empty if reports have no life.
    private readonly short[] _lastGainCentiDb;

    public ReportLife(BlockInput input, Supplies supplies)
    {
        _input = input;
        _supplies = supplies;
        _lifeBlocks = input.Settings.ReportLifeBlocks;
        HasPast = _lifeBlocks > 0;
        _unheard = new byte[input.Bits.Length];
        _lastGainCentiDb = new short[_lifeBlocks > 0 ? input.GainCentiDb.Length : 0];
    }

    /// <summary>Ends a block's reports, after the rosters have counted who was silent.</summary>
    /// <param name="sources">The sources.</param>
    /// <param name="relays">The relays.</param>
    /// <param name="heardDirectly">The sources that the AP has heard without a relay.</param>
    /// <param name="byTurns">Whether a relay hears its sources by turns, so that silence need not mean loss.</param>
    public void Age(Roster sources, Roster relays, long heardDirectly, bool byTurns)
    {
        BlockInput input = _input;
        long unheard = sources.Members & ~heardDirectly, touched = unheard | _wereUnheard;
        bool ridesOutLoss = _lifeBlocks > 0 && !byTurns;
        int relayLifeBlocks = _lifeBlocks;
        _wereUnheard = unheard;
        HasPast = unheard != 0 || _lifeBlocks > 0;
        for (int i = 0; touched != 0 && i < sources.Count; i++)
        {
            if (!NodeSet.Has(unheard, i)) _unheard[i] = 0;
            else if (_unheard[i] < _lifeBlocks) _unheard[i]++;
            else input.GainCentiDb[i] = CentiDb.NoLink;

            bool isOwed = ridesOutLoss && input.Waited[i] > 0 && input.Bits[i] > 0 && input.Profile.HasCapacitors;
            if (isOwed) relayLifeBlocks = UnservedLifeBlocks;
            if (IsWithdrawn(i, sources.Missed[i], isOwed ? UnservedLifeBlocks : _lifeBlocks))
            {
                input.Bits[i] = input.Bytes[i] = 0;
            }
            else if (ridesOutLoss && sources.Missed[i] > 0)
            {
                KeepRelayGains(i);
            }
        }
        for (int j = 0, node = relays.FirstNode; relays.Missing != 0 && j < relays.Count; j++, node++)
        {
            if (IsWithdrawn(node, relays.Missed[j], relayLifeBlocks)) input.GainCentiDb[node] = CentiDb.NoLink;
        }
        if (_lifeBlocks > 0) Array.Copy(input.GainCentiDb, 0, _lastGainCentiDb, 0, _lastGainCentiDb.Length);
    }

    /// <summary>
    /// A relay reports no link to a source whose report was lost. What stands in for that has the old one.
    /// </summary>
    private void KeepRelayGains(int source)
    {
        short[] gains = _input.GainCentiDb;
        for (int j = 0; j < _input.RelayCount; j++)
        {
            int at = _input.RowOf(j) + source;
            if (gains[at] == CentiDb.NoLink) gains[at] = _lastGainCentiDb[at];
        }
    }

    private bool IsWithdrawn(int node, int missed, int lifeBlocks)
    {
        // An ideal node may have spent all that it last reported. A real one has its reserve.
        bool isWithdrawn = missed > lifeBlocks;
        if (isWithdrawn || (missed > 0 && !_input.Profile.HasCapacitors)) _supplies.Forget(node);
        if (isWithdrawn) _input.DownlinkCentiDb[node] = CentiDb.NoLink;
        return isWithdrawn;
    }
}
