namespace Wpccn.Model;

/// <summary>Notes the nodes that get more power than their harvester's table covers. Any thread may use it.</summary>
internal sealed class CurveWatch
{
    // Measurements are seldom closer together than this, so a smaller step past the last one is no news.
    private const double ToleranceDb = 1;

    // The built-in curve's last two points are this far apart, and a user who gave no curve has none to extend.
    private const double BuiltInToleranceDb = 5;

    private readonly SortedDictionary<string, Excess> _byCurve = new(StringComparer.Ordinal);

    /// <summary>One notice for each curve, with the node that went furthest past its end.</summary>
    public IEnumerable<string> Notices => _byCurve.Select(entry =>
        $"{entry.Value.Node} gets up to {entry.Value.InputDbm:f1} dBm, but the curve {entry.Key} ends at "
        + $"{entry.Value.Curve.InputDbm[^1]} dBm; its last efficiency, {entry.Value.Curve.Efficiency[^1]}, is used");

    /// <summary>Looks at a network that names its own harvesters.</summary>
    public void See(NetworkSpec network) => See(network, network.Hardware, (_, node) =>
        (network.HarvesterOf(node), node.Harvester is not null));

    /// <summary>Looks at one of a scenario's networks.</summary>
    public void See(NetworkSpec network, Scenario scenario) => See(network, scenario.Hardware, (n, _) =>
    {
        int sources = network.Sources.Count;
        ScenarioNode? node =
            n < sources ? scenario.Sources?.ElementAtOrDefault(n) : scenario.Relays?.ElementAtOrDefault(n - sources);
        return (scenario.HarvesterOf(node), node?.Harvester is not null);
    });

    private void See(
        NetworkSpec network, HardwareSpec? hardware, Func<int, NodeSpec, (HarvesterSpec? Curve, bool IsOwn)> curveOf)
    {
        int sources = network.Sources.Count;
        foreach (var (n, node) in network.Sources.Concat<NodeSpec>(network.Relays).Index())
        {
            if (curveOf(n, node) is not ({ InputDbm: [.., var topDbm] } curve, var isOwn)) continue;
            if (Decibel.ToDbm(network.ApPowerW) + node.DownlinkDb is not { } inputDbm) continue;
            bool isBuiltIn = ReferenceEquals(curve, HarvesterSpec.P2110B);
            if (inputDbm <= topDbm + (isBuiltIn ? BuiltInToleranceDb : ToleranceDb)) continue;
            var (id, path) =
                n < sources ? ($"S{n + 1}", $"sources[{n}].") : ($"R{n - sources + 1}", $"relays[{n - sources}].");
            string key = $"{(isOwn ? path : hardware is null ? "" : "hardware.")}harvester";
            lock (_byCurve)
            {
                if (_byCurve.GetValueOrDefault(key)?.InputDbm >= inputDbm) continue;
                _byCurve[key] = new Excess(id, inputDbm, curve);
            }
        }
    }

    private sealed record Excess(string Node, double InputDbm, HarvesterSpec Curve);
}
