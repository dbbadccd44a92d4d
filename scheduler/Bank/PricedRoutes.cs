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

    // A typical block is estimated from no more sources than this, evenly spread. More would add time and little else.
    private const double SampledSources = 12;

    // Keeps the argument of Math.Log within single precision.
    private const double LogRange = 1e30;

    /// <summary>The bits that each option carries.</summary>
    public readonly double[] Load;

    // For each option's second hop: its score under the OR criterion, its cost per bit in units of ln 2 / bandwidth,
    // and the further bits that its store pays for.
    private readonly double[] _onwardW;
    private readonly double[] _onward;
    private readonly double[] _room;

    public PricedRoutes(int maxRelays)
    {
        Load = new double[maxRelays + 1];
        _onwardW = new double[maxRelays + 1];
        _onward = new double[maxRelays + 1];
        _room = new double[maxRelays + 1];
        _onwardW[0] = _room[0] = Link.Never;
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
        int[] demand = network.Bits;
        double logs = 0, bits = 0;
        for (int source = 0, skipped = (int)(sources / SampledSources); source < sources; source++)
        {
            if (demand[source] == 0) continue;
            double harvestW = meanW[source] > 0 ? meanW[source] : network.HarvestW[source], bestW = 0;
            for (int option = options - 1, row = source * options; option >= 0; option--)
            {
                double scoreW = harvestW * gains[row + option];
                if (scoreW <= bestW) continue;
                if (scoreW > onwardW[option]) scoreW = onwardW[option];
                if (scoreW > bestW) bestW = scoreW;
            }
            if (bestW < 1 / LogRange || bestW > LogRange) continue;
            logs += Math.Log(bestW);
            bits += demand[source];
            count++;
            source += skipped;
        }
        if (count == 0) return 0;
        double gamma = Math.Exp(logs / count) / network.NoiseW;
        return bits / count * Rates.Ln2 / network.BandwidthHz * Rates.OwnHarvest(gamma, Link.Never);
    }

    /// <summary>Gives each source that has bits its option, or <see cref="Schedule.OutOfRange"/> for none.</summary>
    public void Choose(Network network, double[] prices, int[] relayOf)
    {
        double[] gains = network.SourceGain, onward = _onward, room = _room;
        double noiseW = network.NoiseW, perPmax = 1 / network.MaxPowerW;

        // The bits that a joule carries over a gain of 1.
        double bitsPerJ = network.BandwidthHz / (UsualSpending * Rates.Ln2 * noiseW);
        int sources = network.SourceCount, options = network.RelayCount + 1;
        for (int option = 1, node = sources; option < options; option++, node++)
        {
            double gain = network.RelayGain[option - 1], snr = gain / (noiseW * (prices[node] + perPmax));
            onward[option] = snr > Link.FaintSnr ? Rates.TimeAtPower(snr) : Link.Never;
            room[option] = bitsPerJ * network.StoredJ[node] * gain;
            Load[option] = 0;
        }
        for (int source = 0, row = 0; source < sources; source++, row += options)
        {
            double bits = network.Bits[source], bitsPerGain = bitsPerJ * network.StoredJ[source];
            if (bits == 0) continue;

            // 1 / snr is below the time per bit, and rules out most options without a logarithm.
            double gainPerSnr = noiseW * (prices[source] + perPmax), best = Link.Never;
            int choice = Schedule.OutOfRange;
            for (int option = 0; option < options; option++)
            {
                double gain = gains[row + option];
                if (gain * (best - onward[option]) <= gainPerSnr) continue;
                double cost = Rates.TimeAtPower(gain / gainPerSnr) + onward[option];
                if (bits > bitsPerGain * gain) cost += Wait(network, source, gain, 1 - bitsPerGain * gain / bits);
                if (bits > room[option])
                {
                    cost += Wait(network, sources + option - 1, network.RelayGain[option - 1], 1 - room[option] / bits);
                }
                if (cost >= best) continue;
                best = cost;
                choice = option;
            }
            relayOf[source] = choice;
            if (choice <= 0) continue;
            Load[choice] += bits;
            room[choice] -= bits;
        }
    }

    // The harvest for each bit of a source, if a node lacks the energy for this multiple of them.
    private static double Wait(Network network, int node, double gain, double lack)
    {
        double strengthW = network.HarvestW[node] * gain;
        return strengthW > Link.FaintW ? lack * UsualSpending * network.NoiseW / strengthW : double.PositiveInfinity;
    }
}
