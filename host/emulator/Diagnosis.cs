using Wpccn.Medium;
using Wpccn.Model;

namespace Wpccn.Emulator;

/// <summary>
/// Says why a source had no slot, and who was short. The AP cannot know why it missed a report, but the emulator can.
/// </summary>
internal sealed class Diagnosis(CellSetup setup, Cell cell)
{
    private const string OutOfRange = ScheduleSpec.OutOfRange, ReportLost = "report lost";

    private readonly CellProfile _profile = setup.Profile;
    private readonly Facts[] _facts = new Facts[cell.Ports.Length];
    private readonly bool[] _lackedRoom = new bool[setup.Nodes.Count];
    private int _sender;

    /// <summary>What befell a station in this block.</summary>
    [Flags]
    private enum Facts
    {
        NeedsSlot = 1,
        Sent = 2,
        Collided = 4,
        ReachedARelay = 8,
        HeardAp = 16,
        BrownedOut = 32,
    }

    public void BeginBlock() => Array.Clear(_facts);

    /// <summary>Notes who has something to ask for as the block opens. A later reading waits for the next.</summary>
    public void NoteNeeds(Ledger ledger)
    {
        for (int source = 0; source < setup.SourceCount; source++)
        {
            if (setup.DemandOf(source) > 0 && ledger.NeedsSlot(source)) _facts[source + 1] |= Facts.NeedsSlot;
        }
    }

    public void See(Port sender, Verdict verdict) =>
        _facts[_sender = sender.Index] |= verdict == Verdict.Overlap ? Facts.Collided : Facts.Sent;

    /// <summary>The frame last seen has reached a radio that listens, though a fault may yet take it.</summary>
    public void Reached(Port receiver)
    {
        if (receiver.Index >= _facts.Length) return;
        if (receiver.Index > setup.SourceCount) _facts[_sender] |= Facts.ReachedARelay;
        if (_sender == 0) _facts[receiver.Index] |= Facts.HeardAp;
    }

    public void BrownedOut(Port port)
    {
        _facts[port.Index] |= Facts.BrownedOut;
        _lackedRoom[port.Index - 1] = _profile.WhyEmpty(port.Supply) == ScheduleSpec.CapacitorTooSmall;
    }

    /// <summary>The value of <see cref="BlockRecord.Unserved"/>.</summary>
    public Dictionary<string, string>? Unserved(BlockRecord block)
    {
        Dictionary<string, string>? reasons = null;
        RelayShortage? shortage = block.Input is null ? null : new RelayShortage(block.Input);
        for (int source = 0; source < block.Schedule?.RelayOf.Count; source++)
        {
            if (!Has(source, Facts.NeedsSlot) || block.Schedule.RelayOf[source] is not null) continue;
            var (node, reason) = WhoIsShort(block, source, shortage);
            (reasons ??= [])[setup.IdOf(source)] = node == source ? reason : $"{setup.IdOf(node)} has {reason}";
            reasons.TryAdd(setup.IdOf(node), reason);
        }
        return reasons;
    }

    /// <summary>The gains of the hops on each of a source's options.</summary>
    private static IEnumerable<double?[]> Routes(NetworkSpec network, int source) =>
        network.Sources[source].RelayDb.Zip(network.Relays, (db, relay) => new[] { db, relay.UplinkDb })
            .Prepend([network.Sources[source].DirectDb]);

    private bool Has(int node, Facts fact) => (_facts[node + 1] & fact) != 0;

    /// <summary>The source itself or one of its relays, and what that node lacks.</summary>
    private (int Node, string Reason) WhoIsShort(BlockRecord block, int source, RelayShortage? shortage)
    {
        string id = setup.IdOf(source);
        string? apReason = block.Schedule!.Unserved?.GetValueOrDefault(id);
        if (apReason is not (null or OutOfRange))
        {
            return shortage?.Behind(source, id, apReason) is not { } relay ? (source, apReason)
                : (setup.SourceCount + relay, apReason == "deferred" ? ScheduleSpec.TooLittlePower : apReason);
        }
        if (WhyEmpty(source) is { } lack) return (source, lack);

        // Those who have yet to join share one slot, and may well collide in it.
        bool isJoining = source >= block.Input?.Network.Sources.Count;
        if (!isJoining && Has(source, Facts.Collided)) return (source, "report collided");

        SourceSpec links = block.Network.Sources[source];
        bool[] carries = [.. Routes(block.Network, source).Select(route => route.All(_profile.CarriesReport))];
        bool hearsAp = _profile.HearsAp(_profile.FromApDb(links.DownlinkDb, links.DirectDb));
        if (!hearsAp || !carries.Contains(true)) return (source, OutOfRange);
        if (isJoining) return (source, "not joined");
        if ((apReason is not null || !carries[0]) && RelayThatFailed(source, carries) is { } failed) return failed;
        if (apReason is null && block.IsSteady) return (source, "awaiting a full block");
        return (source, apReason is null || MissedALink(block, source, carries) ? ReportLost : OutOfRange);
    }

    /// <summary>A relay of the source's, if none of them had the energy to pass its report on.</summary>
    private (int Node, string Reason)? RelayThatFailed(int source, bool[] carries)
    {
        bool wasIgnored = Has(source, Facts.Sent) && !Has(source, Facts.ReachedARelay);
        (int Node, string Reason)? failed = null;
        for (int relay = 0, node = setup.SourceCount; relay < setup.RelayCount; relay++, node++)
        {
            if (!carries[relay + 1]) continue;

            // A relay that reports in a block and does not listen to a source is saving its energy.
            string? reason = WhyEmpty(node)
                ?? (wasIgnored && Has(node, Facts.Sent) ? _profile.WhyEmpty(cell.Ports[node + 1].Supply) : null);
            if (reason is null) return null;
            failed ??= (node, reason);
        }
        return failed;
    }

    /// <summary>Why a node ran empty, has yet to start, or slept through the block; null if it took part.</summary>
    private string? WhyEmpty(int node)
    {
        Port port = cell.Ports[node + 1];
        Supply supply = port.Supply;
        bool isOff = port.Station is null;
        if (Has(node, Facts.BrownedOut) || (isOff && _lackedRoom[node])) return _profile.WhyEmpty(supply);
        bool sleptLow = _profile.StartsEmpty && !Has(node, Facts.HeardAp) && supply.StoredJ < supply.CapacityJ / 2;
        return isOff || sleptLow ? ScheduleSpec.TooLittlePower : null;
    }

    /// <summary>Whether some route would have carried the reports, and the AP did not learn of it.</summary>
    private static bool MissedALink(BlockRecord block, int source, bool[] carries) => block.Input is { } input
        && carries.Zip(Routes(input.Network, source)).Any(route => route.First && route.Second.Contains(null));
}
