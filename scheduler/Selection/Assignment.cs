using System;

namespace Wpccn.Scheduler;

/// <summary>Finds the assignment with the least sum of slots at one harvest.</summary>
/// <remarks>
/// Sources are placed one at a time, each by its cheapest chain: it takes a relay, from which another may move on, and
/// so on. With equal demands these are the shortest paths of a minimum-cost flow. With unequal ones the largest go
/// first, and the result is a heuristic's. A link that wants a longer harvest pays a fine, so there is always an
/// answer. Only this class writes the public fields.
/// </remarks>
internal sealed partial class Assignment
{
    // The fine for each unit of harvest that a link lacks beyond the probe's reach. Within it, the fine is 1.
    private const double SteepFine = 100;

    // The share of the total that all chains together may leave unsaved. They leave far less, as few come near it.
    private const double Tolerance = 0.01;

    // A link whose rate is within this share of its own counts as having the harvest that it wants.
    private const double NearlyOwn = 0.99;

    private const double Settled = -Link.Never;

    /// <summary>
    /// Each source's option, or Idle if it has no bits or no route. Before a solve, the one to try first.
    /// </summary>
    public readonly int[] RelayOf;

    /// <summary>Each source's time per bit on each option, at full power.</summary>
    public readonly double[] FullTime;

    /// <summary>How many sources have bits and a route.</summary>
    public int Count;

    /// <summary>The slots and fines of the last solve.</summary>
    public double Slots;

    /// <summary>The least harvest that the neediest source wants, or that all want, once that is known.</summary>
    public double LeastHarvest;

    /// <summary>The sum of slots if every source had the energy for its quickest route.</summary>
    public double LeastSlots;

    private readonly Link[] _hops;
    private readonly int[] _order;
    private readonly int[] _strongest;

    // A bound below each link's time and fine: their value at an earlier probe, which lasts until the harvest grows.
    private readonly double[] _leastTime;

    // For each option's last hop: its load, the cost of that, and the cost per bit of the last source and of the next.
    // That cost is convex in the load, so no chain through the relay can cost less than the last source's price.
    private readonly double[] _load;
    private readonly double[] _cost;
    private readonly double[] _price;
    private readonly double[] _nextPrice;

    // For each relay: a bound below any chain through it, and the source that would enter.
    private readonly double[] _label;
    private readonly int[] _entering;

    private Network _network = null!;
    private Schedule _schedule = null!;
    private int _options;

    // The source whose strongest route wants the longest harvest.
    private int _neediest;

    // The probe's harvest, and the ratio up to which it stands for longer ones.
    private double _harvest;
    private double _reach;

    // The demand of the source being placed, its cheapest chain so far, and that chain's last move.
    private double _bits;
    private double _best;
    private int _lastSource;
    private int _lastOption;

    public Assignment(int maxSources, int maxRelays, Link[] hops)
    {
        int options = maxRelays + 1;
        _hops = hops;
        RelayOf = new int[maxSources];
        _order = new int[maxSources];
        _strongest = new int[maxSources];
        FullTime = new double[maxSources * options];
        _leastTime = new double[maxSources * options];
        _load = new double[options];
        _cost = new double[options];
        _price = new double[options];
        _nextPrice = new double[options];
        _label = new double[options];
        _entering = new int[options];
    }

    /// <summary>What a solve takes if no link lacks energy.</summary>
    public int ProbeWork => Work.Phase + Work.Option * Count * (_options + 5);

    /// <summary>
    /// Takes on a network whose hops are tuned. One pass over its links finds all that a sweep starts from.
    /// </summary>
    public void Start(Network network, Schedule schedule)
    {
        _network = network;
        _schedule = schedule;
        Link[] hops = _hops;
        double[] gains = network.SourceGain, fullTime = FullTime;
        double noiseW = network.NoiseW, fullSnr = network.MaxPowerW / noiseW, mostNeed = 0;
        int options = network.RelayCount + 1;
        _options = options;
        _harvest = 0;
        LeastSlots = 0;
        Count = 0;
        for (int source = 0, link = 0, sources = network.SourceCount; source < sources; source++)
        {
            double harvestW = network.HarvestW[source], leastTime = Link.Never, highestGamma = 0;
            int bits = network.Bits[source], quickest = Schedule.Idle;
            for (int option = 0; option < options; option++, link++)
            {
                Link hop = hops[option];
                double gain = gains[link], gamma = harvestW * gain / noiseW;
                fullTime[link] = harvestW * gain > Link.FaintW ? Rates.TimeAtPower(fullSnr * gain) : Link.Never;
                double time = fullTime[link] + hop.FullTime;
                if (time < leastTime)
                {
                    leastTime = time;
                    quickest = option;
                }
                if (gamma <= highestGamma || hop.Gamma <= highestGamma) continue;
                highestGamma = gamma < hop.Gamma ? gamma : hop.Gamma;
                _strongest[source] = option;
            }
            if (bits == 0) quickest = Schedule.Idle;
            RelayOf[source] = quickest;
            if (quickest < 0) continue;
            _order[Count++] = source;
            LeastSlots += bits * leastTime;
            if (bits <= mostNeed * highestGamma) continue;
            mostNeed = bits / highestGamma;
            _neediest = source;
        }
        if (Count == 0) return;
        int route = _strongest[_neediest];
        double own = OwnHarvest(_neediest, _neediest * options + route);
        double onward = network.Bits[_neediest] * _hops[route].OwnHarvest;
        LeastHarvest = own > onward ? own : onward;
    }

