using Wpccn.Model;

namespace Wpccn.Emulator;

/// <summary>Draws the faults that strike a block as a whole.</summary>
internal sealed class BlockFaults
{
    private const double ChangeDb = 3;

    private readonly FaultSpec _faults;
    private readonly SeededRandom _random;
    private readonly (int Node, Outage Spell)[] _outages;
    private readonly int _nodes;

    public BlockFaults(CellSetup setup, SeededRandom random)
    {
        _faults = setup.Scenario.Faults;
        _random = random;
        _nodes = setup.Nodes.Count;
        _outages =
        [
            .. _faults.Outages.Select(
                (spell, i) => (spell.IsOfAp ? -1 : setup.NodeOf(spell.Node, $"faults.outages[{i}].node"), spell)),
        ];
    }

    /// <summary>After which of the block's events the AP restarts; -1 for none.</summary>
    public int ApRestartsAt { get; private set; }

    /// <summary>After which event <see cref="RestartingNode"/> does; -1 for none.</summary>
    public int NodeRestartsAt { get; private set; }

    public int RestartingNode { get; private set; }

    /// <summary>Draws the restarts for a block of about <paramref name="events"/> events.</summary>
    public void BeginBlock(int events)
    {
        ApRestartsAt = _random.Strikes(_faults.ApRestart) ? _random.Next(events) : -1;
        NodeRestartsAt = _random.Strikes(_faults.NodeRestart) ? _random.Next(events) : -1;
        RestartingNode = _random.Next(_nodes);
    }

    public bool RelayDies() => _random.Strikes(_faults.RelayDeath);

    public bool SolveOverruns() => _random.Strikes(_faults.Overrun);

    /// <summary>The channel as it is after the reports, or null if it has not changed.</summary>
    public NetworkSpec? Changed(NetworkSpec network) => _random.Strikes(_faults.ChannelChange)
        ? Channel.Map(network, (db, _, _) => Shift(db, ChangeDb * _random.NextGaussian()))
        : null;

    /// <summary>For how long the AP is switched off before a block; null if it is not.</summary>
    public long? ApOffUsBefore(int block) =>
        (long?)(_outages.Max(outage => outage.Spell.FromBlock == block ? outage.Spell.OffS : null) * 1e6);

    public NetworkSpec WithOutages(NetworkSpec network, int block, Disturbances report)
    {
        foreach (var (node, spell) in _outages)
        {
            if (spell.OffS is not null || block < spell.FromBlock || block - spell.FromBlock >= spell.Blocks) continue;
            report.Count($"blocks in an outage of {spell.Node.ToUpperInvariant()}");
            network =
                Channel.Map(network, (db, from, to) => from == node || to == node ? Shift(db, -spell.FadeDb) : db);
        }
        return network;
    }

    private static double? Shift(double? db, double? byDb) => db + byDb is { } sum ? Decibel.ClampGain(sum) : null;
}
