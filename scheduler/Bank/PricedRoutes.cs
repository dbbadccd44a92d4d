using System;

namespace Wpccn.Scheduler;

/// <summary>
/// Gives each source the route with the least time, priced energy and wait for energy that is lacking.
/// </summary>
/// <remarks>
/// With prices the links no longer interact, so one pass does. A bit's time + price · energy at its best rate is close
/// to the time per bit at a power of 1 / (price + 1 / Pmax), and that is enough to rank routes.
/// </remarks>
internal sealed class PricedRoutes
{
    // A sender is taken to spend this many times the least energy that its bits need at any rate.
    private const double UsualSpending = 1.2;

    // Keeps the argument of Math.Log within single precision.
    private const double LogRange = 1e30;

    /// <summary>The bits that each option carries.</summary>
    public readonly double[] Load;

    // For each option's second hop: its score under the OR criterion, and its cost per bit.
    private readonly double[] _onwardW;
    private readonly double[] _onward;

    public PricedRoutes(int maxRelays)
    {
        Load = new double[maxRelays + 1];
        _onwardW = new double[maxRelays + 1];
        _onward = new double[maxRelays + 1];
        _onwardW[0] = Link.Never;
    }

    /// <summary>
    /// The mean harvest that a typical source needs: MAX-EH's, for the geometric mean of the OR criterion's gammas.
    /// </summary>
    public double TypicalBlockS(Network network)
    {
        double[] gains = network.SourceGain, meanW = network.MeanHarvestW, onwardW = _onwardW;
        int sources = network.SourceCount, options = network.RelayCount + 1, count = 0;
        for (int option = 1, node = sources; option < options; option++, node++)
        {
            onwardW[option] = (meanW[node] > 0 ? meanW[node] : network.HarvestW[node]) * network.RelayGain[option - 1];
        }
        double logs = 0, bits = 0;
        for (int source = 0, link = 0; source < sources; source++)
        {
            double harvestW = meanW[source] > 0 ? meanW[source] : network.HarvestW[source], bestW = 0;
            for (int option = 0; option < options; option++)
            {
                double scoreW = harvestW * gains[link++];
                if (scoreW > bestW && onwardW[option] > bestW)
                {
                    bestW = scoreW < onwardW[option] ? scoreW : onwardW[option];
                }
            }
            double gamma = bestW / network.NoiseW;
            if (network.Bits[source] == 0 || gamma is < 1 / LogRange or > LogRange) continue;
            logs += Math.Log(gamma);
            bits += network.Bits[source];
            count++;
        }
        if (count == 0) return 0;
        return bits / count * Rates.Ln2 / network.BandwidthHz * Rates.OwnHarvest(Math.Exp(logs / count), Link.Never);
    }

    /// <summary>Gives each source that has bits its option, or <see cref="Schedule.OutOfRange"/> for none.</summary>
    public void Choose(Network network, double[] prices, int[] relayOf)
    {
        double[] gains = network.SourceGain, onward = _onward, load = Load;
        double noiseW = network.NoiseW, perPmax = 1 / network.MaxPowerW, unitS = Rates.Ln2 / network.BandwidthHz;
        int sources = network.SourceCount, options = network.RelayCount + 1;
        for (int option = 1; option < options; option++)
        {
            double snr = network.RelayGain[option - 1] / (noiseW * (prices[sources + option - 1] + perPmax));
            onward[option] = snr > Link.FaintSnr ? Rates.TimeAtPower(snr) : Link.Never;
            load[option] = 0;
        }
        for (int source = 0; source < sources; source++)
        {
            double bits = network.Bits[source];
            if (bits == 0) continue;

            // 1 / snr is below the time per bit, and rules out most options without a logarithm.
            double gainPerSnr = noiseW * (prices[source] + perPmax), best = Link.Never;
            double energyByGain = UsualSpending * unitS * noiseW, storedJ = network.StoredJ[source];
            int choice = Schedule.OutOfRange, row = source * options;
            for (int option = 0; option < options; option++)
            {
                double gain = gains[row + option];
                if (gain * (best - onward[option]) <= gainPerSnr) continue;
                double cost = Rates.TimeAtPower(gain / gainPerSnr) + onward[option];
                if (cost >= best) continue;
                if (bits * energyByGain > storedJ * gain)
                {
                    cost += WaitS(network, source, gain, bits * energyByGain) / (bits * unitS);
                }
                if (option > 0)
                {
                    double needed = (load[option] + bits) * energyByGain;
                    gain = network.RelayGain[option - 1];
                    if (needed > network.StoredJ[sources + option - 1] * gain)
                    {
                        cost += WaitS(network, sources + option - 1, gain, needed) / (bits * unitS);
                    }
                }
                if (cost >= best) continue;
                best = cost;
                choice = option;
            }
            relayOf[source] = choice;
            if (choice > 0) load[choice] += bits;
        }
    }

    // The harvest that a node lacks, for an energy that is given times its gain.
    private static double WaitS(Network network, int node, double gain, double energyByGain)
    {
        double strengthW = network.HarvestW[node] * gain;
        if (strengthW <= Link.FaintW) return double.PositiveInfinity;
        return (energyByGain - network.StoredJ[node] * gain) / strengthW;
    }
}