    /// <summary>Gives the sources these options.</summary>
    public void Adopt(int[] relayOf) => Array.Copy(relayOf, RelayOf, _network.SourceCount);

    /// <summary>Tells whether the sources have other options than these.</summary>
    public bool DiffersFrom(int[] others)
    {
        int[] relayOf = RelayOf;
        int source = _network.SourceCount - 1;
        while (source >= 0 && relayOf[source] == others[source]) source--;
        return source >= 0;
    }

    /// <summary>Places every source, unless the work spent passes a limit first.</summary>
    public bool Solve(double harvest, double reach, int workLimit)
    {
        Clear(harvest, reach);
        double[] leastTime = _leastTime, price = _price, nextPrice = _nextPrice, label = _label;
        double[] harvestW = _network.HarvestW;
        double slots = 0, tolerance = Tolerance * (harvest + LeastSlots) / Count;
        double fullTimePerW = harvest / _network.MaxPowerW;
        int[] order = _order, relayOf = RelayOf, demand = _network.Bits;
        for (int rank = 0, count = Count, options = _options; rank < count; rank++)
        {
            int source = order[rank], row = source * options, choice = relayOf[source];
            double bits = demand[source], best = Link.Never, lowest = best;
            double afforded = fullTimePerW * harvestW[source] / bits;
            if (bits != _bits) Reprice(bits);
            for (int turn = choice, end = choice + options; turn < end; turn++)
            {
                int option = turn % options;
                double time = leastTime[row + option], bound = time + price[option];
                label[option] = bound;
                if (bound >= best) continue;
                if (time > afforded)
                {
                    time = LinkCost(source, row + option, best);
                    bound = time + price[option];
                    label[option] = bound;
                }
                if (bound < lowest) lowest = bound;
                if (time + nextPrice[option] >= best) continue;
                best = time + nextPrice[option];
                choice = option;
            }
            relayOf[source] = choice;
            if (bits * (best - lowest) > tolerance)
            {
                slots += PlaceByChain(rank, bits * best, tolerance);
                if (_schedule.WorkSpent > workLimit) return false;
                continue;
            }
            slots += bits * best;
            if (choice > 0) Carry(choice, bits);
        }
        Slots = slots;
        return true;
    }

    private void Clear(double harvest, double reach)
    {
        if (_harvest == 0) SortByDemand();
        if (harvest > _harvest || harvest * reach > _harvest * _reach)
        {
            Array.Copy(FullTime, _leastTime, _network.SourceCount * _options);
        }
        _harvest = harvest;
        _reach = reach;
        _bits = 0;
        for (int option = _options - 1; option > 0; option--) _load[option] = _cost[option] = 0;
        _schedule.WorkSpent += ProbeWork;
    }

    private void SortByDemand()
    {
        int[] order = _order, bits = _network.Bits;
        for (int sorted = 1; sorted < Count; sorted++)
        {
            int source = order[sorted], rank = sorted;
            for (; rank > 0 && bits[order[rank - 1]] < bits[source]; rank--) order[rank] = order[rank - 1];
            order[rank] = source;
        }
    }

    private void Reprice(double bits)
    {
        _bits = bits;
        for (int option = _options - 1; option > 0; option--)
        {
            _nextPrice[option] = (HopCost(option, _load[option] + bits) - _cost[option]) / bits;
            if (_load[option] == 0) _price[option] = _nextPrice[option];
        }
    }

    private void Carry(int option, double added)
    {
        double load = _load[option] + added, bits = _bits;
        double cost = added == bits ? _cost[option] + bits * _nextPrice[option] : HopCost(option, load);
        _load[option] = load;
        _cost[option] = cost;
        _price[option] = added == bits ? _nextPrice[option] : cost / load;
        _nextPrice[option] = (HopCost(option, load + bits) - cost) / bits;
    }

    // Dijkstra's search over the relays. It starts from the source's labels per bit and its best place, and ends with
    // the cost of its chain.
    private double PlaceByChain(int rank, double cost, double tolerance)
    {
        double[] label = _label;
        int source = _order[rank];
        _lastSource = source;
        _lastOption = RelayOf[source];
        _best = cost;
        for (int option = _options - 1; option > 0; option--)
        {
            label[option] *= _bits;
            _entering[option] = source;
        }
        label[0] = Link.Never;
        for (int round = 1; round < _options; round++)
        {
            int relay = 0;
            double lowest = _best - tolerance;
            for (int option = _options - 1; option > 0; option--)
            {
                if (label[option] >= lowest || label[option] <= Settled) continue;
                lowest = label[option];
                relay = option;
            }
            if (relay == 0) break;
            label[relay] = Settled;
            Evict(relay, lowest, rank);
        }

        // Walk the chain back. Apart from its last move it enters each relay once, so it ends at the new source.
        for (int mover = _lastSource, to = _lastOption, leaving = 0; ; mover = _entering[to])
        {
            int bits = _network.Bits[mover], from = RelayOf[mover];
            if (to > 0 && bits != leaving) Carry(to, bits - leaving);
            RelayOf[mover] = to;
            if (mover == source) return _best;
            to = from;
            leaving = bits;
        }
    }

