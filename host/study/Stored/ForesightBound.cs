using Wpccn.Scheduler;
using Wpccn.Solvers;

namespace Wpccn.Study;

/// <summary>A bound below the sum of all schedules of a run, for any solver, even one that knows every block.</summary>
/// <remarks>
/// Give each node's energy a price λ in each block, such that Σ λ · harvest power ≤ 1 in every block. No harvest then
/// earns more than it costs, and a store gains only where the price rises. So, with stores that start empty,
/// <code>
/// Σ schedules ≥ Σ each source's cheapest route, in time + λ · energy  -  Σ store · each rise of its node's λ
/// </code>
/// This holds for any such prices, so searching for good ones can only make the bound tighter, never wrong. The search
/// finds one node's best path of prices at a time, under a barrier that shares each block's harvest among the nodes.
/// </remarks>
internal sealed class ForesightBound
{
    // A node's prices are 0 and a geometric ladder, which starts at this share of 1 / its mean harvest power.
    private const int Levels = 100;
    private const double LowestPrice = 2e-3;
    private const double LevelStep = 0.14;

    // The barrier's weight starts at this multiple of a block's bound, and falls by a factor in each round.
    private const int Rounds = 10;
    private const double FirstBarrier = 1;
    private const double BarrierFall = 0.6;

    // A link's cost is tabled by ln gamma, which is rounded up, in steps that divide a level's.
    private const int Substeps = 32;
    private const int Middle = 12_000;

    // The least time + λ · energy of a nat at any power is e^x / gamma, where gamma = SNR per watt / λ = φ(x).
    private static readonly double[] FreeCost =
    [
        .. Enumerable.Range(-Middle, 2 * Middle).Select(i => Math.Exp(i * LevelStep / Substeps))
            .Select(gamma => Math.Exp(LinkMath.RateOfPhi(gamma)) / gamma),
    ];

    private readonly IReadOnlyList<Network> _blocks;
    private readonly int _sources;
    private readonly int _options;

    // By node: its ladder, and its level in each block.
    private readonly double[][] _prices;
    private readonly byte[][] _levels;

    // By block: each source's links, and then the relays'.
    private readonly Hop[][] _hops;

    private ForesightBound(IReadOnlyList<Network> blocks)
    {
        _blocks = blocks;
        _sources = blocks[0].SourceCount;
        _options = blocks[0].RelayCount + 1;
        _prices = [.. Enumerable.Range(0, _sources + _options - 1).Select(Ladder)];
        _levels = [.. _prices.Select(_ => new byte[blocks.Count])];
        _hops = [.. blocks.Select(block => (Hop[])
        [
            .. block.SourceGain.Select((gain, link) => Hop.Of(block, gain, _prices[link / _options][1])),
            .. block.RelayGain.Select((gain, relay) => Hop.Of(block, gain, _prices[_sources + relay][1])),
        ])];
    }

    /// <summary>The bound, for blocks of one size in which every source that has bits has a route.</summary>
    public static double TotalS(IReadOnlyList<Network> blocks, CancellationToken interrupt = default)
    {
        var bound = new ForesightBound(blocks);
        double bestS = bound.ValueS();
        for (int round = 0; round < Rounds && bestS > 0; round++)
        {
            double barrierS = FirstBarrier * Math.Pow(BarrierFall, round) * bestS / blocks.Count;
            for (int node = 0; node < bound._prices.Length; node++)
            {
                interrupt.ThrowIfCancellationRequested();
                bound.Reprice(node, barrierS);
            }
            bestS = Math.Max(bestS, bound.ValueS());
        }
        return bestS;
    }

    private double[] Ladder(int node)
    {
        double meanW = Math.Max(_blocks.Average(block => block.HarvestW[node]), 1e-30);
        return [0, .. Enumerable.Range(0, Levels - 1).Select(step => LowestPrice * Math.Exp(step * LevelStep) / meanW)];
    }

    private double ValueS()
    {
        double sumS = 0;
        for (int block = 0; block < _blocks.Count; block++)
        {
            for (int source = 0; source < _sources; source++)
            {
                if (DemandS(block, source) > 0) sumS += DemandS(block, source) * Cheapest(block, source, except: -1);
            }
            for (int node = 0; node < _prices.Length && block > 0; node++)
            {
                sumS -= _blocks[block].StoreJ[node] * Math.Max(0, Price(block, node) - Price(block - 1, node));
            }
        }
        return sumS;
    }

