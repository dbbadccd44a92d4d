using System;

namespace Wpccn.Scheduler;

/// <summary><see cref="Algorithm.Bank"/> in the paper's profile: prices, routes, rates, and then the harvest.</summary>
/// <remarks>
/// Prices describe a store that lasts for many blocks. Where a sender with a small one sets the harvest, the problem
/// is still the paper's, so RSTMA with MAX-EH is asked too, and the plan that is worth more stands. Without any store
/// its schedule is the answer, so that choosing this algorithm then changes nothing.
/// </remarks>
internal sealed class PaperBank : Solver
{
    // A store is small if it pays for fewer slots than this.
    private const double SmallStore = 30;

    // Empty nodes get this many typical blocks' worth on any downlink, so that a fade does not find them empty.
    private const double StarterBlocks = 15;

    private readonly Prices _prices;
    private readonly PricedRoutes _routes;
    private readonly PaperTiming _timing;
    private readonly PaperRstma _rstma;

    // What it takes to price a network, and again to plan it.
    private int _planWork;

    // The sender that set the last plan's harvest, and whether any lacks the energy for its priced rate.
    private int _neediest;
    private bool _anyLacks;

    public PaperBank(int maxSources, int maxRelays, PaperTiming timing)
        : base(maxSources, maxRelays, reserve: 0)
    {
        _prices = new Prices(maxSources + maxRelays, StarterBlocks, keepsReserves: false);
        _routes = new PricedRoutes(maxRelays);
        _timing = timing;
        _rstma = new PaperRstma(maxSources, maxRelays, timing);
    }

    protected override bool IsValid(Network network, Schedule result)
    {
        if (!base.IsValid(network, result)) return false;
        double[] storedJ = network.StoredJ, storeJ = network.StoreJ, meanW = network.MeanHarvestW;
        for (int node = network.SourceCount + network.RelayCount - 1; node >= 0; node--)
        {
            double heldJ = storedJ[node], mostJ = storeJ[node], harvestW = meanW[node];
            if (!(heldJ + mostJ + harvestW < Range) || heldJ < 0 || mostJ < 0 || harvestW < 0) return false;
        }
        return network.LongestHarvestS is < Range and >= 0;
    }

    protected override void Search()
    {
        if (!HasStores())
        {
            RunRstma(Budget);
            return;
        }
        _planWork = Work.Price * (2 * Network.SourceCount + Network.RelayCount)
            + Work.Scan * Network.SourceCount * Network.RelayCount;
        _prices.Set(Network, _routes.TypicalBlockS(Network));
        Result.WorkSpent += _planWork;
        Plan();
        if (Result.HarvestS > 0 && Network.StoreJ[_neediest] < SmallStore * SpentJ(_neediest)) CompareWithRstma();
        if (_prices.MayTopUp && MayWork(Prices.WorkOn(Network))) _prices.TopUp(Result);
    }

    private bool HasStores()
    {
        for (int node = Network.SourceCount + Network.RelayCount - 1; node >= 0; node--)
        {
            if (Network.StoreJ[node] > 0 || Network.StoredJ[node] > 0) return true;
        }
        return false;
    }

    private void RunRstma(int budget) => Stopped = _rstma.Solve(Network, budget, Result) == SolveStatus.BudgetSpent;

    private void CompareWithRstma()
    {
        // RSTMA's first schedule costs about a plan, and the plan may have to be made again.
        if (!MayWork(3 * _planWork)) return;
        double costS = NetCostS();
        int spent = Result.WorkSpent, served = CountServed();
        RunRstma(Budget > Work.Most ? Budget : Budget - spent - _planWork);
        Result.WorkSpent += spent;
        if (CountServed() < served || NetCostS() > costS) Plan();
    }

    private int CountServed()
    {
        int served = 0;
        for (int source = 0; source < Network.SourceCount; source++) served += Result.RelayOf[source] < 0 ? 0 : 1;
        return served;
    }

    // The schedule's length, less the worth of what the nodes keep.
    private double NetCostS()
    {
        double costS = Result.TotalS;
        for (int node = Network.SourceCount + Network.RelayCount - 1; node >= 0; node--)
        {
            double leftJ = Network.StoredJ[node] + Network.HarvestW[node] * Result.HarvestS - SpentJ(node);
            costS -= _prices.SecondsPerJ[node] * (leftJ < Network.StoreJ[node] ? leftJ : Network.StoreJ[node]);
        }
        return costS;
    }

    private double SpentJ(int node) => Result.PowerW[node] * Result.DurationS[node];

