using System;

namespace Wpccn.Scheduler;

/// <summary>RSTMA with MAX-EH or POWMU. It makes the same moves as the listing, but times few of the trials.</summary>
internal sealed class PaperRstma : Rstma
{
    // Stands for the own harvest of a source's first link until it leaves that link, as most sources never do.
    private const double Untuned = 0;

    // The ratio of harvests beyond which many trials pass the bounds and still fail. It changes no result.
    private const double Far = 1.25;

    private readonly PaperTiming _timing;

    // For each source and option, per bit: the time at full power, the link's own harvest, and a bound below its time.
    // The bound is the time at some harvest no shorter than the present one, so it lasts until the harvest grows.
    private readonly double[] _fullTime;
    private readonly double[] _ownHarvest;
    private readonly double[] _leastTime;

    // The options that the source at hand will try, by falling criterion.
    private readonly int[] _shortlist;

    // Copies from the network, which spare each inversion three reads.
    private double[] _gains = null!;
    private double _noiseW;
    private double _maxPowerW;

    // The source's present link, its bits and harvested power, and MAX-EH's harvest without it.
    private int _former;
    private double _bits;
    private double _harvestW;
    private double _shortestWithout;

    // If that harvest is shorter: the pull of all links but the source's and its relay's.
    private double _pullWithout;

    public PaperRstma(int maxSources, int maxRelays, PaperTiming timing)
        : base(maxSources, maxRelays, timing)
    {
        _timing = timing;
        _shortlist = new int[maxRelays + 1];
        _fullTime = new double[maxSources * (maxRelays + 1)];
        _ownHarvest = new double[_fullTime.Length];
        _leastTime = new double[_fullTime.Length];
    }

    protected override void Search()
    {
        PaperTiming timing = _timing;
        Criterion.Select(Network, Result);
        timing.Start(Network, Result);
        timing.Assign(Result.RelayOf, null, 0);
        timing.Time(0, PaperTiming.Tolerance);
        int work = 2 * Work.Phase + Work.Visit * Network.SourceCount * (Network.RelayCount + 1);
        if (Network.RelayCount > 0 && MayWork(work))
        {
            Result.WorkSpent += work;
            TuneOptions();
            RunPasses();
        }
        timing.Write();
    }

    protected override bool TryMoves(int source)
    {
        PaperTiming timing = _timing;
        Link[] links = timing.Links;
        double[] leastTime = _leastTime, ownHarvest = _ownHarvest;
        int options = Network.RelayCount + 1, index = source * options, from = Result.RelayOf[source], count = 0;
        Link link = links[options + source], relay = links[from];
        double bits = link.Bits, harvest = timing.Harvest, without = timing.Shortest;
        _bits = bits;
        _harvestW = Network.HarvestW[source];
        _former = index + from;
        if (bits * link.OwnHarvest >= without || relay.Bits * relay.OwnHarvest >= without)
        {
            without = timing.ShortestWithout(link, relay);
            _pullWithout = timing.Pull - (bits * (link.Price - link.Time) + relay.Bits * (relay.Price - relay.Time));
        }
        _shortestWithout = without;

        // A relay's slot is convex in its load, so its price is above what it saves by a bit and below what it pays.
        // Prices at the present harvest decide, with what a shorter one might itself gain.
        double saving = link.Time + relay.Price - LeastGain * timing.Total / bits, room = saving;
        if (timing.IsPowmu) room = Link.Never;
        else if (without < harvest && _pullWithout < harvest)
        {
            room += (1 - _pullWithout / harvest) * (harvest - without) / bits;
        }
        for (int option = 0; option < options; option++, index++)
        {
            if (option == from) continue;
            Link hop = links[option];
            if (bits * ownHarvest[index] > harvest || (hop.Bits + bits) * hop.OwnHarvest > harvest)
            {
                if (!MayPayForLongerHarvest(index, hop, saving)) continue;
            }
            else
            {
                if (leastTime[index] + hop.Price >= room) continue;
                double time = TimeAt(index, harvest);
                leastTime[index] = time;
                if (time + hop.Price >= room) continue;
            }
            Criterion.Insert(_shortlist, count++, option, _harvestW * _gains[index]);
        }
        Result.WorkSpent += Work.Node + Work.Link * options;
        for (int rank = 0; rank < count && (rank == 0 || MayWork(0)); rank++)
        {
            int to = _shortlist[rank];
            if (!TryMove(link, source * options + to, relay, links[to])) continue;
            Result.RelayOf[source] = to;
            return true;
        }
        return false;
    }

