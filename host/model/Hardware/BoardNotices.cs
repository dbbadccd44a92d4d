using Wpccn.Hal;

namespace Wpccn.Model;

/// <summary>Names what a scenario asks of its boards that they cannot do.</summary>
internal static class BoardNotices
{
    /// <summary>Nothing for a scenario without boards.</summary>
    public static IEnumerable<string> Of(Scenario scenario) => scenario.Boards is { } boards
        ? [.. ShortTimes(scenario, boards), .. boards.Nodes == BoardKind.BatteryFree ? [] : Imitation(scenario)]
        : [];

    // A given time may use up the margin, but no more.
    private static IEnumerable<string> ShortTimes(Scenario scenario, BoardsSpec boards)
    {
        (HardwareSpec hardware, ProtocolSpec protocol) = (scenario.Hardware!, scenario.Protocol);
        double frameTurns = ImageCosts.Frame + RadioFrame.MaxLength * ImageCosts.Byte(protocol.Key is not null);
        int planTurns = ImageCosts.Plan(scenario.SourceCount, scenario.RelayCount);
        (string Key, double? GivenUs, double Turns)[] times =
        [
            ("hardware.leadUs", hardware.GivenLeadUs, frameTurns),
            ("hardware.jitterUs", hardware.GivenJitterUs, ImageCosts.Jitter(boards.Nodes)),
            ("protocol.solveWindowS", 1e6 * protocol.GivenSolveWindowS, planTurns),
        ];
        return
            from time in times
            let neededUs = time.Turns * boards.TurnUs
            where time.GivenUs < neededUs
            select $"{time.Key} allows {time.GivenUs / 1e3:0.###} ms, and these boards may take {neededUs / 1e3:0.#}, "
                + "so frames may be late; leave it out to have it derived";
    }

    private static IEnumerable<string> Imitation(Scenario scenario)
    {
        IEnumerable<ScenarioNode> nodes = (scenario.Sources ?? []).Concat(scenario.Relays ?? []);
        if (scenario.PowerTransmitter is not null || nodes.Any(node => node.ObstructionDb > 0))
        {
            yield return "nodes on boards reckon their harvest from the strength of the AP's frames, so "
                + "powerTransmitter adds nothing to it, and obstructionDb cuts it";
        }
        if (scenario.Algorithm == "bank")
        {
            yield return "nodes on boards always report a full capacitor, so bank harvests little or nothing; "
                + "only batteryFree nodes show its pulses";
        }
    }
}
