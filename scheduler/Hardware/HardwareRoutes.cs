using System;

namespace Wpccn.Scheduler;

/// <summary>An assignment for real radios, which changes one source at a time and times only what changes.</summary>
/// <remarks>
/// Its cost is the longest harvest that any sender needs, plus each sender's guard, slot and priced energy. A source's
/// link costs the same whoever else is placed, so it is fitted once. A relay is fitted again for each load.
/// </remarks>
internal sealed class HardwareRoutes
{
    // Work, in turns of an empty loop: to fit a hop, and the rest of a trial and of a move.
    private const int FitWork = 55;
    private const int TrialWork = 26;
    private const int MoveWork = 18;

    /// <summary>Each source's option, or <see cref="Schedule.Idle"/> while it has none.</summary>
    public readonly int[] RelayOf;

    /// <summary>The harvest with the source of the last trial that passed. Only this class writes it.</summary>
    public double TriedHarvestS;

    private readonly RadioTables _radio;
    private readonly HardwareProfile _profile;
    private readonly Hops _hops;
    private readonly double[] _prices;

    // For each option's relay as it is loaded: its bits, its listening and its cost.
    private readonly double[] _load;
    private readonly double[] _listenJ;
    private readonly double[] _relayCostS;

    // Each source's bits with their framing.
    private readonly double[] _bits;

    // Each node's need as it is placed.
    private readonly double[] _needS;

    private Network _network = null!;
    private Schedule _schedule = null!;
    private int _options;

    // Add an option to these for its relay's node, and for that relay's hop.
    private int _relayNodes;
    private int _relayHops;

    public HardwareRoutes(int maxSources, int maxRelays, RadioTables radio, Terms terms)
    {
        _radio = radio;
        _profile = radio.Profile;
        _hops = new Hops(maxSources, maxRelays, radio, terms);
        _prices = terms.SecondsPerJ;
        RelayOf = new int[maxSources];
        _bits = new double[maxSources];
        _load = new double[maxRelays + 1];
        _listenJ = new double[maxRelays + 1];
        _relayCostS = new double[maxRelays + 1];
        _needS = new double[maxSources + maxRelays];
    }

    /// <summary>Takes on a network, and places each source whose direct link no route can beat.</summary>
    /// <returns>The harvest that those need.</returns>
    public double Begin(Network network, Schedule schedule)
    {
        _network = network;
        _schedule = schedule;
        int options = network.RelayCount + 1, sources = network.SourceCount;
        _options = options;
        _relayNodes = sources - 1;
        _relayHops = sources * options - 1;
        _radio.Limit(network.MaxPowerW);
        _hops.Begin(network);
        Array.Clear(_load, 0, options);
        Array.Clear(_listenJ, 0, options);
        Array.Clear(_relayCostS, 0, options);
        Array.Clear(_needS, 0, sources + options - 1);
        return SettleDirectLinks();
    }

    /// <summary>
    /// Tells whether a source's direct link runs at the top rate, and needs no more than this harvest.
    /// </summary>
    public bool IsQuickWithin(int source, double harvestS) =>
        _hops.NeedS[source * _options] <= harvestS
        && _hops.Setting[source * _options] >> RadioTables.StepBits == _profile.RateBps.Length - 1;

    /// <summary>A bound below what a source's own slot costs on any link.</summary>
    public double LeastCostS(int source)
    {
        RadioTables radio = _radio;
        double slotS = _bits[source] * radio.BitS + radio.OverheadS;
        return radio.GuardS + slotS + _prices[source] * (radio.WakeJ + radio.LeastSendW * slotS);
    }

    /// <summary>A bound below what a source adds to a relay's cost.</summary>
    public double LeastOnwardS(int source, int option)
    {
        RadioTables radio = _radio;
        double slotS = _bits[source] * radio.BitS, price = _prices[_relayNodes + option];
        double energyJ = _profile.ListenW * (slotS + radio.OverheadS + radio.GuardS);
        _schedule.WorkSpent += TrialWork;
        if (_load[option] > 0) return slotS + price * (energyJ + radio.LeastSendW * slotS);
        slotS += radio.OverheadS;
        return radio.GuardS + slotS + price * (energyJ + radio.WakeJ + radio.LeastSendW * slotS);
    }

    /// <summary>The harvest that a source needs for its own hop to an option, or Never if it cannot pay.</summary>
    public double OwnNeedS(int source, int option)
    {
        int link = source * _options + option;
        if (_hops.CostS[link] == 0) FitLink(source, link);
        return _hops.NeedS[link];
    }