    // The source frees no more at a longer harvest than it does now, and all other slots shrink by a bounded amount.
    // Each bit adds to the new relay's slot at least the time per bit that it then has.
    private bool MayPayForLongerHarvest(int index, Link hop, double room)
    {
        PaperTiming timing = _timing;
        double shortest = (hop.Bits + _bits) * hop.OwnHarvest, own = _bits * _ownHarvest[index];
        if (shortest < own) shortest = own;
        if (shortest >= timing.Total) return false;
        Result.WorkSpent += Work.Visit;
        if (timing.IsPowmu)
        {
            return _fullTime[index] + hop.FullTime < room - (timing.Bound(shortest) - timing.Total) / _bits;
        }
        room -= timing.Rise(shortest, timing.Pull) / _bits;
        if (_fullTime[index] + hop.FullTime >= room) return false;
        room -= TimeAt(index, shortest);
        return hop.FullTime < room && hop.TimeAt(hop.Bits + _bits, shortest) < room;
    }

    // At the present harvest a move changes three slots and nothing else, so the sums can be kept up.
    private bool TryMove(Link link, int index, Link from, Link to)
    {
        PaperTiming timing = _timing;
        double bits = _bits, harvest = timing.Harvest, left = from.Bits - bits, joined = to.Bits + bits;
        double shortest = bits * _ownHarvest[index], limit = timing.Total * (1 - LeastGain);
        if (shortest < _shortestWithout) shortest = _shortestWithout;
        if (shortest < joined * to.OwnHarvest) shortest = joined * to.OwnHarvest;
        Result.WorkSpent += Work.Trial;
        if (shortest > harvest)
        {
            if (!timing.IsPowmu && timing.Bound(shortest) + Change(link, index, from, to, shortest) >= limit)
            {
                return false;
            }
            if (_ownHarvest[_former] == Untuned) TuneFormer(link);
            Aim(link, index);
            PaperTiming.Shift(bits, from, to);
        }
        else
        {
            // The shortlist has just timed the source's link. For a shorter harvest the sum is a bound below.
            double time = _leastTime[index], leftTime = from.TimeAt(left, harvest);
            double joinedTime = to.TimeAt(joined, harvest);
            if (!timing.IsPowmu && limit <= timing.Total
                + (shortest < harvest ? timing.Rise(shortest, _pullWithout) : 0)
                + bits * (time - link.Time) + (left * leftTime - from.Bits * from.Time)
                + (joined * joinedTime - to.Bits * to.Time))
            {
                return false;
            }
            if (_ownHarvest[_former] == Untuned) TuneFormer(link);
            Aim(link, index);
            timing.Retime(link, bits, time);
            timing.Retime(from, left, leftTime);
            timing.Retime(to, joined, joinedTime);
            if (shortest == harvest && !timing.IsPowmu) return true;
        }
        return KeepIfShorter(link, from, to, shortest, limit);
    }

