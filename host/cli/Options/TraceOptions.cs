using System.CommandLine;
using Wpccn.Model;

namespace Wpccn.Cli;

/// <summary>The options that play a measured channel.</summary>
internal sealed class TraceOptions
{
    private readonly Option<string> _path = new("--trace")
    {
        Description = "Play a measured channel from a K7 file, gzipped or not, spread evenly over the blocks.",
        HelpName = "FILE",
    };

    private readonly Option<string> _ap =
        new("--ap") { Description = "The trace's node that is the AP.", HelpName = "ID" };

    private readonly Option<string> _relays = new("--relay-ids")
    {
        Description = "The trace's nodes that are relays, if any.",
        HelpName = "A,B",
    };

    private readonly Option<string> _sources = new("--source-ids")
    {
        Description = "The trace's nodes that are sources.",
        HelpName = "C,D,E",
    };

    private readonly Option<int?> _channel = new("--channel")
    {
        Description = "The trace's channel; by default the first in its header.",
        HelpName = "N",
    };

    private readonly Option<double?> _noise = new("--noise-dbm-per-hz")
    {
        Description = $"The noise density; with a trace, {TracedCell.DefaultNoiseDbmPerHz} by default.",
        HelpName = "X",
    };

    private readonly Option<double?> _transmit = new("--transmit-dbm")
    {
        Description = "The power at which the trace's nodes sent; by default its header's txpower, or 0.",
        HelpName = "X",
    };

    private readonly Option<bool> _usePdr =
        new("--use-pdr") { Description = "Lose frames on each of the trace's links at its measured rate." };

    private readonly Option<bool> _reciprocal =
        new("--reciprocal") { Description = "Use a link that the trace has in one direction only in both." };

    public TraceOptions(Command command)
    {
        foreach (Option option in (Option[])[_path, .. NeedingATrace, _noise]) command.Add(option);
    }

    private Option[] NeedingATrace => [_ap, _relays, _sources, _channel, _transmit, _usePdr, _reciprocal];

    public string? PathIn(ParseResult parsed) => parsed.GetValue(_path);

    /// <summary>
    /// The scenario with the trace's nodes and noise, each block's channel, and the links' loss in the latest of them.
    /// </summary>
    public (Scenario Scenario, Func<int, NetworkSpec>? Channel, Func<int, int, double>? Loss) Apply(
        ParseResult parsed, Scenario scenario, Terminal terminal)
    {
        double? noise = parsed.InRange(_noise, -250, 0);
        if (PathIn(parsed) is not { } path)
        {
            Option? stray = Array.Find(NeedingATrace, option => parsed.GetResult(option) is { Implicit: false });
            return stray is null
                ? (scenario with { NoiseDbmPerHz = noise ?? scenario.NoiseDbmPerHz }, null, null)
                : throw new InputException($"{stray.Name} needs --trace");
        }
        string[] sources = Ids(parsed, _sources), relays = Ids(parsed, _relays);
        if (parsed.GetValue(_ap) is not { } ap || sources.Length == 0)
        {
            throw new InputException("--trace needs --ap and --source-ids, to say which of its nodes play which part");
        }
        var cell = new TracedCell(path, parsed.GetValue(_channel), ap, relays, sources)
        {
            NoiseDbmPerHz = noise ?? TracedCell.DefaultNoiseDbmPerHz,
            GivenTransmitDbm = parsed.InRange(_transmit, -100, 100),
            IsReciprocal = parsed.GetValue(_reciprocal),
        };
        if (cell.CutOffByOneWayLinks().ToArray() is [_, ..] cutOff)
        {
            string message = $"{path}: has one direction only of the links of node {string.Join(", ", cutOff)}; "
                + $"{_reciprocal.Name} uses each both ways";
            if (sources.All(cutOff.Contains)) throw new InputException(message);
            terminal.Notice(message);
        }
        if (cell.Unmeasured().ToArray() is [_, ..] alone)
        {
            terminal.Notice(
                $"{path}: has no RSSI between node {string.Join(", ", alone)} and the others on this channel");
        }
        if (scenario.Sources?.Count > sources.Length || scenario.Relays?.Count > relays.Length)
        {
            terminal.Notice($"the scenario's nodes beyond {_sources.Name} and {_relays.Name} play no part");
        }
        Scenario traced = scenario with
        {
            IsTraced = true,
            NoiseDbmPerHz = cell.NoiseDbmPerHz,
            Sources = Cast(sources, scenario.Sources),
            Relays = Cast(relays, scenario.Relays),
        };
        double share = 0;
        Func<int, int, double, double>? loss = parsed.GetValue(_usePdr) ? cell.MeasuredLoss() : null;
        return (
            traced,
            block => cell.NetworkAt(traced, share = block / Math.Max(1.0, traced.Blocks - 1)),
            loss is null ? null : (from, to) => loss(from, to, share));
    }

    private static string[] Ids(ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option)?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            ?? [];

    /// <summary>Each of the trace's nodes takes the demand and the parts of the scenario's node in its place.</summary>
    private static ScenarioNode[] Cast(string[] ids, IReadOnlyList<ScenarioNode>? listed) =>
        [.. ids.Select(
            (id, i) => listed?.ElementAtOrDefault(i) ?? new ScenarioNode { XM = 0, YM = 0, Name = $"node {id}" })];
}
