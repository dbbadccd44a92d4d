using System;
using Wpccn.Scheduler;

namespace Wpccn.Firmware;

/// <summary>Chooses the sources to leave out of a block that would be too long.</summary>
/// <remarks>
/// The costliest source goes first, with its cost divided by one more than the blocks that it has waited, so that
/// sources take turns. If the last one left does not fit even alone, those that made way for it return.
/// </remarks>
internal sealed class Deferral
{
    private readonly BlockInput _input;
    private readonly Network _network;
    private readonly Schedule _schedule;
    private readonly bool[] _madeWay;
    private bool _heedWaits;
    private int _batch;

    public Deferral(BlockInput input, Network network, Schedule schedule)
    {
        _input = input;
        _network = network;
        _schedule = schedule;
        _madeWay = new bool[input.Settings.MaxSources];
    }

    public void Begin()
    {
        Array.Clear(_madeWay, 0, _madeWay.Length);
        _heedWaits = true;
        _batch = 1;
    }

    /// <summary>
    /// Takes sources' bits out of the network. In a hurry it takes twice as many each time, to save solves.
    /// </summary>
    public void DeferCostliest(bool hurry)
    {
        int left = DeferOne();
        for (int taken = 1; taken < _batch && taken < left; taken++) left = DeferOne();
        if (hurry && _batch < left) _batch *= 2;
        if (left == 0 && _heedWaits) GiveBack();
    }

    /// <summary>
    /// Writes <see cref="BlockPlanner.Deferred"/> for the sources taken out, or for all that have bits.
    /// </summary>
    public void Mark(bool all)
    {
        for (int i = 0; i < _network.SourceCount; i++)
        {
            if (_input.Bits[i] == 0) _schedule.RelayOf[i] = Schedule.Idle;
            else if (all || _network.Bits[i] == 0) _schedule.RelayOf[i] = BlockPlanner.Deferred;
        }
    }

    /// <summary>Takes out all that cannot fit even alone, or else the costliest, and gives how many are left.</summary>
    private int DeferOne()
    {
        int chosen = -1, left = 0;
        double mostS = -1;
        bool anyHopeless = false;
        for (int i = 0; i < _network.SourceCount; i++)
        {
            if (_schedule.RelayOf[i] < 0 || _network.Bits[i] == 0) continue;
            double harvestS = LeastHarvestS(i);
            if (harvestS * 1e6 > _input.Settings.LongestBlockUs || harvestS * 1e6 > _input.LongestHarvestUs)
            {
                _network.Bits[i] = 0;
                anyHopeless = true;
                continue;
            }
            left++;
            double costS = (harvestS + _schedule.DurationS[i]) / (_heedWaits ? 1 + _input.Waited[i] : 1);
            if (costS <= mostS) continue;
            mostS = costS;
            chosen = i;
        }
        if (anyHopeless || chosen < 0) return left;
        _network.Bits[chosen] = 0;
        _madeWay[chosen] = left > 1;
        return left - 1;
    }

    private void GiveBack()
    {
        _heedWaits = false;
        _batch = 1;
        for (int i = 0; i < _network.SourceCount; i++)
        {
            if (_madeWay[i]) _network.Bits[i] = _input.Bits[i];
        }
    }

    /// <summary>The harvest that a source's bits need on its route, however slowly they are sent.</summary>
    private double LeastHarvestS(int source)
    {
        Network network = _network;
        int option = _schedule.RelayOf[source];
        double harvestS = LinkHarvestS(source, source, network.SourceGain[source * (network.RelayCount + 1) + option]);
        if (option == 0) return harvestS;
        double relayS = LinkHarvestS(source, network.SourceCount + option - 1, network.RelayGain[option - 1]);
        return relayS > harvestS ? relayS : harvestS;
    }

    private double LinkHarvestS(int source, int node, double gain)
    {
        // A solver that counts on the stores may have served a node that harvests nothing.
        double lackJ = _input.Profile.LeastEnergyJ(_network, source, gain, _schedule.RateBps[node]);
        if (_input.Settings.Algorithm == Algorithm.Bank) lackJ += _network.ReserveJ[node] - _network.StoredJ[node];
        return lackJ > 0 && _network.HarvestW[node] > 0 ? lackJ / _network.HarvestW[node] : 0;
    }
}
