namespace Wpccn.Scheduler;

/// <summary><see cref="Algorithm.Bank"/> for real radios: one pulse pays for the slots and for every reserve.</summary>
/// <remarks>
/// A sender must hold its slot's energy and its reserve when the pulse ends, and both must fit in its capacitor. So a
/// block's pulse replaces only what the neediest node has used, unless the downlink is good enough to top up.
/// </remarks>
internal sealed class HardwareBank : HardwareSelection
{
    private readonly Prices _prices;

    // The reserves see a node through a fade, so a downlink that is not good gets no top-up at all.
    public HardwareBank(int maxSources, int maxRelays, HardwareProfile profile)
        : base(maxSources, maxRelays, profile, searches: true, usesStores: true) =>
        _prices = new Prices(maxSources + maxRelays, starterBlocks: 0, keepsReserves: true);

    protected override bool IsValid(Network network, Schedule result) =>
        base.IsValid(network, result) && StoresAreValid(network)
        && InRange(network.ReserveJ, network.SourceCount + network.RelayCount);

    protected override void Search()
    {
        Network network = Network;
        int nodes = network.SourceCount + network.RelayCount;
        _prices.Set(network, TypicalBlockS());
        Result.WorkSpent += Work.Price * nodes;
        MoveSingly(PlaceAll(_prices.SecondsPerJ, Link.Never), allAtFirst: false);
        Routes.Write();

        double harvestS = Result.HarvestS;
        for (int node = 0; node < nodes; node++)
        {
            if (network.StoredJ[node] < network.ReserveJ[node]) harvestS = LongerForReserve(node, harvestS);
        }
        if (MayWork(_prices.TopUpWork)) harvestS = _prices.TopUp(harvestS, Result);
        Result.TotalS += harvestS - Result.HarvestS;
        Result.HarvestS = harvestS;
    }

    // The mean harvest that pays for the cheapest slot, averaged over the sources.
    private double TypicalBlockS()
    {
        Network network = Network;
        double meanW = 0, bits = 0;
        for (int source = network.SourceCount - 1; source >= 0; source--)
        {
            meanW += network.MeanHarvestW[source] > 0 ? network.MeanHarvestW[source] : network.HarvestW[source];
            bits += network.Bits[source];
        }
        if (meanW < Hops.FaintW) return 0;
        double slotsS = bits * Radio.BitS + network.SourceCount * Radio.OverheadS;
        return (network.SourceCount * Radio.WakeJ + Radio.LeastSendW * slotsS) / meanW;
    }

    // Extends a harvest until a node holds its reserve. One that is too deep in a fade to get there gets only what a
    // mean downlink would take, since the longest harvest would do little for it.
    private double LongerForReserve(int node, double harvestS)
    {
        Network network = Network;
        double harvestW = network.HarvestW[node], longestS = network.LongestHarvestS;
        if (harvestW < Hops.FaintW) return harvestS;
        double aimJ = network.ReserveJ[node] < network.StoreJ[node] ? network.ReserveJ[node] : network.StoreJ[node];
        double lackJ = aimJ - network.StoredJ[node], needS = lackJ / harvestW;
        if (longestS > 0 && needS > longestS)
        {
            if (network.MeanHarvestW[node] > harvestW) needS = lackJ / network.MeanHarvestW[node];
            if (needS > longestS) needS = longestS;
        }
        return needS > harvestS ? needS : harvestS;
    }
}