    // Times a move that was made, and takes it back unless the total comes below the limit.
    private bool KeepIfShorter(Link link, Link from, Link to, double shortest, double limit)
    {
        PaperTiming timing = _timing;
        double bits = _bits, harvest = timing.Harvest;
        bool needsTiming = shortest > harvest || timing.Bound(shortest) < limit;

        // Where many links lack energy, a failure would have to invert them all twice. Looking first saves that.
        if (needsTiming && !timing.IsPowmu && timing.Loose > harvest
            && (shortest > Far * harvest || harvest > Far * shortest))
        {
            needsTiming = timing.TotalAt(shortest) < limit;
        }
        if (needsTiming && timing.TimesBelow(shortest, limit))
        {
            if (timing.Harvest > harvest) ForgetTimes();
            return true;
        }
        Aim(link, _former);
        if (needsTiming || shortest > harvest)
        {
            PaperTiming.Shift(bits, to, from);
            if (needsTiming) timing.Measure(harvest);
            return false;
        }
        timing.Retime(link, bits, link.TimeAt(bits, harvest));
        timing.Retime(from, from.Bits + bits, from.TimeAt(from.Bits + bits, harvest));
        timing.Retime(to, to.Bits - bits, to.TimeAt(to.Bits - bits, harvest));
        Result.WorkSpent += Work.Trial;
        return false;
    }

    // What a move does to the slots of the source and its two relays, at a longer harvest.
    private double Change(Link link, int index, Link from, Link to, double harvest)
    {
        double bits = _bits, left = from.Bits - bits, joined = to.Bits + bits;
        return bits * (TimeAt(index, harvest) - link.TimeAt(bits, harvest))
            + (left * from.TimeAt(left, harvest) - from.Bits * from.TimeAt(from.Bits, harvest))
            + (joined * to.TimeAt(joined, harvest) - to.Bits * to.TimeAt(to.Bits, harvest));
    }

    // Points the source's link at an option. Its time and the sums are left to the caller.
    private void Aim(Link link, int index)
    {
        double fullTime = _fullTime[index];
        link.Aim(_harvestW * _gains[index] / _noiseW, fullTime, _maxPowerW / _harvestW * fullTime, _ownHarvest[index]);
    }

    // Fills in the tables for the link that the source has had from the start, before it may leave it.
    private void TuneFormer(Link link)
    {
        _leastTime[_former] = _fullTime[_former] = link.FullTime;
        _ownHarvest[_former] = Rates.OwnHarvest(link.Gamma, link.FullHarvest);
    }

    private void TuneOptions()
    {
        _gains = Network.SourceGain;
        _noiseW = Network.NoiseW;
        _maxPowerW = Network.MaxPowerW;
        double[] gains = _gains, fullTime = _fullTime, ownHarvest = _ownHarvest;
        double noiseW = _noiseW, fullSnrPerGain = _maxPowerW / noiseW;
        int options = Network.RelayCount + 1;
        for (int source = Network.SourceCount - 1; source >= 0; source--)
        {
            int present = Result.RelayOf[source];
            if (present < 0) continue;
            present += source * options;
            // These round as PaperTiming's do, so a link that sets the harvest is found again by comparing.
            double harvestW = Network.HarvestW[source], fullPerTime = _maxPowerW / harvestW;

            // A link wants a harvest of more than bits / gamma, so a weaker one can never be part of a gain.
            double weakestW = Network.Bits[source] * noiseW / _timing.Total;
            if (weakestW < Link.FaintW) weakestW = Link.FaintW;
            for (int index = source * options, end = index + options; index < end; index++)
            {
                double strengthW = harvestW * gains[index];
                if (index == present || strengthW <= weakestW)
                {
                    ownHarvest[index] = index == present ? Untuned : Link.Never;
                    continue;
                }
                double time = Rates.TimeAtPower(fullSnrPerGain * gains[index]);
                fullTime[index] = time;
                ownHarvest[index] = Rates.OwnHarvest(strengthW / noiseW, fullPerTime * time);
            }
        }
        ForgetTimes();
    }

    private void ForgetTimes() => Array.Copy(_fullTime, _leastTime, Network.SourceCount * (Network.RelayCount + 1));

    // What Link.TimeAt would give after Aim, to the last bit.
    private double TimeAt(int index, double harvest)
    {
        double fullTime = _fullTime[index];
        if (harvest >= _bits * (_maxPowerW / _harvestW * fullTime)) return fullTime;
        double time = Rates.TimeAtEnergy(harvest / _bits * (_harvestW * _gains[index] / _noiseW));
        return time > fullTime ? time : fullTime;
    }
}
