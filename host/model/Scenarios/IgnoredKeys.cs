using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Wpccn.Model;

/// <summary>What a scenario is used for, which decides the keys that count.</summary>
internal enum ScenarioUse
{
    Run,
    Trace,
    Study,
}

/// <summary>Names the keys of a file that differ from their defaults and yet have no effect.</summary>
internal static class IgnoredKeys
{
    private const int ListedKeys = 6;
    private const string Node = @"(sources|relays)\[\d+\]\.";

    /// <summary>One notice for each cause.</summary>
    public static IEnumerable<string> Of(Scenario scenario, ScenarioUse use)
    {
        bool isReal = scenario.Hardware is not null, hasLayout = scenario.Sources is null || scenario.Relays is null;

        // A key goes under the first rule that applies and that matches the start of its path.
        (bool Applies, string Keys, string Cause)[] rules =
        [
            (use == ScenarioUse.Study, $@"blocks|boards|algorithm|faults|protocol\.(?!marginDb)|({Node})?periodS",
                "a study runs no firmware"),
            (use == ScenarioUse.Study, $@"channel\.coherenceS|({Node})?storeJ", "each network is a block alone"),
            (use == ScenarioUse.Trace,
                $@"layout|channel\.(?!reportErrorDb)|powerTransmitter|noiseDbmPerHz|{Node}obstructionDb",
                "the trace gives the nodes and their gains, and --noise-dbm-per-hz the noise"),
            (!isReal, $"{Node}(circuitW|capacityJ|rssi)", "only the hardware profile has such parts"),
            (!isReal, @"protocol\.steady", "an ideal node's reports cost it nothing, so every block is a full one"),
            (scenario.Protocol.MaxDuty == 1, @"protocol\.dutyWindowS", "protocol.maxDuty sets no limit"),
            (isReal, "efficiency|harvester", "the hardware profile takes hardware.harvester, or a node's own"),
            (isReal, "bandwidthHz|noiseDbmPerHz", "the hardware profile takes the radio's rates and sensitivities"),
            (isReal, $"({Node})?storeJ", "the hardware profile takes capacityJ"),
            (scenario.Boards is { Nodes: not BoardKind.BatteryFree }, @"hardware\.(min|max)ChargeS",
                "nodes on boards have their own supply, and need no charge"),
            (scenario.Harvester is not null, "efficiency", "harvester replaces it"),
            (true, @"relays\[\d+\]\.(bits|periodS)", "a relay has no data of its own"),
            (scenario.Channel.Fading != Fading.Rician, @"channel\.ricianKDb", "channel.fading is not rician"),
            (!hasLayout, "layout", "the nodes are listed"),
            (scenario.Sources is not null, @"layout\.(sources|inner|outer)", "the sources are listed"),
            (scenario.Relays is not null, @"layout\.relay", "the relays are listed"),
        ];
        return Changed(Tree(scenario), Tree(new Scenario()), "")
            .Select(key => (key, rules.FirstOrDefault(r => r.Applies && Regex.IsMatch(key, $"^({r.Keys})")).Cause))
            .Concat(Outranked("sources", scenario.Sources?.Select(node => (node.Efficiency, node.Harvester))))
            .Concat(Outranked("relays", scenario.Relays?.Select(node => (node.Efficiency, node.Harvester))))
            .Describe();
    }

    /// <inheritdoc cref="Of(Scenario, ScenarioUse)"/>
    public static IEnumerable<string> Of(NetworkSpec network) =>
        Outranked("sources", network.Sources.Select(node => (node.Efficiency, node.Harvester)))
            .Concat(Outranked("relays", network.Relays.Select(node => (node.Efficiency, node.Harvester))))
            .Concat(network is { Hardware: not null, Harvester: not null }
                ? [("harvester", "the hardware profile takes hardware.harvester, or a node's own")]
                : [])
            .Describe();

    private static IEnumerable<(string Key, string Cause)> Outranked(
        string list, IEnumerable<(double? Efficiency, HarvesterSpec? Harvester)>? nodes) =>
        from node in (nodes ?? []).Index()
        where node.Item is { Efficiency: not null, Harvester: not null }
        select ($"{list}[{node.Index}].harvester", "the node's own efficiency comes first");

    private static IEnumerable<string> Describe(this IEnumerable<(string Key, string Cause)> keys) =>
        from entry in keys
        where entry.Cause is not null
        group entry.Key by entry.Cause into same
        let more = same.Count() - ListedKeys
        select $"{string.Join(", ", same.Take(ListedKeys))}{(more > 0 ? $" and {more} more" : "")} "
            + $"{(same.Count() > 1 ? "have" : "has")} no effect: {same.Key}";

    private static JsonNode Tree<T>(T value) => JsonSerializer.SerializeToNode(value, JsonFile.Options)!;

    private static IEnumerable<string> Changed(JsonNode? given, JsonNode? usual, string path) => (given, usual) switch
    {
        (JsonObject fields, JsonObject defaults) =>
            fields.SelectMany(field => Changed(field.Value, defaults[field.Key], JsonText.Join(path, field.Key))),
        (JsonArray nodes, _) when path is "sources" or "relays" =>
            nodes.SelectMany((node, i) => Changed(node, Tree(new ScenarioNode { XM = 0, YM = 0 }), $"{path}[{i}]")),
        _ => JsonNode.DeepEquals(given, usual) ? [] : [path],
    };
}
