namespace Wpccn.Scheduler;

/// <summary>The shortest block for real radios, in which every sender harvests all that its slot takes.</summary>
/// <remarks>
/// For a given harvest each node does best at the fastest rate that it can pay for. If a slower rate can be cheaper, a
/// shorter harvest may be better still, so the selection runs again for ever shorter ones.
/// </remarks>
internal sealed class HardwareSolver : HardwareSelection
{
    // The next round's harvest is this share of the last one's, which rules out just the neediest slot.
    private const double JustUnder = 1 - 1e-9;

    public HardwareSolver(int maxSources, int maxRelays, HardwareProfile profile, bool searches)
        : base(maxSources, maxRelays, profile, searches)
    {
    }

    protected override bool IsValid(Network network, Schedule result)
    {
        if (network.IsKnownValid) return true;
        if (!base.IsValid(network, result)) return false;
        double[] spendableJ = network.SpendableJ;
        for (int node = network.SourceCount + network.RelayCount - 1; node >= 0; node--)
        {
            if (!(spendableJ[node] < Range) && double.IsNaN(spendableJ[node])) return false;
        }
        return true;
    }

    protected override void Search()
    {
        Select(Link.Never);
        Routes.Write();
        if (!Radio.SlowerCanSave) return;

        double harvestS = Routes.HarvestS(0), bestS = harvestS + Routes.CostS();
        int rounds = (Network.SourceCount + Network.RelayCount) * Radio.RateBps.Length;
        for (int round = 0; round < rounds && harvestS > 0 && MayWork(0); round++)
        {
            Select(harvestS * JustUnder);
            harvestS = Routes.HarvestS(0);
            double costS = Routes.CostS();
            if (costS >= bestS || !ServesTheSame()) return;
            if (harvestS + costS >= bestS) continue;
            bestS = harvestS + costS;
            Routes.Write();
        }
    }

    private void Select(double longestS)
    {
        double[] harvestW = Network.HarvestW, spendableJ = Network.SpendableJ, limitJ = Terms.LimitJ;
        for (int node = Network.SourceCount + Network.RelayCount - 1; node >= 0; node--)
        {
            double harvestedJ = harvestW[node] < Terms.FaintW ? 0 : harvestW[node] * longestS;
            limitJ[node] = harvestedJ < spendableJ[node] ? harvestedJ : spendableJ[node];
        }
        Improve(PlaceAll());
    }

    private bool ServesTheSame()
    {
        for (int source = 0; source < Network.SourceCount; source++)
        {
            if (Routes.RelayOf[source] < 0 != Result.RelayOf[source] < 0) return false;
        }
        return true;
    }
}
