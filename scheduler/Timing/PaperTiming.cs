using System;

namespace Wpccn.Scheduler;

/// <summary>MAX-EH and POWMU, over an assignment that can change one source at a time.</summary>
/// <remarks>
/// Times are in units of ln 2 / bandwidth until <see cref="Write"/>, so a slot is bits / x. Only this class writes the
/// public fields. They are no properties, because inner loops read them and the interpreter inlines nothing.
/// </remarks>
internal sealed class PaperTiming : ITimesAndPowers
{
    /// <summary>The share of the total that POWMU may leave unsaved.</summary>
    public const double Tolerance = 1e-9;

    private const int MaxSteps = 60;

    // A step of Newton's across more than this share of the bracket is taken to have jumped a kink.
    private const double KinkShare = 0.75;

    // The bounds divide by the factor by which the loose slots speed up. Under this they say nothing more.
    private const double LeastSpeedUp = 0.01;

    /// <summary>Each option's last hop, then each source's link. Option 0 has a hop that costs nothing.</summary>
    public readonly Link[] Links;

    /// <summary>POWMU if set, else MAX-EH.</summary>
    public readonly bool IsPowmu;

    /// <summary>The harvest last measured.</summary>
    public double Harvest;

    /// <summary>That harvest and all slots.</summary>
    public double Total;

    /// <summary>MAX-EH's harvest: the longest that any link would choose on its own. POWMU's is no shorter.</summary>
    public double Shortest;

    /// <summary>The slots of the links that lack the energy for full power.</summary>
    public double Loose;

    /// <summary>
    /// How fast those slots shrink with the logarithm of the harvest. At POWMU's optimum it is the harvest.
    /// </summary>
    public double Pull;

    /// <summary>
    /// The total's second derivative in the harvest, times its square. Only POWMU's measurements set it.
    /// </summary>
    public double Bend;

    private Network _network = null!;
    private Schedule _schedule = null!;
    private int _options;
    private int _count;

    public PaperTiming(int maxSources, int maxRelays, bool isPowmu)
    {
        Schedulers.CheckSize(maxSources, maxRelays);
        IsPowmu = isPowmu;
        Links = new Link[1 + maxRelays + maxSources];
        for (int i = 0; i < Links.Length; i++) Links[i] = new Link();
        Links[0].Gamma = Link.Never;
    }

    public int Admit(Network network, int[] relayOf, int source, int choice)
    {
        double gain = network.SourceGain[source * (network.RelayCount + 1) + choice];
        double onward = choice == 0 ? gain : network.RelayGain[choice - 1];
        if (gain == 0 || onward == 0) return Schedule.OutOfRange;
        int last = choice == 0 ? source : network.SourceCount + choice - 1;
        return network.HarvestW[source] * gain > Link.FaintW && network.HarvestW[last] * onward > Link.FaintW
            ? choice
            : Schedule.TooLittlePower;
    }

    public void Apply(Network network, Schedule schedule)
    {
        Start(network, schedule);
        Assign(schedule.RelayOf, null, 0);
        Time(0, Tolerance);
        Write();
        if (schedule.WorkSpent > Work.Most) schedule.WorkSpent = Work.Most;
    }

    /// <summary>Takes on a network, with no source placed.</summary>
    public void Start(Network network, Schedule schedule)
    {
        _network = network;
        _schedule = schedule;
        _options = network.RelayCount + 1;
        _count = _options + network.SourceCount;
        for (int relay = 0; relay < network.RelayCount; relay++)
        {
            Link hop = Links[relay + 1];
            double gain = network.RelayGain[relay], harvestW = network.HarvestW[network.SourceCount + relay];
            if (harvestW * gain > Link.FaintW)
            {
                hop.FullTime = Rates.TimeAtPower(network.MaxPowerW / network.NoiseW * gain);
                hop.Gamma = harvestW * gain / network.NoiseW;
                hop.FullHarvest = network.MaxPowerW / harvestW * hop.FullTime;
                hop.OwnHarvest = Rates.OwnHarvest(hop.Gamma, hop.FullHarvest);
            }
            else
            {
                hop.Aim(gamma: 0, fullTime: Link.Never, fullHarvest: 0, ownHarvest: Link.Never);
            }
        }
    }

