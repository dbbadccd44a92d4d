namespace Wpccn.Scheduler;

/// <summary><see cref="Algorithm.Bank"/> for real radios: one pulse pays for the slots and for every reserve.</summary>
/// <remarks>
/// A sender must hold its slot's energy and its reserve when the pulse ends, and both must fit in its capacitor. So a
/// block's pulse replaces only what the neediest node has used, unless the downlink is good enough to top up.
/// </remarks>
internal sealed class HardwareBank : HardwareSelection
{
    // A top-up can take seconds here and delays every reading, so it waits for this many times the mean harvest.
    private const double Good = 1.4;

    private readonly Prices _prices;
    private bool _isGood;

    // The harvest that the nodes' reserves ask for, whether they send or not.
    private double _reservesS;

    // The reserves see a node through a fade, so a downlink that is not good gets no top-up at all.
    public HardwareBank(int maxSources, int maxRelays, HardwareProfile profile)
        : base(maxSources, maxRelays, profile, searches: true) =>
        _prices = new Prices(maxSources + maxRelays, starterBlocks: 0, keepsReserves: true);

    protected override bool IsValid(Network network, Schedule result) =>
        (network.IsKnownValid || (base.IsValid(network, result) && network.LongestHarvestS is < Range and >= 0))
        && TrySetTerms(network);

    protected override void Search()
    {
        double harvestS = PlaceAll();
        if (IsSetByOpenSources(harvestS)) MoveSingly(harvestS, allAtFirst: false);
        Routes.Write();
        if (_reservesS > Result.HarvestS) Result.ExtendHarvest(_reservesS);
        if (!_isGood || !MayWork(Prices.WorkOn(Network))) return;
        _prices.Set(Network, TypicalBlockS());
        Result.WorkSpent += Work.Price * (Network.SourceCount + Network.RelayCount);
        if (_prices.MayTopUp) _prices.TopUp(Result);
    }

    // One pass checks the stores and reads them. A capacitor lasts only a few blocks, so for choosing routes a plain
    // price does as well as the full one: (1 - spare / room)², over the mean harvest power.
    private bool TrySetTerms(Network network)
    {
        double[] storedJ = network.StoredJ, storeJ = network.StoreJ, reservesJ = network.ReserveJ;
        double[] harvestsW = network.HarvestW, meansW = network.MeanHarvestW, spendableJ = network.SpendableJ;
        double[] sparesJ = Terms.SpareJ, limitsJ = Terms.LimitJ, prices = Terms.SecondsPerJ;
        double surplus = 0;
        bool isKnownValid = network.IsKnownValid;
        _reservesS = 0;
        for (int node = network.SourceCount + network.RelayCount - 1; node >= 0; node--)
        {
            double spareJ = storedJ[node], roomJ = storeJ[node], reserveJ = reservesJ[node];
            double harvestW = harvestsW[node], meanW = meansW[node], limitJ = spendableJ[node], price = 0;
            if (!isKnownValid && (!(spareJ + roomJ + reserveJ + meanW < Range) || spareJ < 0 || roomJ < 0
                || reserveJ < 0 || meanW < 0 || (!(limitJ < Range) && double.IsNaN(limitJ))))
            {
                return false;
            }
            spareJ -= reserveJ;
            if ((roomJ -= reserveJ) < limitJ) limitJ = roomJ;
            if (harvestW < Terms.FaintW && spareJ < limitJ) limitJ = spareJ;
            if (meanW == 0) meanW = harvestW;
            if (spareJ < roomJ && meanW > Terms.FaintW)
            {
                double empty = spareJ > 0 ? 1 - spareJ / roomJ : 1;
                price = empty * empty / meanW;
                surplus += price * (harvestW - Good * meanW);
            }

            // What it lacks of its reserve, or of a full store if that is less.
            if (spareJ < 0) MindReserve(roomJ < 0 ? roomJ - spareJ : -spareJ, harvestW, meanW);
            sparesJ[node] = spareJ;
            limitsJ[node] = limitJ;
            prices[node] = price;
        }
        _isGood = surplus > 0;
        return true;
    }

    // The mean harvest that pays for a typical source's waking and the shortest packet.
    private double TypicalBlockS()
    {
        Network network = Network;
        double[] meansW = network.MeanHarvestW;
        double meanW = 0;
        for (int source = network.SourceCount - 1; source >= 0; source--)
        {
            meanW += meansW[source] > 0 ? meansW[source] : network.HarvestW[source];
        }
        if (meanW < Terms.FaintW) return 0;
        return network.SourceCount * (Radio.WakeJ + Radio.LeastSendW * Radio.OverheadS) / meanW;
    }

    // A node that is too deep in a fade to reach its reserve gets only what a mean downlink would take, since the
    // longest harvest would do little for it.
    private void MindReserve(double lackJ, double harvestW, double meanW)
    {
        if (harvestW < Terms.FaintW) return;
        double needS = lackJ / harvestW, longestS = Network.LongestHarvestS;
        if (longestS > 0 && needS > longestS)
        {
            if (meanW > harvestW) needS = lackJ / meanW;
            if (needS > longestS) needS = longestS;
        }
        if (needS > _reservesS) _reservesS = needS;
    }
}
