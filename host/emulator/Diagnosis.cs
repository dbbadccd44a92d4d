using Wpccn.Medium;
using Wpccn.Model;

namespace Wpccn.Emulator;

/// <summary>Says why a source had no slot. The AP cannot know why it missed a report, but the emulator can.</summary>
internal sealed class Diagnosis(CellSetup setup, Cell cell)
{
    private const string OutOfRange = ScheduleSpec.OutOfRange, ReportLost = "report lost";

    private readonly HashSet<Port> _brownedOut = [], _collided = [];
    private readonly bool[] _needsSlot = new bool[setup.SourceCount];

    public void BeginBlock()
    {
        _brownedOut.Clear();
        _collided.Clear();
    }

    public void See(Port sender, Verdict verdict)
    {
        if (verdict == Verdict.Overlap) _collided.Add(sender);
    }

    public void BrownedOut(Port port) => _brownedOut.Add(port);

    /// <summary>Notes who has something to ask for as the block opens. A later reading waits for the next.</summary>
    public void NoteNeeds(Ledger ledger)
    {
        for (int source = 0; source < _needsSlot.Length; source++)
        {
            _needsSlot[source] = setup.DemandOf(source) > 0 && ledger.NeedsSlot(source);
        }
    }

    /// <summary>The value of <see cref="BlockRecord.Unserved"/>.</summary>
    public Dictionary<string, string>? Unserved(BlockRecord block)
    {
        Dictionary<string, string>? reasons = null;
        for (int source = 0; source < block.Schedule?.RelayOf.Count; source++)
        {
            if (!_needsSlot[source] || block.Schedule.RelayOf[source] is not null) continue;
            (reasons ??= [])[setup.IdOf(source)] = WhyUnserved(block, source);
        }
        return reasons;
    }

    /// <summary>Whether a node ran empty in this block, or is still off.</summary>
    private bool LacksEnergy(Port port) => port.Station is null || _brownedOut.Contains(port);

    private string WhyUnserved(BlockRecord block, int source)
    {
        CellProfile profile = setup.Profile;
        if (block.Schedule?.Unserved?.GetValueOrDefault(setup.IdOf(source)) is { } reason)
        {
            return reason == OutOfRange && MissedALink(block, source, profile) ? ReportLost : reason;
        }
        Port port = cell.Ports[source + 1];
        if (LacksEnergy(port) && profile.WhyEmpty(port.Supply) is { } lack) return lack;
        if (_collided.Contains(port)) return "report collided";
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