    /// <summary>Places every source and sets <see cref="Shortest"/>.</summary>
    /// <param name="relayOf">Each source's option.</param>
    /// <param name="fullTimes">Each source's time at full power on each option, if the caller has them.</param>
    /// <param name="floor">A harvest that some link is known to want, or 0.</param>
    /// <returns>The sum of slots at full power.</returns>
    public double Assign(int[] relayOf, double[]? fullTimes, double floor)
    {
        Network network = _network;
        Link[] links = Links;
        double noiseW = network.NoiseW, maxPowerW = network.MaxPowerW, slots = 0;
        int options = _options;
        for (int option = 0; option < options; option++) links[option].Bits = 0;
        for (int source = network.SourceCount - 1; source >= 0; source--)
        {
            Link link = links[options + source];
            int option = relayOf[source], index = source * options + option;
            if (option < 0)
            {
                link.Bits = 0;
                continue;
            }
            double harvestW = network.HarvestW[source], gain = network.SourceGain[index], bits = network.Bits[source];
            double fullTime = fullTimes == null ? Rates.TimeAtPower(maxPowerW / noiseW * gain) : fullTimes[index];
            link.FullTime = fullTime;
            link.Gamma = harvestW * gain / noiseW;
            link.OwnHarvest = link.FullHarvest = maxPowerW / harvestW * fullTime;
            link.Bits = bits;
            Link hop = links[option];
            hop.Bits += bits;
            slots += bits * (fullTime + hop.FullTime);
        }
        _schedule.WorkSpent += Work.Node * _count;
        Shortest = FindShortest(floor);
        return slots;
    }

    /// <summary>Moves bits from one relay to another. Their times and the sums wait for the next measurement.</summary>
    public static void Shift(double bits, Link from, Link to)
    {
        from.Bits -= bits;
        to.Bits += bits;
    }

    /// <summary>Gives a link a new load and its time at the present harvest, and keeps up the sums.</summary>
    public void Retime(Link link, double bits, double time)
    {
        double slot = link.Bits * link.Time;
        Total += bits * time - slot;
        if (link.Price != link.Time)
        {
            Loose -= slot;
            Pull -= link.Bits * link.Price - slot;
        }
        link.Bits = bits;
        link.Time = time;
        if (time <= link.FullTime)
        {
            link.Price = time;
            return;
        }
        double u = Harvest / bits * link.Gamma, pull = time * (u * time / (u - (u - 1) * time));
        link.Price = time + pull;
        Loose += bits * time;
        Pull += bits * pull;
    }

    /// <summary>What <see cref="Shortest"/> would be without one source, which sends through this relay.</summary>
    public double ShortestWithout(Link link, Link relay)
    {
        double bits = link.Bits;
        link.Bits = 0;
        relay.Bits -= bits;
        double without = FindShortest(0);
        link.Bits = bits;
        relay.Bits += bits;
        return without;
    }

    /// <summary>Times the links after a move, and tells whether the total comes below a limit.</summary>
    /// <param name="shortest">MAX-EH's harvest after the move. It is kept only if the total does.</param>
    /// <param name="limit">The total to beat.</param>
    public bool TimesBelow(double shortest, double limit)
    {
        double before = Shortest;
        Shortest = shortest;
        Time(Harvest, Tolerance);
        if (Total < limit) return true;
        Shortest = before;
        return false;
    }

    /// <summary>
    /// Chooses the harvest and measures it. POWMU starts from a guess and stops within a share of the total.
    /// </summary>
    public void Time(double guess, double tolerance)
    {
        Measure(IsPowmu && guess > Shortest ? guess : Shortest);
        // A step of Newton's would save about excess² / (2 Bend).
        double excess = Pull - Harvest;
        if (IsPowmu && (excess > 0 || Harvest > Shortest) && excess * excess > tolerance * Total * Bend)
        {
            Descend(tolerance);
        }
    }

    /// <summary>Times every link at a harvest of at least <see cref="Shortest"/>.</summary>
    public void Measure(double harvest)
    {
        Link[] links = Links;
        double steady = 0, loose = 0, pull = 0, bend = 0;
        int count = _count, work = Work.Link * (count + 1);
        bool isPowmu = IsPowmu;
        for (int i = 1; i < count; i++)
        {
            Link link = links[i];
            double bits = link.Bits, fullTime = link.FullTime;
            if (harvest < bits * link.FullHarvest)
            {
                work += Work.Loose;
                double u = harvest / bits * link.Gamma, time = Rates.TimeAtEnergy(u);
                if (time > fullTime)
                {
                    // r = d ln x / d ln u, with e^x = 1 + u x put in.
                    double r = u * time / (u - (u - 1) * time), slot = bits * time;
                    link.Time = time;
                    link.Price = time + time * r;
                    loose += slot;
                    pull += slot * r;
                    if (isPowmu) bend += bits * r * r * r * (1 / time + 1 / u);
                    continue;
                }
            }
            link.Time = fullTime;
            link.Price = fullTime;
            steady += bits * fullTime;
        }
        Harvest = harvest;
        Total = harvest + (steady + loose);
        Loose = loose;
        Pull = pull;
        Bend = bend;
        _schedule.WorkSpent += work;
    }

    /// <summary>The total that <see cref="Measure"/> would find. The links and the sums stay as they are.</summary>
    public double TotalAt(double harvest)
    {
        Link[] links = Links;
        double slots = 0;
        for (int i = _count - 1; i > 0; i--)
        {
            Link link = links[i];
            slots += link.Bits * link.TimeAt(link.Bits, harvest);
        }
        _schedule.WorkSpent += Work.Loose * _count;
        return harvest + slots;
    }

