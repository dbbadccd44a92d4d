using System;
using Wpccn.Scheduler;

namespace Wpccn.Firmware;

/// <summary>
/// Turns a block's reports into its plan: converts, solves, rounds, and defers until the block is short enough.
/// </summary>
internal sealed class BlockPlanner
{
    /// <summary>
    /// In <see cref="Schedule.RelayOf"/> after planning: the source would have made the block too long.
    /// </summary>
    public const int Deferred = -100;

    public readonly Schedule Schedule;
    public readonly Rounding Rounding;

    /// <summary>The plan's form on air, which a steady block's slots must follow.</summary>
    public readonly BeaconFrame Beacon;

    private readonly BlockInput _input;
    private readonly IScheduler _scheduler;
    private readonly Network _network;
    private readonly Deferral _deferral;
    private readonly GainTable _table = new();
    private bool _wasValid;

    public BlockPlanner(BlockInput input, IScheduler scheduler, BlockTiming timing)
    {
        AccessPointSettings settings = input.Settings;
        _input = input;
        _scheduler = scheduler;
        _network = new Network(settings.MaxSources, settings.MaxRelays)
        {
            BandwidthHz = settings.BandwidthHz,
            NoiseW =
                settings.BandwidthHz * CentiDb.ToRatio(settings.NoiseCentiDbmPerHz - CentiDb.OneWatt) * CentiDb.Above,
            MaxPowerW = CentiDb.ToRatio(settings.MaxPowerCentiDbm - CentiDb.OneWatt) * CentiDb.Above,
        };
        Schedule = new Schedule(settings.MaxSources, settings.MaxRelays);
        Beacon = new BeaconFrame(input.Air, settings.MaxSources + settings.MaxRelays);
        Rounding = new Rounding(input, _network, Schedule, timing, Beacon);
        _deferral = new Deferral(input, _network, Schedule);
    }

    /// <summary>Fills the slots and times of <paramref name="plan"/>, and says how the last solve ended.</summary>
    public SolveStatus Plan(BlockPlan plan)
    {
        LoadNetwork();
        plan.IsSteady = _input.IsSteady;
        int budget = _input.Budget;
        SolveStatus status = _scheduler.Solve(_network, budget, Schedule);
        _wasValid = status != SolveStatus.InvalidNetwork;
        if (_wasValid && Rounding.TryRound(plan)) return status;

        // Every round defers a source, and only one round gives any back.
        _deferral.Begin();
        for (int round = 0; round <= 2 * _input.SourceCount && status != SolveStatus.InvalidNetwork; round++)
        {
            if (budget != int.MaxValue) budget = Schedule.WorkSpent < budget ? budget - Schedule.WorkSpent : 0;
            _deferral.DeferCostliest(hurry: budget == 0);
            status = _scheduler.Solve(_network, budget, Schedule);
            if (status == SolveStatus.InvalidNetwork || !Rounding.TryRound(plan)) continue;
            _deferral.Mark(all: false);
            return status;
        }
        plan.SlotCount = plan.HarvestUs = plan.TotalUs = plan.GuardUs = 0;
        _deferral.Mark(all: true);
        return status;
    }

    /// <summary>Converts the reports to linear gains, each on the low side.</summary>
    public void LoadNetwork()
    {
        BlockInput input = _input;
        Network network = _network;
        int sources = network.SourceCount = input.SourceCount;
        int relays = network.RelayCount = input.RelayCount;
        Array.Copy(input.Bits, 0, network.Bits, 0, sources);
        _table.Convert(input.GainCentiDb, input.Bits.Length, relays, network.RelayGain, 0, 1);

        // A steady block's news are gains from the table, and requests and stores that their frames' forms bound.
        bool follows = input.IsSteady && _wasValid;
        network.IsKnownValid = follows;
        if (follows) LoadUsedLinks(sources, relays + 1);
        else LoadAllLinks(sources, relays);
        if (input.KeepsEnergy) LoadEnergy(sources, relays);
        input.Profile.Load(input, network, follows);
    }

    private void LoadAllLinks(int sources, int relays)
    {
        LoadSupplies(0, 0, sources);
        LoadSupplies(_input.Bits.Length, sources, relays);
        for (int option = 0; option <= relays; option++)
        {
            int row = option == 0 ? 0 : _input.RowOf(option - 1);
            _table.Convert(_input.GainCentiDb, row, sources, _network.SourceGain, option, relays + 1);
        }
    }

    /// <summary>Of the sources' links, a steady block has news only of those that the last block used.</summary>
    private void LoadUsedLinks(int sources, int options)
    {
        int[] relayOf = Schedule.RelayOf;
        short[] gainsCentiDb = _input.GainCentiDb;
        double[] gains = _network.SourceGain;
        for (int i = 0; i < sources; i++)
        {
            int option = relayOf[i];
            if (option < 0) continue;
            gains[i * options + option] = _table.Of(gainsCentiDb[option == 0 ? i : _input.RowOf(option - 1) + i]);
        }
    }

    private void LoadEnergy(int sources, int relays)
    {
        BlockInput input = _input;

        // The relays follow the sources without a gap if every source is there.
        bool hasGap = sources < input.Bits.Length;
        LoadStores(0, 0, hasGap ? sources : sources + relays);
        if (hasGap) LoadStores(input.Bits.Length, sources, relays);

        // Topping up must leave the block room for its slots.
        int longestUs = input.Settings.LongestBlockUs;
        longestUs -= longestUs / 8;
        if (input.LongestHarvestUs < longestUs) longestUs = input.LongestHarvestUs;
        longestUs -= input.ChargeUs + 2;
        _network.LongestHarvestS = longestUs > 0 ? longestUs * 1e-6 : 1e-12;
    }

    private void LoadStores(int from, int to, int count)
    {
        if (count == 0) return;
        Array.Copy(_input.StoredJ, from, _network.StoredJ, to, count);
        Array.Copy(_input.StoreJ, from, _network.StoreJ, to, count);
        Array.Copy(_input.MeanHarvestW, from, _network.MeanHarvestW, to, count);
    }

    private void LoadSupplies(int from, int to, int count)
    {
        BlockInput input = _input;
        double[] harvestW = _network.HarvestW;
        double stepW = input.Air.ApPowerW / ReportFrame.FullEfficiency;
        _table.Convert(input.DownlinkCentiDb, from, count, harvestW, to, 1);
        for (count += to; to < count; to++) harvestW[to] = harvestW[to] * input.Efficiency[from++] * stepW;
    }
}
