namespace Wpccn.Scheduler;

// Shortcuts that spare a small network of weak links most of its probes.
internal sealed partial class Assignment
{
    private const int MostBranches = 30;

    // A link's own harvest per bit lies between 1 / gamma and this over gamma, plus 1.
    private const double OwnHarvestBound = 1.2;

    private int _branches;

    /// <summary>
    /// A guess: the quickest route if the least harvest pays for full power on it, or else the strongest.
    /// </summary>
    public void Guess()
    {
        Network network = _network;
        for (int rank = 0; rank < Count; rank++)
        {
            int source = _order[rank], option = RelayOf[source];
            double fullHarvest = network.MaxPowerW * FullTime[source * _options + option] / network.HarvestW[source];
            double harvest = LeastHarvest / network.Bits[source];
            if (fullHarvest > harvest || _hops[option].FullHarvest > harvest) RelayOf[source] = _strongest[source];
        }
    }

    /// <summary>No schedule beats the neediest source's own optimum plus everyone's quickest route.</summary>
    public double LeastTotal()
    {
        Link link = _hops[_options + _neediest];
        return LeastHarvest + LeastSlots + link.Bits * (link.Time - link.FullTime);
    }

    /// <summary>The most that other routes should save, at the harvest at which the guess was timed.</summary>
    /// <remarks>
    /// A source frees its slot and its relay's price. Elsewhere it needs the times at full power, and with no more gain
    /// it is no quicker than now. The neediest has no stronger route, so it is taken to lack as much energy on any.
    /// </remarks>
    public double Regret()
    {
        double[] gains = _network.SourceGain;
        double regret = 0;
        for (int rank = 0; rank < Count; rank++)
        {
            int source = _order[rank], row = source * _options, route = RelayOf[source];
            Link link = _hops[_options + source], hop = _hops[route];
            double freed = link.Time + (hop.Bits == link.Bits ? hop.Time : hop.Price), least = freed, lack = 0;
            if (source == _neediest)
            {
                lack = link.Gamma < hop.Gamma ? link.Time - link.FullTime : hop.Time - hop.FullTime;
            }
            for (int option = 0; option < _options; option++)
            {
                double time = FullTime[row + option] + lack;
                if (time < link.Time && gains[row + option] <= gains[row + route]) time = link.Time;
                time += _hops[option].FullTime;
                if (time < least && option != route) least = time;
            }
            regret += link.Bits * (freed - least);
        }
        _schedule.WorkSpent += Work.Link * Count * (_options + 2);
        return regret;
    }

    /// <summary>Makes <see cref="LeastHarvest"/> count the relays' loads, if a short search can.</summary>
    /// <param name="known">What some assignment wants.</param>
    public void RaiseLeastHarvest(double known)
    {
        for (int option = _options - 1; option > 0; option--) _load[option] = 0;
        _best = known;
        _branches = 0;
        Branch(0, LeastHarvest);
        if (_branches <= MostBranches) LeastHarvest = _best;
        _schedule.WorkSpent += Work.Node * _branches;
    }

    // Branch and bound on the harvest that the sources up to this rank want. A direct link that wants no more burdens
    // no relay, so no other option can beat it.
    private void Branch(int rank, double harvest)
    {
        if (rank == Count)
        {
            _best = harvest;
            return;
        }
        _branches++;
        if (_branches > MostBranches) return;
        int source = _order[rank], link = source * _options;
        double bits = _network.Bits[source], gammaPerGain = _network.HarvestW[source] / _network.NoiseW;
        for (int option = 0; option < _options && harvest < _best; option++, link++)
        {
            double wanted = (_load[option] + bits) * _hops[option].OwnHarvest;
            double gamma = gammaPerGain * _network.SourceGain[link];
            if (wanted >= _best || bits >= _best * gamma || FullTime[link] == Link.Never) continue;
            if (wanted < harvest) wanted = harvest;
            double own = bits * (OwnHarvestBound / gamma + 1) > wanted ? OwnHarvest(source, link) : 0;
            if (own >= _best) continue;
            _load[option] += bits;
            Branch(rank + 1, own > wanted ? own : wanted);
            _load[option] -= bits;
            if (option == 0 && own <= harvest) return;
        }
    }
}