    private void Plan()
    {
        Schedule result = Result;
        int sources = Network.SourceCount, nodes = sources + Network.RelayCount;
        _routes.Choose(Network, _prices.SecondsPerJ, result.RelayOf);
        result.WorkSpent += _planWork;
        result.HarvestS = 0;
        _anyLacks = false;
        Array.Clear(result.RateBps, 0, nodes);
        PriceSlots();
        if (!_anyLacks) return;
        result.WorkSpent += Work.Price * nodes;
        result.TotalS = result.HarvestS;
        for (int node = 0; node < nodes; node++)
        {
            if (result.DurationS[node] > 0) FitSlot(node);
            result.TotalS += result.DurationS[node];
        }
    }

    // Gives each sender the slot with the least time + price · energy.
    private void PriceSlots()
    {
        Network network = Network;
        double[] prices = _prices.SecondsPerJ, durationS = Result.DurationS, powersW = Result.PowerW;
        double unitS = Rates.Ln2 / network.BandwidthHz, noiseW = network.NoiseW, maxW = network.MaxPowerW, slotsS = 0;
        int[] relayOf = Result.RelayOf;
        int sources = network.SourceCount, options = network.RelayCount + 1;
        for (int node = sources + options - 2; node >= 0; node--)
        {
            int option = node < sources ? relayOf[node] : node - sources + 1;
            double bits = node >= sources ? _routes.Load[option] : option < 0 ? 0 : network.Bits[node];
            if (bits == 0)
            {
                durationS[node] = powersW[node] = 0;
                if (option == Schedule.OutOfRange) Explain(node);
                continue;
            }
            double gain = node < sources ? network.SourceGain[node * options + option] : network.RelayGain[option - 1];
            double powerW = Rates.PowerAtPrice(prices[node], gain / noiseW, maxW);
            double slotS = bits * unitS * Rates.TimeAtPower(powerW * gain / noiseW);
            powersW[node] = powerW;
            durationS[node] = slotS;
            slotsS += slotS;
            if (powerW * slotS > network.StoredJ[node]) WaitFor(node);
        }
        Result.TotalS = slotsS;
    }

    // A sender's demand in seconds at a nat a second, and its SNR for each watt.
    private void Describe(int node, out double demandS, out double snrPerW)
    {
        Network network = Network;
        int relay = node - network.SourceCount;
        demandS = (relay < 0 ? network.Bits[node] : _routes.Load[relay + 1]) * (Rates.Ln2 / network.BandwidthHz);
        snrPerW = relay < 0
            ? network.SourceGain[node * (network.RelayCount + 1) + Result.RelayOf[node]] / network.NoiseW
            : network.RelayGain[relay] / network.NoiseW;
    }

    private void Explain(int source)
    {
        for (int option = Network.RelayCount; option >= 0; option--)
        {
            if (_timing.Admit(Network, Result.RelayOf, source, option) == Schedule.OutOfRange) continue;
            Result.RelayOf[source] = Schedule.TooLittlePower;
        }
    }

    // To a node that has to wait for it, a joule costs at least 1 / harvest power. The harvest lasts until the node can
    // pay for its slot at that price.
    private void WaitFor(int node)
    {
        _anyLacks = true;
        Describe(node, out double demandS, out double snrPerW);
        double harvestW = Network.HarvestW[node], energyJ = SpentJ(node);
        if (harvestW * snrPerW * Network.NoiseW < Link.FaintW / 2) return;
        if (_prices.SecondsPerJ[node] * harvestW < 1)
        {
            double powerW = Rates.PowerAtPrice(1 / harvestW, snrPerW, Network.MaxPowerW);
            energyJ = powerW * demandS * Rates.TimeAtPower(powerW * snrPerW);
        }
        double waitS = (energyJ - Network.StoredJ[node]) / harvestW;
        if (waitS <= Result.HarvestS) return;
        Result.HarvestS = waitS;
        _neediest = node;
    }

    // A node spends no more than it has, and no less than it could not keep.
    private void FitSlot(int node)
    {
        double hasJ = Network.StoredJ[node] + Network.HarvestW[node] * Result.HarvestS, pricedJ = SpentJ(node);
        double spendJ = pricedJ > hasJ ? hasJ : hasJ - Network.StoreJ[node], maxPowerW = Network.MaxPowerW;
        if (pricedJ <= hasJ && (spendJ <= pricedJ || Result.PowerW[node] == maxPowerW)) return;
        Describe(node, out double demandS, out double snrPerW);
        double time = Rates.TimeAtEnergy(spendJ * snrPerW / demandS), fullTime = Rates.TimeAtPower(maxPowerW * snrPerW);
        double slotS = demandS * (time > fullTime ? time : fullTime);
        Result.DurationS[node] = slotS;
        Result.PowerW[node] = spendJ < maxPowerW * slotS ? spendJ / slotS : maxPowerW;
    }
}
