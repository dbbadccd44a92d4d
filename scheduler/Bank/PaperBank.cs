using System;

namespace Wpccn.Scheduler;

/// <summary><see cref="Algorithm.Bank"/> in the paper's profile: prices, routes, rates, and then the harvest.</summary>
/// <remarks>
/// Prices describe a store that lasts for many blocks. Where a sender with a small one sets the harvest, the problem
/// is still the paper's, so <see cref="Sweep"/> is asked too, and the plan that is worth more stands.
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
    private readonly Sweep _sweep;

    // The sender that set the last plan's harvest, and whether any lacks the energy for its priced rate.
    private int _neediest;
    private bool _anyLacks;

    public PaperBank(int maxSources, int maxRelays, PaperTiming timing)
        : base(maxSources, maxRelays, reserve: 0)
    {
        _prices = new Prices(maxSources + maxRelays, StarterBlocks, keepsReserves: false);
        _routes = new PricedRoutes(maxRelays);
        _timing = timing;
        _sweep = new Sweep(maxSources, maxRelays, timing);
    }

    private int PlanWork => (Work.Price + Work.Option * Network.RelayCount) * Network.SourceCount
        + Work.Price * (Network.SourceCount + Network.RelayCount);

    protected override bool IsValid(Network network, Schedule result) =>
        base.IsValid(network, result) && StoresAreValid(network);

    protected override void Search()
    {
        if (!HasStores())
        {
            RunSweep(Budget);
            return;
        }
        _prices.Set(Network, _routes.TypicalBlockS(Network));
        Result.WorkSpent += PlanWork;
        Plan();
        if (Result.HarvestS > 0 && Network.StoreJ[_neediest] < SmallStore * SpentJ(_neediest)) CompareWithSweep();
        if (!MayWork(_prices.TopUpWork)) return;
        double harvestS = _prices.TopUp(Result.HarvestS, Result);
        Result.TotalS += harvestS - Result.HarvestS;
        Result.HarvestS = harvestS;
    }

    private bool HasStores()
    {
        for (int node = Network.SourceCount + Network.RelayCount - 1; node >= 0; node--)
        {
            if (Network.StoreJ[node] > 0 || Network.StoredJ[node] > 0) return true;
        }
        return false;
    }

    private void RunSweep(int budget) => Stopped = _sweep.Solve(Network, budget, Result) == SolveStatus.BudgetSpent;

    private void CompareWithSweep()
    {
        // Sweep's first schedule costs about a plan, and the plan may have to be made again.
        if (!MayWork(3 * PlanWork)) return;
        double costS = NetCostS();
        int spent = Result.WorkSpent, served = CountServed();
        RunSweep(Budget > Work.Most ? Budget : Budget - spent - PlanWork);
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
        result.WorkSpent += PlanWork;
        result.HarvestS = 0;
        result.TotalS = 0;
        _anyLacks = false;
        Array.Clear(result.RateBps, 0, nodes);
        TimeSlots(harvestIsKnown: false);
        if (!_anyLacks) return;
        result.WorkSpent += Work.Price * nodes;
        result.TotalS = result.HarvestS;
        TimeSlots(harvestIsKnown: true);
    }

    // Visits every node. The first visit prices its slot, and a second fits that to the harvest.
    private void TimeSlots(bool harvestIsKnown)
    {
        Network network = Network;
        Schedule result = Result;
        int sources = network.SourceCount, options = network.RelayCount + 1;
        double unitS = Rates.Ln2 / network.BandwidthHz;
        for (int node = sources + options - 2; node >= 0; node--)
        {
            int option = node < sources ? result.RelayOf[node] : node - sources + 1;
            double bits = node >= sources ? _routes.Load[option] : option < 0 ? 0 : network.Bits[node];
            if (bits == 0)
            {
                result.DurationS[node] = 0;
                result.PowerW[node] = 0;
                if (option == Schedule.OutOfRange) Explain(node);
                continue;
            }
            double gain = node < sources ? network.SourceGain[node * options + option] : network.RelayGain[option - 1];
            if (harvestIsKnown) FitSlot(node, bits * unitS, gain / network.NoiseW);
            else PriceSlot(node, bits * unitS, gain / network.NoiseW);
            result.TotalS += result.DurationS[node];
        }
    }

    private void Explain(int source)
    {
        for (int option = Network.RelayCount; option >= 0; option--)
        {
            if (_timing.Admit(Network, Result.RelayOf, source, option) == Schedule.OutOfRange) continue;
            Result.RelayOf[source] = Schedule.TooLittlePower;
        }
    }

    // The slot with the least time + price · energy. If the node has to wait for that energy, a joule costs it
    // 1 / harvest power, and the harvest lasts until it can pay for the slot at that price.
    private void PriceSlot(int node, double demandS, double snrPerW)
    {
        double price = _prices.SecondsPerJ[node];
        double powerW = Rates.PowerAtPrice(price, snrPerW, Network.MaxPowerW);
        double slotS = demandS * Rates.TimeAtPower(powerW * snrPerW);
        Result.PowerW[node] = powerW;
        Result.DurationS[node] = slotS;
        if (powerW * slotS <= Network.StoredJ[node]) return;

        _anyLacks = true;
        double harvestW = Network.HarvestW[node];
        if (harvestW * snrPerW * Network.NoiseW < Link.FaintW / 2) return;
        if (price * harvestW < 1)
        {
            powerW = Rates.PowerAtPrice(1 / harvestW, snrPerW, Network.MaxPowerW);
            slotS = demandS * Rates.TimeAtPower(powerW * snrPerW);
        }
        double waitS = (powerW * slotS - Network.StoredJ[node]) / harvestW;
        if (waitS <= Result.HarvestS) return;
        Result.HarvestS = waitS;
        _neediest = node;
    }

    // A node spends no more than it has, and no less than it could not keep.
    private void FitSlot(int node, double demandS, double snrPerW)
    {
        double hasJ = Network.StoredJ[node] + Network.HarvestW[node] * Result.HarvestS, pricedJ = SpentJ(node);
        double spendJ = pricedJ > hasJ ? hasJ : hasJ - Network.StoreJ[node], maxPowerW = Network.MaxPowerW;
        if (pricedJ <= hasJ && (spendJ <= pricedJ || Result.PowerW[node] == maxPowerW)) return;
        double time = Rates.TimeAtEnergy(spendJ * snrPerW / demandS), fullTime = Rates.TimeAtPower(maxPowerW * snrPerW);
        double slotS = demandS * (time > fullTime ? time : fullTime);
        Result.DurationS[node] = slotS;
        Result.PowerW[node] = spendJ < maxPowerW * slotS ? spendJ / slotS : maxPowerW;
    }
}
