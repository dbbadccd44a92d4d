using System.CommandLine;
using Spectre.Console;
using Wpccn.Model;
using Wpccn.Solvers;
using Wpccn.Study;
using Table = Spectre.Console.Table;

namespace Wpccn.Cli;

/// <summary><c>wpccn study</c>: redraws the paper's results, or varies one number of a scenario.</summary>
internal sealed class StudyCommand
{
    private const string UsualAlgorithms = "htc,or-powmu,rstma-maxeh,rstma,sweep,exact";
    private const int MostThreads = 4096;

    private readonly Argument<string[]> _names = new("NAME")
    {
        Description = $"Studies to run: {string.Join(", ", NamedStudies.All.Keys)}. By default, all but speed.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly Option<int?> _networks = Described<int?>("--networks", "N", "Networks for each point.", 1000);
    private readonly Option<long?> _seed = Described<long?>("--seed", "N", "The seed, if not 1 or the scenario's.");
    private readonly Option<string> _out = Described("--out", "DIR", "Where each NAME.csv and NAME.svg go.", "results");

    private readonly Option<int?> _threads =
        Described<int?>("--threads", "N", "Networks to solve at once. By default, one for each core.");

    private readonly TimeLimitOption _timeLimit = new("network");

    private readonly Option<string> _vary = Described<string>(
        "--vary", "PARAMETER", "In place of a NAME, vary this number of a scenario, such as relays[0].xM.");

    private readonly Option<string> _values = Described<string>("--values", "A,B,...", "The values for --vary.");

    private readonly Option<string> _scenario =
        Described<string>("--scenario", "FILE", "The scenario for --vary. By default, the paper's cell.");

    private readonly Option<string> _algorithms =
        Described<string>("--algorithms", "A,B,...", $"The solvers for --vary. By default {UsualAlgorithms}.");

    public static Command Create(Terminal terminal) => new StudyCommand().Build(terminal);

    private static Option<T> Described<T>(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };

    private static Option<T> Described<T>(string name, string helpName, string description, T usual) =>
        new(name) { HelpName = helpName, Description = description, DefaultValueFactory = _ => usual };

    private static string[] Split(string list) =>
        list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private static void Show(Figure figure, string folder, string name, Terminal terminal)
    {
        var (csv, svg) = Figure.Paths(folder, name);
        terminal.Out.WriteLine($"{figure.Chart.Title}: {csv}, {svg}");
        Table table = new Table().Border(TableBorder.Rounded)
            .AddColumns([.. figure.Summary.Header.Select(text => new TableColumn(new Text(text)).RightAligned())]);
        table.Columns[0].LeftAligned();
        foreach (object?[] row in figure.Summary.Rows) table.AddRow(row.Select(cell => new Text($"{cell}")));
        terminal.Screen.Write(table);
    }

    private Command Build(Terminal terminal)
    {
        var command = new Command("study", "Compare the solvers on random networks, and plot the results.")
        {
            _names, _networks, _seed, _out, _threads, _timeLimit, _vary, _values, _scenario, _algorithms,
        };
        command.SetAction(parsed => Run(parsed, terminal));
        return command;
    }

    private int Run(ParseResult parsed, Terminal terminal)
    {
        StudyRun run = Settings(parsed, terminal);
        string folder = parsed.GetValue(_out)!;
        var studies =
            parsed.GetValue(_vary) is { } parameter ? [Varied(parsed, parameter, run, terminal)] : Named(parsed);
        OutputFolder.Make(folder);
        foreach (var (index, (name, study)) in studies.Index())
        {
            terminal.Interrupt.ThrowIfCancellationRequested();
            terminal.Error.WriteLine($"Study {index + 1} of {studies.Count}: {name}");
            Figure figure = terminal.WithProgress(name, progress => study(run with { Progress = progress }));
            figure.Write(folder, name);
            Show(figure, folder, name, terminal);
        }
        if (run.CutShort.Value == 0) return ExitStatus.Done;
        terminal.Error.WriteLine($"wpccn: the time limit cut {run.CutShort.Value:N0} searches short");
        return ExitStatus.Failed;
    }

    private StudyRun Settings(ParseResult parsed, Terminal terminal)
    {
        int networks = parsed.InRange(_networks, 1, Comparison.MostNetworks)!.Value;
        int threads = parsed.InRange(_threads, 1, MostThreads) ?? Environment.ProcessorCount;
        SolverOptions options = _timeLimit.Read(parsed, terminal);
        return new StudyRun(networks, parsed.GetValue(_seed) ?? new Scenario().Seed, threads, options);
    }

    private List<(string Name, Func<StudyRun, Figure> Study)> Named(ParseResult parsed)
    {
        if (new[] { _values, _scenario, _algorithms }.FirstOrDefault(o => parsed.GetValue(o) is not null) is { } stray)
        {
            throw new InputException($"{stray.Name} needs --vary");
        }
        string[] names = parsed.GetValue(_names) is [_, ..] given ? given : [.. NamedStudies.OfThePaper];
        return [.. names.Distinct().Select(name => (name, NamedStudies.Find(name)))];
    }

    private (string Name, Func<StudyRun, Figure> Study) Varied(
        ParseResult parsed, string parameter, StudyRun run, Terminal terminal)
    {
        if (parsed.GetValue(_names) is [var extra, ..]) throw new InputException($"--vary cannot go with '{extra}'");
        string values = parsed.GetValue(_values) ?? throw new InputException("--vary needs --values");
        string? file = parsed.GetValue(_scenario);
        Scenario cell = file is null ? new Scenario() : JsonFile.Read<Scenario>(file);
        string name = $"vary-{parameter.Replace("]", "").Replace('[', '-').Replace('.', '-')}";
        Comparison comparison = run.Plan(
            parameter,
            DecimalComma.ReadList(_values.Name, values, terminal.Notice),
            Split(parsed.GetValue(_algorithms)?.ToLowerInvariant() ?? UsualAlgorithms)) with
        {
            Scenario = cell with { Seed = parsed.GetValue(_seed) ?? cell.Seed },
        };
        // Bad values are refused before the output folder is made.
        _ = comparison.Points();
        var (csv, svg) = Figure.Paths(parsed.GetValue(_out)!, name);
        OutputFile.CheckDistinct(csv, file);
        OutputFile.CheckDistinct(svg, file);
        return (name, watched => LengthFigure.Of(watched.Run(comparison)));
    }
}
