using System;
using Wpccn.Scheduler;

namespace Wpccn.BenchBoard;

/// <summary>RSTMA with MAX-EH as the paper lists them: every trial runs MAX-EH on the whole network.</summary>
/// <remarks>
/// It is the benchmark's yardstick. It allocates nothing and finds each root by Newton's method from a good start. It
/// takes only networks in which every link exists and every source has bits, and it gives no powers.
/// </remarks>
internal sealed class LiteralRstma : IScheduler
{
    private const int MaxSteps = 20;
    private const int MaxPasses = 256;

    // Newton's error is about the square of its last step.
    private const double LastStep = 1e-4;

    private readonly double[] _demandS;
    private readonly double[] _gamma;
    private readonly double[] _fullRate;
    private readonly double[] _fullHarvestS;
    private readonly int[] _groupOf;
    private readonly double[] _groupSize;
    private readonly int[] _groups;
    private readonly double[] _score;
    private readonly int[] _options;

    public LiteralRstma(int maxSources, int maxRelays)
    {
        _demandS = new double[maxSources + maxRelays];
        _gamma = new double[maxSources + maxRelays];
        _fullRate = new double[maxSources + maxRelays];
        _fullHarvestS = new double[maxSources + maxRelays];
        _groupOf = new int[maxSources];
        _groupSize = new double[maxRelays + 1];
        _groups = new int[maxRelays + 1];
        _score = new double[maxRelays + 1];
        _options = new int[maxRelays + 1];
    }

    public SolveStatus Solve(Network network, int budget, Schedule result)
    {
        for (int source = 0; source < network.SourceCount; source++)
        {
            RankOptions(network, source);
            result.RelayOf[source] = _options[0];
        }
        result.TotalS = MaxEh(network, result.RelayOf);
        bool gained = true;
        for (int pass = 0; gained && pass < MaxPasses; pass++) gained = Pass(network, result);
        return SolveStatus.Solved;
    }

    // Fills the order with the indices of the keys, highest key first.
    private static void Sort(double[] keys, int[] order, int count)
    {
        for (int index = 0; index < count; index++)
        {
            int rank = index;
            for (; rank > 0 && keys[order[rank - 1]] < keys[index]; rank--) order[rank] = order[rank - 1];
            order[rank] = index;
        }
    }

    // The root of (x - 1) e^x + 1 = gamma, which is 1 + W((gamma - 1) / e).
    private static double OwnRate(double gamma)
    {
        double x = gamma < 1 ? Math.Sqrt(2 * gamma) : Math.Log(gamma);
        x = gamma < 1 ? x - x * x / 3 : 1 + x * (1 - Math.Log(1 + x) / (2 + x));
        for (int step = 0; step < MaxSteps; step++)
        {
            double change = (x - 1 + (1 - gamma) * Math.Exp(-x)) / x;
            x -= change;
            if (change < LastStep * x && change > -LastStep * x) break;
        }
        return x;
    }

    // The root of (e^x - 1) / x = u.
    private static double RateAt(double u)
    {
        double x = Math.Log(u);
        x += Math.Log(1 + x);
        for (int step = 0; step < MaxSteps; step++)
        {
            double exp = Math.Exp(x), change = x * (exp - 1 - u * x) / ((x - 1) * exp + 1);
            x -= change;
            if (change < LastStep * x && change > -LastStep * x) break;
        }
        return x;
    }

    private void RankOptions(Network network, int source)
    {
        int options = network.RelayCount + 1;
        for (int option = 0; option < options; option++)
        {
            double first = network.HarvestW[source] * network.SourceGain[source * options + option];
            double second = option == 0
                ? first
                : network.HarvestW[network.SourceCount + option - 1] * network.RelayGain[option - 1];
            _score[option] = first < second ? first : second;
        }
        Sort(_score, _options, options);
    }

    private bool Pass(Network network, Schedule result)
    {
        int options = network.RelayCount + 1;
        for (int option = 0; option < options; option++) _groupSize[option] = 0;
        for (int source = 0; source < network.SourceCount; source++)
        {
            _groupSize[_groupOf[source] = result.RelayOf[source]]++;
        }
        Sort(_groupSize, _groups, options);
        bool gained = false;
        for (int rank = 0; rank < options && _groupSize[_groups[rank]] > 1; rank++)
        {
            for (int source = 0; source < network.SourceCount; source++)
            {
                if (_groupOf[source] == _groups[rank]) gained |= TryMoves(network, source, result);
            }
        }
        return gained;
    }

    private bool TryMoves(Network network, int source, Schedule result)
    {
        int from = result.RelayOf[source];
        RankOptions(network, source);
        for (int rank = 0; rank <= network.RelayCount; rank++)
        {
            if ((result.RelayOf[source] = _options[rank]) == from) continue;
            double totalS = MaxEh(network, result.RelayOf);
            if (totalS >= result.TotalS * (1 - 1e-6)) continue;
            result.TotalS = totalS;
            return true;
        }
        result.RelayOf[source] = from;
        return false;
    }

    private double MaxEh(Network network, int[] relayOf)
    {
        double[] demandS = _demandS;
        int sources = network.SourceCount, nodes = sources + network.RelayCount, options = network.RelayCount + 1;
        double harvestS = 0, unitS = 0.6931471805599453 / network.BandwidthHz;
        for (int node = sources; node < nodes; node++) demandS[node] = 0;
        for (int node = 0; node < nodes; node++)
        {
            if (node < sources)
            {
                demandS[node] = network.Bits[node] * unitS;
                if (relayOf[node] > 0) demandS[sources + relayOf[node] - 1] += demandS[node];
            }
            if (demandS[node] == 0) continue;
            double gain = node < sources
                ? network.SourceGain[node * options + relayOf[node]]
                : network.RelayGain[node - sources];
            double ownS = OwnHarvestS(network, node, gain / network.NoiseW);
            if (ownS > harvestS) harvestS = ownS;
        }
        double totalS = harvestS;
        for (int node = 0; node < nodes; node++)
        {
            if (demandS[node] == 0) continue;
            totalS += demandS[node]
                / (harvestS >= _fullHarvestS[node] ? _fullRate[node] : RateAt(_gamma[node] * harvestS / demandS[node]));
        }
        return totalS;
    }

    private double OwnHarvestS(Network network, int node, double snrPerW)
    {
        double gamma = _gamma[node] = network.HarvestW[node] * snrPerW, snr = network.MaxPowerW * snrPerW;
        double fullRate = _fullRate[node] = Math.Log(1 + snr), rate = OwnRate(gamma), leastS = _demandS[node] / gamma;
        _fullHarvestS[node] = leastS * snr / fullRate;
        return rate < fullRate ? leastS * (Math.Exp(rate) - 1) / rate : _fullHarvestS[node];
    }
}
