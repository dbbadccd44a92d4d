using Wpccn.Medium;
using Wpccn.Model;

namespace Wpccn.Emulator;

/// <summary>Puts a network's gains into the medium.</summary>
internal sealed class Channel(CellSetup setup, Cell cell)
{
    /// <summary>
    /// The same network with each gain changed. Nodes count as in <see cref="CellSetup.Nodes"/>; the AP is -1.
    /// </summary>
    public static NetworkSpec Map(NetworkSpec network, Func<double?, int, int, double?> change)
    {
        int sources = network.Sources.Count;
        return network with
        {
            Sources =
            [
                .. network.Sources.Select((source, i) => source with
                {
                    DownlinkDb = change(source.DownlinkDb, -1, i),
                    DirectDb = change(source.DirectDb, i, -1),
                    RelayDb = [.. source.RelayDb.Select((db, j) => change(db, i, sources + j))],
                }),
            ],
            Relays =
            [
                .. network.Relays.Select((relay, j) => relay with
                {
                    DownlinkDb = change(relay.DownlinkDb, -1, sources + j),
                    UplinkDb = change(relay.UplinkDb, sources + j, -1),
                }),
            ],
        };
    }

    /// <summary>Makes it the true channel, and gives it back with each harvester's efficiency at its input.</summary>
    public NetworkSpec Apply(NetworkSpec network)
    {
        cell.Settle();
        int sources = setup.SourceCount;
        foreach (var (i, source) in network.Sources.Index())
        {
            Connect(network, i, source, source.DirectDb);
            for (int j = 0; j < source.RelayDb.Count; j++)
            {
                cell.SetGain(i + 1, sources + j + 1, source.RelayDb[j] ?? Cell.NoLinkDb);
            }
        }
        foreach (var (j, relay) in network.Relays.Index())
        {
            Connect(network, sources + j, relay, relay.UplinkDb);
        }
        return network with
        {
            Sources =
                [.. network.Sources.Select((source, i) => source with { Efficiency = Tabled(i) ?? source.Efficiency })],
            Relays = [.. network.Relays.Select(
                (relay, j) => relay with { Efficiency = Tabled(sources + j) ?? relay.Efficiency })],
        };
    }

    private void Connect(NetworkSpec network, int node, NodeSpec spec, double? uplinkDb)
    {
        double? downlinkDb = spec.DownlinkDb;
        Supply supply = cell.Ports[node + 1].Supply;
        supply.InputDbm = Decibel.ToDbm(network.ApPowerW) + (downlinkDb ?? Cell.NoLinkDb);
        supply.HarvestW =
            (Tabled(node) ?? spec.Efficiency ?? network.Efficiency) * network.ApPowerW * Decibel.ToGain(downlinkDb);
        cell.SetGain(0, node + 1, setup.Profile.FromApDb(downlinkDb, uplinkDb) ?? Cell.NoLinkDb);
        cell.SetGain(node + 1, 0, uplinkDb ?? Cell.NoLinkDb);
    }

    private double? Tabled(int node) =>
        setup.Scenario.HarvesterOf(setup.Nodes[node])?.At(cell.Ports[node + 1].Supply.InputDbm);
}