    /// <summary>A bound below what <see cref="Time"/> would reach if <see cref="Shortest"/> were as given.</summary>
    /// <remarks>
    /// A link's rate is concave in ln harvest, so its slot stays above slot / (1 + r ln ratio), where r is its pull
    /// over its slot. By Jensen's inequality the same holds for the sums, and links at full power get no faster.
    /// </remarks>
    public double Bound(double shortest)
    {
        if (!IsPowmu || Loose <= 0 || Pull <= 0) return Total + Rise(shortest, Pull);
        // With ln ratio <= rise, the bound's lowest point has a closed form.
        double r = Pull / Loose, rise = shortest / Harvest - 1, lowest = (Math.Sqrt(Pull / Harvest) - 1) / r;
        if (lowest > rise) rise = lowest;
        double speedUp = 1 + r * rise;
        return Total + Harvest * rise + Loose * (speedUp > LeastSpeedUp ? 1 / speedUp - 1 : 1 / LeastSpeedUp - 1);
    }

    /// <summary>The least that another harvest adds to the total, if the slots that follow it have this pull.</summary>
    public double Rise(double harvest, double pull)
    {
        // The pull times a Padé approximant that never falls below ln(1 + rise).
        double rise = harvest / Harvest - 1, saved = pull * rise * ((rise + 6) / (4 * rise + 6)), loose = Loose;
        if (loose > 0 && saved > (LeastSpeedUp - 1) * loose) saved *= loose / (loose + saved);
        return harvest - Harvest - saved;
    }

    /// <summary>Puts what was last measured into the schedule, in seconds and watts.</summary>
    public void Write()
    {
        Link[] links = Links;
        double[] durationS = _schedule.DurationS, powerW = _schedule.PowerW, harvestW = _network.HarvestW;
        double unitS = Rates.Ln2 / _network.BandwidthHz, maxPowerW = _network.MaxPowerW;
        double harvestS = Harvest * unitS, totalS = harvestS;
        int nodes = _count - 1;
        for (int node = 0, offset = _options - 1; node < nodes; node++)
        {
            Link link = links[(node + offset) % nodes + 1];
            double slotS = link.Bits * link.Time * unitS;
            durationS[node] = slotS;
            // Spending all that was harvested needs no exponential, and no slot is too short for it.
            double affordedW = slotS > 0 ? harvestW[node] * (harvestS / slotS) : 0;
            powerW[node] = affordedW < maxPowerW ? affordedW : maxPowerW;
            totalS += slotS;
        }
        Array.Clear(_schedule.RateBps, 0, nodes);
        _schedule.HarvestS = harvestS;
        _schedule.TotalS = totalS;
    }

    // What Shortest would be with the links' present loads, or the floor if that is more.
    private double FindShortest(double floor)
    {
        Link[] links = Links;
        for (int i = 1, count = _count; i < count; i++)
        {
            Link link = links[i];
            if (link.Bits * link.OwnHarvest <= floor) continue;
            if (link.OwnHarvest == link.FullHarvest) link.OwnHarvest = Rates.OwnHarvest(link.Gamma, link.FullHarvest);
            if (link.Bits * link.OwnHarvest > floor) floor = link.Bits * link.OwnHarvest;
        }
        return floor;
    }

    // POWMU. The total is convex in the harvest, with slope 1 - pull / harvest and a kink wherever a link reaches full
    // power. Newton's method takes two or three steps where the paper's bisection takes thirty.
    private void Descend(double tolerance)
    {
        double low = 0, lowTotal = 0, lowSlope = 0, high = 0, highTotal = 0, highSlope = 0;
        for (int step = 0; step < MaxSteps && Total > 0; step++)
        {
            double harvest = Harvest, slope = 1 - Pull / harvest, next = 0;
            // pull / harvest is close to an inverse square, so its inverse root is close to a straight line.
            if (Bend > 0) next = harvest * (1 + 2 * (Math.Sqrt(1 - slope) - 1) * (Pull / Bend));
            if (next < Shortest) next = Shortest;
            if (slope < 0)
            {
                low = harvest;
                lowTotal = Total;
                lowSlope = slope;
            }
            else
            {
                high = harvest;
                highTotal = Total;
                highSlope = slope;
            }
            // A step across most of the bracket has jumped a kink, and the ends' tangents cross near that.
            if (low > 0 && high > 0 && (slope < 0 ? next - low : high - next) > KinkShare * (high - low))
            {
                next = low + (lowTotal - highTotal + highSlope * (high - low)) / (highSlope - lowSlope);
                if (next < low) return;
            }
            _schedule.WorkSpent += Work.Visit;
            if (slope * (harvest - next) <= tolerance * Total) return;
            Measure(next);
        }
    }
}
