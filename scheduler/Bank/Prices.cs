using System;

namespace Wpccn.Scheduler;

/// <summary>What a joule in each node's store is worth in seconds, and for how long topping up pays.</summary>
/// <remarks>
/// A node's level is what it holds, counted in typical blocks' worth of its mean harvest, and its span is the level
/// that it aims no higher than. Its price is a weight over its mean harvest power:
/// <code>
/// weight = Share / nodes · (1 - Fall · level / span)² + 1 / (1 + level / knee)²,   and 0 from the span up
/// </code>
/// The first term is nearly flat, so the AP tops up only on the best downlinks. The second keeps a node from running
/// empty, since a fade would then hold up everyone. The constants were tuned on the paper's channel model.
/// </remarks>
internal sealed class Prices
{
    // A downlink is good if the nodes, by weight, harvest this many times their mean. No other pays for a long top-up,
    // so a still channel gets none.
    private const double Good = 1.2;

    // A larger share tops up on poorer downlinks. A steeper fall balances the nodes sooner, and uses less of a store.
    private const double Share = 1.2;
    private const double Fall = 0.5;

    // The knee is at this share of the span, and at no fewer blocks than this.
    private const double KneeShare = 0.04;
    private const double LeastKnee = 12;

    // Filling a huge store would take longer than many runs last, so the span has a limit. A cell of few links gets
    // this many blocks times their count squared, since one fade can make its typical block seem very long.
    private const double MostBlocks = 900;
    private const double FewLinksBlocks = 4;

    // A top-up's length is halved in its logarithm this often, which finds it within a quarter.
    private const int Halvings = 5;
    private const double ShortestTopUp = 1;

    // Smaller mean harvests count as none, which keeps every price finite.
    private const double FaintW = 1e-40;

    /// <summary>Each node's price, in seconds a joule.</summary>
    public readonly double[] SecondsPerJ;

    private readonly double _starterBlocks;
    private readonly bool _keepsReserves;
    private Network _network = null!;
    private double _blockS;
    private double _mostBlocks;

    // The sum of the weights, and the seconds that a second of harvest is worth, both before any harvest.
    private double _weights;
    private double _worth;

    /// <param name="nodes">The most nodes.</param>
    /// <param name="starterBlocks">The span for a top-up on a downlink that is not good.</param>
    /// <param name="keepsReserves">Whether levels count from <see cref="Network.ReserveJ"/>.</param>
    public Prices(int nodes, double starterBlocks, bool keepsReserves)
    {
        SecondsPerJ = new double[nodes];
        _starterBlocks = starterBlocks;
        _keepsReserves = keepsReserves;
    }

    /// <summary>Whether the downlink is worth a look at topping up.</summary>
    public bool MayTopUp => _worth > 1 && (_starterBlocks > 0 || _worth > Good * _weights);

    /// <summary>What it may take to price a network and to top it up.</summary>
    public static int WorkOn(Network network) =>
        (Halvings + 2) * Work.Price * (network.SourceCount + network.RelayCount);

    /// <summary>Prices a network, in which a typical block needs <paramref name="blockS"/> of mean harvest.</summary>
    public void Set(Network network, double blockS)
    {
        _network = network;
        _blockS = blockS < FaintW ? FaintW : blockS;
        double links = network.SourceCount * (network.RelayCount + 1), blocks = FewLinksBlocks * links * links;
        _mostBlocks = blocks < MostBlocks ? blocks : MostBlocks;
        _worth = Worth(0, _mostBlocks, SecondsPerJ);

        // All nodes harvest at once, so a mean harvest of one second can be worth no more than that to them together.
        double[] prices = SecondsPerJ;
        double weights = _weights;
        if (weights <= 1) return;
        for (int node = network.SourceCount + network.RelayCount - 1; node >= 0; node--) prices[node] /= weights;
    }

    /// <summary>Extends a schedule's harvest for as long as a second of it is worth more than a second.</summary>
    public void TopUp(Schedule schedule)
    {
        double harvestS = schedule.HarvestS;
        double blocks = _worth > Good * _weights || _mostBlocks < _starterBlocks ? _mostBlocks : _starterBlocks;
        int work = Work.Price * (_network.SourceCount + _network.RelayCount);
        schedule.WorkSpent += work;
        if (Worth(harvestS, blocks, null) <= 1) return;

        double low = ShortestTopUp, high = blocks, endS = harvestS;
        for (int halving = 0; halving < Halvings; halving++)
        {
            double middle = Math.Sqrt(low * high);
            if (Worth(harvestS + middle * _blockS, blocks, null) <= 1)
            {
                high = middle;
                continue;
            }
            low = middle;
            endS = harvestS + middle * _blockS;
        }
        schedule.WorkSpent += Halvings * work;
        schedule.ExtendHarvest(_network.LongestHarvestS > 0 && endS > _network.LongestHarvestS
            ? _network.LongestHarvestS
            : endS);
    }

    // Σ price · harvest power, after a harvest of this length.
    private double Worth(double harvestS, double mostBlocks, double[]? prices)
    {
        Network network = _network;
        double[] harvestW = network.HarvestW, meansW = network.MeanHarvestW, storeJ = network.StoreJ;
        double[] storedJ = network.StoredJ;
        double[]? reserveJ = _keepsReserves ? network.ReserveJ : null;
        int node = network.SourceCount + network.RelayCount;
        double worth = 0, weights = 0, share = node > 0 ? Share / node : 0;
        double mostS = mostBlocks * _blockS, leastKneeS = LeastKnee * _blockS;
        for (node--; node >= 0; node--)
        {
            // Levels and spans are in seconds of the mean harvest here.
            double meanW = meansW[node] > 0 ? meansW[node] : harvestW[node], price = 0;
            double levelJ = storedJ[node] + harvestW[node] * harvestS;
            if (levelJ < storeJ[node] && meanW > FaintW)
            {
                double floorJ = reserveJ == null ? 0 : reserveJ[node], spanS = (storeJ[node] - floorJ) / meanW;
                double levelS = levelJ > floorJ ? (levelJ - floorJ) / meanW : 0;
                if (spanS > mostS) spanS = mostS;
                if (levelS < spanS)
                {
                    double kneeS = KneeShare * spanS > leastKneeS ? KneeShare * spanS : leastKneeS;
                    double flat = 1 - Fall * levelS / spanS, steep = kneeS / (kneeS + levelS);
                    double weight = share * flat * flat + steep * steep;
                    price = weight / meanW;
                    weights += weight;
                    worth += price * harvestW[node];
                }
            }
            if (prices != null) prices[node] = price;
        }
        if (prices != null) _weights = weights;
        return worth;
    }
}