    private void Evict(int relay, double label, int placed)
    {
        int[] relayOf = RelayOf, order = _order, bits = _network.Bits;
        int entering = _entering[relay];
        for (int rank = 0; rank < placed; rank++)
        {
            if (relayOf[order[rank]] != relay) continue;
            int member = order[rank], excess = bits[entering] - bits[member];
            double spent = label - bits[entering] * _price[relay]
                - bits[member] * _leastTime[member * _options + relay];
            if (excess != 0) spent += HopCost(relay, _load[relay] + excess) - _cost[relay];
            // Unequal sources can gain by changing places, which no path does.
            Offer(member, spent, excess != 0 && entering != order[placed] ? entering : -1);
        }
        _schedule.WorkSpent += Work.Scan * placed + Work.Link * _options + Work.Visit;
    }

    // Extends a chain that has cost so much by each of a source's options, or by the place that its partner has left.
    // It may end at a settled relay: the labels' order is that of bounds, so a later chain can arrive more cheaply.
    private void Offer(int source, double spent, int partner)
    {
        double[] leastTime = _leastTime, price = _price, label = _label;
        int[] demand = _network.Bits;
        int link = source * _options, vacated = partner < 0 ? -1 : RelayOf[partner];
        double bits = demand[source], room = (_best - spent) / bits;
        for (int option = 0; option < _options; option++, link++)
        {
            double onward = option == vacated ? 0 : price[option];
            if (leastTime[link] + onward >= room || option == RelayOf[source]) continue;
            double reached = spent + bits * LinkCost(source, link, room), least = reached + bits * onward;
            if (option == vacated)
            {
                double load = _load[option] + demand[_entering[option]] - demand[partner];
                reached += HopCost(option, load + bits) - HopCost(option, load);
            }
            else if (option > 0 && least < _best)
            {
                reached += bits == _bits
                    ? bits * _nextPrice[option]
                    : HopCost(option, _load[option] + bits) - _cost[option];
                if (least < label[option])
                {
                    label[option] = least;
                    _entering[option] = source;
                }
            }
            else
            {
                reached = least;
            }
            if (reached >= _best) continue;
            room = (reached - spent) / bits;
            _best = reached;
            _lastSource = source;
            _lastOption = option;
        }
        _schedule.WorkSpent += Work.Option * (_options + 3);
    }

    // A link's time and fine, per bit. A result above the room may be only a bound below that.
    private double LinkCost(int source, int link, double room)
    {
        Network network = _network;
        double bits = network.Bits[source], harvestW = network.HarvestW[source], fullTime = FullTime[link], time;
        double gamma = harvestW * network.SourceGain[link] / network.NoiseW, u = _harvest / bits * gamma;
        _schedule.WorkSpent += Work.Loose;
        bool suffices;
        if (u > 1)
        {
            if (_harvest * harvestW >= bits * network.MaxPowerW * fullTime) return fullTime;
            // The harvest is at least the link's own if (x - 1) e^x + 1 >= gamma, where e^x = 1 + u x.
            time = Rates.TimeAtEnergy(u);
            suffices = u - (u - 1) * time >= NearlyOwn * gamma * time * time;
        }
        else
        {
            time = fullTime + Fine(bits / gamma) / bits;
            suffices = time >= room;
        }
        if (!suffices)
        {
            double own = OwnHarvest(source, link);
            time = Rates.TimeAtEnergy(own / bits * gamma);
            time = (time > fullTime ? time : fullTime) + Fine(own) / bits;
        }
        _leastTime[link] = time;
        return time;
    }

    private double OwnHarvest(int source, int link)
    {
        Network network = _network;
        double harvestW = network.HarvestW[source];
        return network.Bits[source] * Rates.OwnHarvest(
            harvestW * network.SourceGain[link] / network.NoiseW, network.MaxPowerW / harvestW * FullTime[link]);
    }

    private double HopCost(int option, double load)
    {
        Link hop = _hops[option];
        if (_harvest >= load * hop.FullHarvest) return load * hop.FullTime;
        _schedule.WorkSpent += Work.Loose;
        double own = load * hop.OwnHarvest;
        return own > _harvest ? load * hop.TimeAt(load, own) + Fine(own) : load * hop.TimeAt(load, _harvest);
    }

    private double Fine(double own) =>
        own - _harvest + (own > _harvest * _reach ? SteepFine * (own - _harvest * _reach) : 0);
}