    /// <summary>The harvest with a source on an option, plus the cost that it adds there.</summary>
    /// <param name="source">One that is not placed.</param>
    /// <param name="option">The option to try.</param>
    /// <param name="harvestS">The harvest without it.</param>
    /// <param name="limitS">A result that is of no interest, and for which Never will do.</param>
    /// <returns>Never if a hop does not close, or a node cannot pay for it.</returns>
    public double Try(int source, int option, double harvestS, double limitS)
    {
        Hops hops = _hops;
        double[] needS = hops.NeedS;
        int link = source * _options + option;
        _schedule.WorkSpent += TrialWork;
        if (hops.CostS[link] == 0) FitLink(source, link);
        double costS = hops.CostS[link];
        if (needS[link] > harvestS) harvestS = needS[link];
        if (costS + harvestS >= limitS) return Link.Never;
        if (option > 0)
        {
            if (!FitRelay(option, _load[option] + _bits[source], _listenJ[option] + ListenJ(link))) return Link.Never;
            int hop = _relayHops + option;
            costS += hops.CostS[hop] - _relayCostS[option];
            if (needS[hop] > harvestS) harvestS = needS[hop];
        }
        TriedHarvestS = harvestS;
        return harvestS + costS;
    }

    /// <summary>
    /// Places a source on an option. The last trial of that option must be this source's, and a success.
    /// </summary>
    public void Put(int source, int option)
    {
        int link = source * _options + option;
        RelayOf[source] = option;
        _needS[source] = _hops.NeedS[link];
        _schedule.WorkSpent += MoveWork;
        if (option == 0) return;
        _load[option] += _bits[source];
        _listenJ[option] += ListenJ(link);
        KeepRelay(option);
    }

    /// <summary>Places a source on an option if it fits there.</summary>
    public bool TryPut(int source, int option)
    {
        if (Try(source, option, 0, Link.Never) == Link.Never) return false;
        Put(source, option);
        return true;
    }

    /// <summary>Takes a source off its option.</summary>
    public void Take(int source)
    {
        int option = RelayOf[source];
        RelayOf[source] = Schedule.Idle;
        _needS[source] = 0;
        _schedule.WorkSpent += MoveWork;
        if (option == 0) return;
        _load[option] -= _bits[source];
        if (_load[option] == 0)
        {
            _listenJ[option] = _relayCostS[option] = _needS[_relayNodes + option] = 0;
            return;
        }
        _listenJ[option] -= ListenJ(source * _options + option);
        FitRelay(option, _load[option], _listenJ[option]);
        KeepRelay(option);
    }

    /// <summary>Tells whether a placed source, or its relay, needs this harvest or more.</summary>
    public bool Needs(int source, double harvestS) =>
        _needS[source] >= harvestS || (RelayOf[source] > 0 && _needS[_relayNodes + RelayOf[source]] >= harvestS);

    /// <summary>Tells whether a source needs this harvest although its own hop could not be easier.</summary>
    public bool NeedsAtBest(int source, double harvestS) =>
        _needS[source] >= harvestS && _hops.Setting[source * _options + RelayOf[source]] == _radio.EasySetting;

    /// <summary>The longest harvest that any sender needs, or the floor if that is more.</summary>
    public double HarvestS(double floorS)
    {
        double[] needS = _needS;
        _schedule.WorkSpent += Work.Scan * (_relayNodes + _options);
        for (int node = _relayNodes + _options - 1; node >= 0; node--)
        {
            if (needS[node] > floorS) floorS = needS[node];
        }
        return floorS;
    }

    /// <summary>The cost of all senders, without the harvest.</summary>
    public double CostS()
    {
        double sumS = 0;
        for (int option = _options - 1; option > 0; option--) sumS += _relayCostS[option];
        for (int source = _relayNodes; source >= 0; source--)
        {
            if (RelayOf[source] >= 0) sumS += _hops.CostS[source * _options + RelayOf[source]];
        }
        return sumS;
    }