    // Dynamic programming over the blocks. A price falls for nothing, and rises at the cost of the store.
    private void Reprice(int node, double barrierS)
    {
        double[] prices = _prices[node], bestS = new double[Levels], gainS = new double[Levels];
        byte[] cameFrom = new byte[_blocks.Count * Levels];
        for (int block = 0; block < _blocks.Count; block++)
        {
            Span<byte> from = cameFrom.AsSpan(block * Levels, Levels);
            double storeJ = _blocks[block].StoreJ[node];
            for (int level = 0; level < Levels; level++) from[level] = (byte)level;
            for (int level = Levels - 2; level >= 0; level--)
            {
                if (bestS[level + 1] > bestS[level]) (bestS[level], from[level]) = (bestS[level + 1], from[level + 1]);
            }
            for (int level = 1; level < Levels; level++)
            {
                double risenS = bestS[level - 1] - storeJ * (prices[level] - prices[level - 1]);
                if (risenS > bestS[level]) (bestS[level], from[level]) = (risenS, from[level - 1]);
            }
            int allowed = Gains(block, node, barrierS, gainS);
            for (int level = 0; level < Levels; level++)
            {
                bestS[level] = level < allowed ? bestS[level] + gainS[level] : double.NegativeInfinity;
            }
        }
        for (int block = _blocks.Count - 1, level = Array.IndexOf(bestS, bestS.Max()); block >= 0; block--)
        {
            _levels[node][block] = (byte)level;
            level = cameFrom[block * Levels + level];
        }
    }

    // What each of a node's levels adds in one block, and how many levels the harvest allows.
    private int Gains(int block, int node, double barrierS, double[] gainS)
    {
        double[] prices = _prices[node], harvestW = _blocks[block].HarvestW;
        double free = 1;
        for (int other = 0; other < _prices.Length; other++)
        {
            if (other != node) free -= Price(block, other) * harvestW[other];
        }
        int allowed = 0;
        for (; allowed < Levels && (allowed == 0 || prices[allowed] * harvestW[node] < free); allowed++)
        {
            gainS[allowed] = barrierS * Math.Log(Math.Max(free - prices[allowed] * harvestW[node], double.Epsilon));
        }
        for (int source = node < _sources ? node : 0; source <= Math.Min(node, _sources - 1); source++)
        {
            double demandS = DemandS(block, source);
            if (demandS == 0) continue;
            if (node < _sources) AddSourceCosts(block, node, demandS, gainS.AsSpan(0, allowed));
            else AddRelayCosts(block, source, node, demandS, gainS.AsSpan(0, allowed));
        }
        return allowed;
    }

    private void AddSourceCosts(int block, int source, double demandS, Span<double> gainS)
    {
        Span<double> least = stackalloc double[gainS.Length];
        least.Fill(double.PositiveInfinity);
        for (int option = 0; option < _options; option++)
        {
            Hop hop = _hops[block][source * _options + option];
            double onward = Onward(block, option);
            for (int level = 0; level < least.Length; level++)
            {
                least[level] = Math.Min(least[level], hop.Cost(level, _prices[source][level]) + onward);
            }
        }
        for (int level = 0; level < least.Length; level++) gainS[level] += demandS * least[level];
    }

    private void AddRelayCosts(int block, int source, int node, double demandS, Span<double> gainS)
    {
        int option = node - _sources + 1;
        Hop hop = _hops[block][_sources * _options + option - 1];
        double first = First(block, source, option), elsewhere = Cheapest(block, source, except: option);
        for (int level = 0; level < gainS.Length; level++)
        {
            gainS[level] += demandS * Math.Min(elsewhere, first + hop.Cost(level, _prices[node][level]));
        }
    }

    private double Cheapest(int block, int source, int except)
    {
        double least = double.PositiveInfinity;
        for (int option = 0; option < _options; option++)
        {
            if (option != except) least = Math.Min(least, First(block, source, option) + Onward(block, option));
        }
        return least;
    }

    private double First(int block, int source, int option) =>
        _hops[block][source * _options + option].Cost(_levels[source][block], Price(block, source));

    private double Onward(int block, int option) => option == 0 ? 0 : _hops[block][_sources * _options + option - 1]
        .Cost(_levels[_sources + option - 1][block], Price(block, _sources + option - 1));

    private double Price(int block, int node) => _prices[node][_levels[node][block]];

    private double DemandS(int block, int source) =>
        _blocks[block].Bits[source] * Math.Log(2) / _blocks[block].BandwidthHz;

    // Up to FullPrice a link sends at full power. Entry is its place in the table at the ladder's lowest price.
    private readonly record struct Hop(double FullTime, double MaxPowerW, double FullPrice, int Entry)
    {
        public static Hop Of(Network block, double gain, double lowestPrice)
        {
            if (gain == 0) return new(double.PositiveInfinity, 0, double.PositiveInfinity, 0);
            double snrPerW = gain / block.NoiseW, rate = LinkMath.LogOnePlus(snrPerW * block.MaxPowerW);
            int entry = Middle + (int)Math.Ceiling(Math.Log(snrPerW / lowestPrice) * Substeps / LevelStep);
            return new(1 / rate, block.MaxPowerW, snrPerW / LinkMath.Phi(rate), entry);
        }

        // Beyond either end of the table, a lower cost still gives a bound.
        public double Cost(int level, double price)
        {
            if (price <= FullPrice) return FullTime * (1 + price * MaxPowerW);
            int entry = Entry - (level - 1) * Substeps;
            return entry < FreeCost.Length ? FreeCost[Math.Max(entry, 0)] : FullTime;
        }
    }
}
