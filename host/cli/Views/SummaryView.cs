using Spectre.Console;
using Wpccn.Emulator;
using Wpccn.Firmware;
using Wpccn.Medium;
using static Wpccn.Cli.ScheduleView;

namespace Wpccn.Cli;

/// <summary>Shows a person where a run's bits, time and energy went, and what went wrong.</summary>
internal sealed class SummaryView(Emulation emulation, RunSummary run)
{
    // These are the cell's normal life, or stand elsewhere in the summary.
    private static readonly BlockEvent[] Unremarkable =
        [BlockEvent.NodeJoined, BlockEvent.SourceDeferred, BlockEvent.DutyLimited];

    private readonly CellSetup _setup = emulation.Setup;
    private readonly LogTotals _totals = run.Figures;

    public void Write(IAnsiConsole screen)
    {
        screen.MarkupLine($"\n[bold]Summary of {Counted(run.Blocks, "block")} in {Time(_totals.Seconds)}[/]");
        if (_setup.Scenario.Hardware is not null) screen.Write(EnergyTable());
        var verdicts = Enum.GetValues<Verdict>().Except([Verdict.Sent]);
        var events = Enum.GetValues<BlockEvent>().Except(Unremarkable);
        (string Title, string Text)[] facts =
        [
            ("Delivered", Delivery()),
            ("Readings", Readings()),
            ("Dropped bits", string.Join("\n", Drops())),
            ("Cycle", $"mean {Time(_totals.MeanCycleS)}, worst {Time(_totals.WorstCycleS)}, from block to block"),
            ("Block length", run.TotalS > 0
                ? $"mean {Time(run.TotalS / run.Scheduled)}, worst {Time(run.WorstS)}, for the harvest and the slots"
                : ""),
            ("Steady", _totals.SteadyBlocks > 0 ? Counted(_totals.SteadyBlocks, "block") : ""),
            ("Overhead", $"mean {Time(run.OverheadS / run.Blocks)}"),
            ("Time", TimeShares()),
            ("Transmitter", $"on for {Time(_totals.TransmitterOnS)}, {Share(_totals.TransmitterShare, 1)} of the time"),
            ("Duty limit", _totals.HeldBlocks > 0
                ? $"held back {Counted(_totals.HeldBlocks, "block")}, for {Time(_totals.HeldS)} in all"
                : ""),
            ("Energy", _setup.Scenario.Hardware is null ? IdealEnergy() : ""),
            ("Not served", string.Join("\n", Unserved())),
            ("No beacon", _totals.BlocksWithoutBeacon > 0 ? $"in {Counted(_totals.BlocksWithoutBeacon, "block")}" : ""),
            ("Faults", List(_totals.Faults)),
            ("Slots failed", List(verdicts.Select(why => (Words(why), emulation.CountOf(why, data: true))))),
            ("Events", List(events.Select(what => (Words(what), emulation.CountOf(what))))),
            ("Repeats", emulation.Repeats > 0 ? $"{emulation.Repeats:N0} payloads, after restarts of the AP" : ""),
        ];
        var grid = new Grid().AddColumn(new GridColumn().NoWrap()).AddColumn();
        foreach (var (title, text) in facts.Where(fact => fact.Text.Length > 0))
        {
            grid.AddRow(title, text.EscapeMarkup());
        }
        screen.Write(grid);
    }

    // Rounded down, so that only all of something shows as 100%.
    private static string Share(double part, double whole) =>
        $"{(whole > 0 ? Math.Floor(1e4 * part / whole) / 100 : 0):0.##}%";

    private static string List(IEnumerable<(string What, long Count)> counts) =>
        string.Join(", ", counts.Where(entry => entry.Count > 0).Select(entry => $"{entry.What} {entry.Count:N0}"));

    private static string List(IReadOnlyDictionary<string, long> counts) =>
        List(counts.Select(entry => (entry.Key, entry.Value)));

    private static string Words(Enum name) =>
        string.Concat(name.ToString().Select(c => char.IsUpper(c) ? $" {char.ToLowerInvariant(c)}" : $"{c}")).Trim();

    private string Delivery() =>
        $"{run.DeliveredBits:N0} of {run.OfferedBits:N0} bits ({Share(run.DeliveredBits, run.OfferedBits)}), "
        + $"{Share(run.RelayedBits, run.DeliveredBits)} through relays"
        + (run.QueuedBits > 0 ? $"; {run.QueuedBits:N0} still queued" : "");

    private string Readings() => _totals.LatencyS is not { } latency ? "" :
        $"{_totals.Readings:N0}, {_totals.ReadingsPerS:#,0.###} a second; latency median {Time(latency.Median)}, "
        + $"99% within {Time(latency.P99)}, worst {Time(latency.Worst)}";

    private IEnumerable<string> Drops() => _totals.Nodes.Where(node => node.DroppedBits > 0)
        .Select(node => $"{node.Id}: {List(node.Drops)}").Prepend(List(_totals.Drops));

    private string TimeShares()
    {
        double wholeS = _totals.RestS + run.OverheadS + run.TotalS;
        return (_totals.RestS >= 1e-3 * wholeS ? $"rest {Share(_totals.RestS, wholeS)}, " : "")
            + (run.ChargeS > 0 ? $"charge {Share(run.ChargeS, wholeS)}, " : "")
            + $"control {Share(run.OverheadS - run.ChargeS, wholeS)}, harvest {Share(run.HarvestS, wholeS)}, "
            + $"slots {Share(run.TotalS - run.HarvestS, wholeS)}";
    }

    private IEnumerable<string> Unserved() =>
        from node in _totals.Nodes
        let reasons = node.Unserved.Select(why => $"{why.Key} in {Counted(why.Value, "block")}")
        where reasons.Any()
        select $"{node.Id}: {string.Join(", ", reasons)}";

    private string IdealEnergy()
    {
        Supply[] supplies = [.. emulation.Cell.Ports.Skip(1).Select(port => port.Supply)];
        return $"the nodes harvest {PerBlock(supplies.Sum(supply => supply.HarvestedJ))} a block "
            + $"and send with {PerBlock(supplies.Sum(supply => supply.SpentJ.Sum()))}";

        string PerBlock(double joules) => joules == 0 ? "0 J" : WithPrefix(joules / run.Blocks, "J");
    }

    private Table EnergyTable()
    {
        Table table = RunView.NewTable("µJ a block", ["Harvested", .. Enum.GetNames<EnergyUse>()]);
        for (int node = 0; node < _setup.Nodes.Count; node++)
        {
            Supply supply = emulation.Cell.Ports[node + 1].Supply;
            var energies = supply.SpentJ.Prepend(supply.HarvestedJ).Select(joules => $"{joules / run.Blocks * 1e6:N0}");
            table.AddRow([_setup.IdOf(node), .. energies]);
        }
        return table;
    }
}
