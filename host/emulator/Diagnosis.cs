using Wpccn.Medium;
using Wpccn.Model;

namespace Wpccn.Emulator;

/// <summary>Says why a source had no slot. The AP cannot know why it missed a report, but the emulator can.</summary>
internal static class Diagnosis
{
    private const string OutOfRange = ScheduleSpec.OutOfRange, ReportLost = "report lost";

    public static string WhyUnserved(Emulation emulation, BlockRecord block, int source)
    {
        CellProfile profile = emulation.Setup.Profile;
        if (block.Schedule?.Unserved?.GetValueOrDefault(emulation.Setup.IdOf(source)) is { } reason)
        {
            return reason == OutOfRange && MissedALink(block, source, profile) ? ReportLost : reason;
        }
        Port port = emulation.Cell.Ports[source + 1];
        if (emulation.LacksEnergy(port) && profile.WhyEmpty(port.Supply) is { } lack) return lack;
        SourceSpec links = block.Network.Sources[source];
        bool hearsAp = profile.HearsAp(profile.FromApDb(links.DownlinkDb, links.DirectDb));
        if (!hearsAp || !Routes(block.Network, source).Any(route => route.All(profile.CarriesReport)))
        {
            return OutOfRange;
        }
        return source >= block.Input?.Network.Sources.Count ? "not joined" : ReportLost;
    }

    /// <summary>Whether some route would have carried the reports, and the AP did not learn of it.</summary>
    private static bool MissedALink(BlockRecord block, int source, CellProfile profile) =>
        block.Input is { } input && Routes(block.Network, source).Zip(Routes(input.Network, source))
            .Any(route => route.First.All(profile.CarriesReport) && route.Second.Contains(null));

    /// <summary>The gains of the hops on each of a source's options.</summary>
    private static IEnumerable<double?[]> Routes(NetworkSpec network, int source) =>
        network.Sources[source].RelayDb.Zip(network.Relays, (db, relay) => new[] { db, relay.UplinkDb })
            .Prepend([network.Sources[source].DirectDb]);
}
