using System.Text.Json;
using System.Text.Json.Nodes;
using Wpccn.Board;
using Wpccn.Firmware;
using Wpccn.Model;
using Wpccn.Scheduler;

namespace Wpccn.Settings;

/// <summary>Finds why settings that boards accept cannot work, alone or as a cell. No reason quotes a key.</summary>
public static class SettingsReview
{
    // A third of what the smallest cell's plan is allowed, as for the other least times.
    private const int LeastPlanTurns = 950;

    private const string NoCapacitor = "node.capacityUj is 0: a node with no capacitor can pay for no slot";

    /// <summary>The reasons, each after the name of the board or boards that it is about.</summary>
    public static IReadOnlyList<string> Of(IReadOnlyList<(string Name, BoardSettings Settings)> boards) =>
    [
        .. from board in boards from reason in Alone(board.Settings) select $"{board.Name}: {reason}",
        .. from board in boards.Skip(1)
           from reason in Disagreements(boards[0].Settings, board.Settings)
           select $"{boards[0].Name} and {board.Name}: {reason}",
        .. from twins in boards.GroupBy(board => StationOf(board.Settings))
           where twins.Count() > 1
           select $"{string.Join(" and ", twins.Select(board => board.Name))}: each is {twins.Key}",
        .. from ap in boards.Where(board => board.Settings.Role == Role.AccessPoint).Take(1)
           from node in boards.Where(board => board.Settings.Role != Role.AccessPoint)
           from reason in InCellOf(ap.Settings, node.Settings)
           select $"{ap.Name} and {node.Name}: {reason}",
    ];

    private static string StationOf(BoardSettings board) => board.Role == Role.AccessPoint
        ? "the AP"
        : $"{board.Role.ToString().ToLowerInvariant()} number {board.Node.Number}";

    private static bool IsOnAir(BoardSettings board) => BoardDescriptor.Of(board.Radio).Sx1262 is not null;

    private static IEnumerable<string> Alone(BoardSettings board)
    {
        if (!IsOnAir(board)) yield break;
        if (Sx1262Rules.Check(board) is { } refusal) yield return refusal;
        foreach (string reason in TooQuick(board)) yield return reason;
        if (board.GatewayAddress is [127, ..])
        {
            yield return "gateway.address is the board's own loopback; give the gateway's address on the Wi-Fi network";
        }
        if (board.Role == Role.AccessPoint)
        {
            foreach (string reason in NoRoomForASlot(board.AccessPoint)) yield return reason;
            yield break;
        }
        if (board.Node.CapacityUj == 0) yield return NoCapacitor;
        if (board.Node.HarvesterEfficiency.Max() == 0) yield return "node: its harvester gives nothing at any input";
    }

    // Settings that state no turn are given the benefit of the quickest board.
    private static IEnumerable<string> TooQuick(BoardSettings board)
    {
        double turnUs = board.TurnNs > 0 ? board.TurnNs / 1e3 : ImageCosts.QuickestTurnUs;
        (int leadUs, int wakeUs) = (BoardTimings.LeastLeadUs(turnUs), BoardTimings.LeastWakeUs(turnUs));
        List<(string Key, int Us, int LeastUs)> times =
        [
            ("air.leadUs", board.Air.LeadUs, leadUs),
            ("air.wakeUs", board.Air.WakeUs, wakeUs),
            ("air.jitterUs", board.Air.JitterUs, BoardTimings.LeastJitterUs(turnUs)),
        ];
        times.AddRange(board.Role == Role.AccessPoint
            ? [("accessPoint.solveWindowUs", board.AccessPoint.SolveWindowUs, (int)(turnUs * LeastPlanTurns))]
            : [("node.leadUs", board.Node.LeadUs, leadUs), ("node.wakeUs", board.Node.WakeUs, wakeUs)]);
        return times.Where(time => time.Us != SettingsWalk.None && time.Us < time.LeastUs).Select(time =>
            $"{time.Key} is {time.Us}, and an ESP32 that takes {turnUs} us a turn needs at least {time.LeastUs}");
    }

    private static IEnumerable<string> Disagreements(BoardSettings one, BoardSettings other)
    {
        (JsonObject first, JsonObject second) = (AirOf(one), AirOf(other));
        foreach (string key in first.Concat(second).Select(field => field.Key).Distinct())
        {
            if (JsonNode.DeepEquals(first[key], second[key])) continue;
            yield return key == "key"
                ? "they disagree on air.key, so each ignores the other's frames"
                : $"they disagree on air.{key}: {first[key] ?? "the default"} and {second[key] ?? "the default"}";
        }
        if (one.FrequencyHz != other.FrequencyHz)
        {
            yield return $"they disagree on frequencyHz: {one.FrequencyHz} and {other.FrequencyHz}";
        }
        if (one.Radio == RadioKind.Rig != (other.Radio == RadioKind.Rig))
        {
            yield return "an AP whose radio is the rig hears no real node";
        }
    }

    private static IEnumerable<string> InCellOf(BoardSettings ap, BoardSettings node)
    {
        (string key, int room) = node.Role == Role.Relay
            ? ("maxRelays", ap.AccessPoint.MaxRelays)
            : ("maxSources", ap.AccessPoint.MaxSources);
        if (node.Node.Number > room) yield return $"accessPoint.{key} is {room}: no room for {StationOf(node)}";
        if (ap.AccessPoint.Hardware is not { } radio) yield break;
        int capacityUj = node.Node.CapacityUj, leastUj = (int)(ShortestSlotUs(radio) * radio.SendW.Min());
        if (capacityUj == 0 && !IsOnAir(node)) yield return NoCapacitor;
        if (capacityUj > 0 && capacityUj < leastUj)
        {
            yield return $"node.capacityUj is {capacityUj}, and the cheapest slot takes {leastUj}";
        }
    }

    private static IEnumerable<string> NoRoomForASlot(AccessPointSettings ap)
    {
        if (ap.Hardware is not { } radio || ap.LongestBlockUs >= ShortestSlotUs(radio)) yield break;
        yield return $"accessPoint.longestBlockUs is {ap.LongestBlockUs}, and one slot takes {ShortestSlotUs(radio)}";
    }

    // One byte of data at the fastest rate.
    private static int ShortestSlotUs(HardwareProfile radio) =>
        (int)(8e6 * (radio.PacketOverheadBytes + 1) / radio.RateBps[^1]);

    private static JsonObject AirOf(BoardSettings board) =>
        JsonSerializer.SerializeToNode(SettingsFile.From(board).Air, JsonFile.Options)!.AsObject();
}