    /// <summary>Overwrites the schedule's assignment, slots, harvest and total.</summary>
    public void Write()
    {
        Schedule schedule = _schedule;
        double[] durationS = schedule.DurationS, powerW = schedule.PowerW, needS = _needS, slotS = _hops.SlotS;
        double[] radiatedW = _radio.RadiatedW;
        int[] relayOf = RelayOf, rateBps = schedule.RateBps, rates = _radio.RateBps, settings = _hops.Setting;
        int sources = _relayNodes + 1, options = _options, senders = 0;
        double harvestS = 0, slotsS = 0;
        Array.Copy(relayOf, 0, schedule.RelayOf, 0, sources);
        for (int node = sources + options - 2; node >= 0; node--)
        {
            int hop = node >= sources ? LoadedHop(node - sources + 1)
                : relayOf[node] < 0 ? -1 : node * options + relayOf[node];
            if (hop < 0)
            {
                durationS[node] = 0;
                powerW[node] = 0;
                rateBps[node] = 0;
                if (node < sources && _network.Bits[node] > 0) schedule.RelayOf[node] = Explain(node);
                continue;
            }
            durationS[node] = slotS[hop];
            slotsS += slotS[hop];
            int setting = settings[hop];
            powerW[node] = radiatedW[setting & RadioTables.StepMask];
            rateBps[node] = rates[setting >> RadioTables.StepBits];
            senders++;
            if (needS[node] > harvestS) harvestS = needS[node];
        }
        // Rounded up, so that the harvest covers the energy in whatever order another program sums it.
        schedule.HarvestS = harvestS * (1 + 1e-11);
        schedule.TotalS =
            senders == 0 ? 0 : schedule.HarvestS + 1e-6 * _profile.WakeUs + senders * _radio.GuardS + slotsS;
    }

    private double SettleDirectLinks()
    {
        Hops hops = _hops;
        int[] bits = _network.Bits, framingBits = _network.FramingBits, settings = hops.Setting, relayOf = RelayOf;
        double[] gains = _network.SourceGain, framedBits = _bits;
        double harvestS = 0, wakeJ = _radio.WakeJ;
        int sources = _relayNodes + 1, options = _options, easy = _radio.EasySetting;
        for (int source = 0, link = 0; source < sources; source++, link += options)
        {
            double framed = (double)bits[source] + framingBits[source];
            framedBits[source] = framed;
            if (bits[source] == 0 || !hops.Fit(link, source, gains[link], framed, wakeJ)
                || (settings[link] != easy && (_prices[source] > 0 || !IsQuickWithin(source, harvestS))))
            {
                relayOf[source] = Schedule.Idle;
                continue;
            }
            double needS = hops.NeedS[link];
            relayOf[source] = 0;
            _needS[source] = needS;
            if (needS > harvestS) harvestS = needS;
        }
        return harvestS;
    }

    private double ListenJ(int link) => _profile.ListenW * (_hops.SlotS[link] + _radio.GuardS);

    private void FitLink(int source, int link)
    {
        _hops.Fit(link, source, _network.SourceGain[link], _bits[source], _radio.WakeJ);
        _schedule.WorkSpent += FitWork;
    }

    private bool FitRelay(int option, double bits, double listenJ)
    {
        _schedule.WorkSpent += FitWork;
        double gain = _network.RelayGain[option - 1];
        return _hops.Fit(_relayHops + option, _relayNodes + option, gain, bits, _radio.WakeJ + listenJ);
    }

    private void KeepRelay(int option)
    {
        _relayCostS[option] = _hops.CostS[_relayHops + option];
        _needS[_relayNodes + option] = _hops.NeedS[_relayHops + option];
    }

    // A relay's hop, fitted for its load again if a trial has come between; -1 if it has no load.
    private int LoadedHop(int option)
    {
        if (_load[option] == 0) return -1;
        int hop = _relayHops + option;
        if (_hops.NeedS[hop] != _needS[_relayNodes + option] || _hops.CostS[hop] != _relayCostS[option])
        {
            FitRelay(option, _load[option], _listenJ[option]);
        }
        return hop;
    }

    // The reason of the route that comes nearest to serving a source.
    private int Explain(int source)
    {
        Network network = _network;
        int reason = Schedule.OutOfRange;
        for (int option = _options - 1; option >= 0 && reason != Schedule.CapacitorTooSmall; option--)
        {
            _schedule.WorkSpent += TrialWork;
            if (!_radio.Reaches(network.SourceGain[source * _options + option])) continue;
            if (option > 0 && !_radio.Reaches(network.RelayGain[option - 1])) continue;
            double lastW = network.HarvestW[option == 0 ? source : _relayNodes + option];
            bool harvest = network.HarvestW[source] >= Terms.FaintW && lastW >= Terms.FaintW;
            reason = harvest ? Schedule.CapacitorTooSmall : Schedule.TooLittlePower;
        }
        return reason;
    }
}
