using System;

namespace Wpccn.Scheduler;

/// <summary>What a joule in each node's store is worth in seconds, and for how long topping up pays.</summary>
/// <remarks>
/// A node's level is what it holds, counted in typical blocks' worth of its mean harvest, and its span is the level
/// that it aims no higher than. Its price is a weight over its mean harvest power:
/// <code>
/// weight = Share / nodes · exp(-Fall · level / span) + 1 / (1 + level / knee)²,   and 0 from the span up
/// </code>
/// The first term is nearly flat, so the AP tops up only on the best downlinks. The second keeps a node from running
/// empty, since a fade would then hold up everyone. The constants were tuned on the paper's channel model.
/// </remarks>
internal sealed class Prices
{
    // A larger share tops up on poorer downlinks. A steeper fall balances the nodes sooner, and uses less of a store.
    private const double Share = 1.5;
    private const double Fall = 1.7;

    // The knee is at this share of the span, and at no fewer blocks than this.
    private const double KneeShare = 0.04;
    private const double LeastKnee = 12;

    // Filling a huge store would take longer than many runs last, so the span has a limit. A cell of few links gets
    // less, as its estimate of a typical block is rough.
    private const double MostBlocks = 900;
    private const double BlocksPerLink = 45;

    // A downlink is good if the nodes, by weight, harvest this many times their mean. No other pays for a long top-up,
    // so a still channel gets none.
    private const double Good = 1.2;

    // A top-up's length is halved in its logarithm this often, which finds it within 15%.
    private const int Halvings = 6;
    private const double ShortestTopUp = 0.25;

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

    /// <summary>What <see cref="TopUp"/> may take.</summary>
    public int TopUpWork => _worth > 1 ? (Halvings + 1) * Work.Price * (_network.SourceCount + _network.RelayCount) : 0;

    /// <summary>Prices a network, in which a typical block needs <paramref name="blockS"/> of mean harvest.</summary>
    public void Set(Network network, double blockS)
    {
        _network = network;
        _blockS = blockS < FaintW ? FaintW : blockS;
        _mostBlocks = BlocksPerLink * network.SourceCount * (network.RelayCount + 1);
        if (_mostBlocks > MostBlocks) _mostBlocks = MostBlocks;
        _worth = Worth(0, _mostBlocks, SecondsPerJ);

        // All nodes harvest at once, so a mean harvest of one second can be worth no more than that to them together.
        if (_weights <= 1) return;
        for (int node = network.SourceCount + network.RelayCount - 1; node >= 0; node--) SecondsPerJ[node] /= _weights;
    }

    /// <summary>Extends a harvest for as long as a second of it is worth more than a second.</summary>
    public double TopUp(double harvestS, Schedule schedule)
    {
        double blocks = _worth > Good * _weights ? _mostBlocks : _starterBlocks;
        if (_worth <= 1 || blocks == 0) return harvestS;
        int work = Work.Price * (_network.SourceCount + _network.RelayCount);
        schedule.WorkSpent += work;
        if (Worth(harvestS, blocks, null) <= 1) return harvestS;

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
        double longestS = _network.LongestHarvestS;
        if (longestS == 0 || endS < longestS) return endS;
        return harvestS > longestS ? harvestS : longestS;
    }

    // Σ price · harvest power, after a harvest of this length.
    private double Worth(double harvestS, double mostBlocks, double[]? prices)
    {
        Network network = _network;
        double[] harvestW = network.HarvestW;
        int nodes = network.SourceCount + network.RelayCount;
        double worth = 0, weights = 0;
        for (int node = 0; node < nodes; node++)
        {
            double meanW = network.MeanHarvestW[node];
            if (meanW == 0) meanW = harvestW[node];
            double blockJ = meanW * _blockS, floorJ = _keepsReserves ? network.ReserveJ[node] : 0;
            double spanJ = network.StoreJ[node] - floorJ, price = 0;
            if (spanJ > mostBlocks * blockJ) spanJ = mostBlocks * blockJ;
            double levelJ = network.StoredJ[node] + harvestW[node] * harvestS - floorJ;
            if (levelJ < 0) levelJ = 0;
            if (levelJ < spanJ && meanW > FaintW)
            {
                double kneeJ = KneeShare * spanJ > LeastKnee * blockJ ? KneeShare * spanJ : LeastKnee * blockJ;
                double near = kneeJ / (kneeJ + levelJ);
                double weight = Share / nodes * Math.Exp(-Fall * levelJ / spanJ) + near * near;
                price = weight / meanW;
                weights += weight;
                worth += price * harvestW[node];
            }
            if (prices != null) prices[node] = price;
        }
        if (prices != null) _weights = weights;
        return worth;
    }
}
