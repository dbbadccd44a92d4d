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

    private readonly Argument<string[]> _names = new("NAME")
    {
        Description = $"Studies to run: {string.Join(", ", NamedStudies.All.Keys)}. By default, the first seven.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly Option<string> _out = new("--out")
    {
        Description = "Where each NAME.csv, NAME.svg and NAME-PANEL.svg go.",
        HelpName = "DIR",
        DefaultValueFactory = _ => "results",
    };

    private readonly Option<bool> _each =
        new("--each") { Description = "Also write NAME-each.csv, with a row for each network and solver." };

    private readonly AlgorithmCommandOption _external = new();

    private readonly Option<string> _vary = Described<string>(
        "--vary", "PARAMETER", "In place of a NAME, vary this number of a scenario, such as relays[0].xM.");

    private readonly Option<string> _values = Described<string>("--values", "A,B,...", "The values for --vary.");

    private readonly Option<string> _scenario =
        Described<string>("--scenario", "FILE", "The cell to study. By default, the paper's.");

    private readonly Option<string> _algorithms =
        Described<string>("--algorithms", "A,B,...", $"The solvers for --vary. By default {UsualAlgorithms}.");

    public static Command Create(Terminal terminal) => new StudyCommand().Build(terminal);

    private static Option<T> Described<T>(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };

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
            _names, _out, _each, _scenario, _vary, _values, _algorithms, _external,
        };
        var sample = new SampleOptions(command);
        command.SetAction(parsed =>
        {
            StudyRun run = sample.Read(parsed, parsed.GetValue(_scenario), Comparison.MostNetworks, terminal);
            using ExternalProgram? program = _external.Open(parsed, run.Options);
            run = run with
            {
                Options = run.Options with { External = program },
                Kept = parsed.GetValue(_each) ? [] : null,
            };
            Run(parsed, run, terminal);
            return SampleOptions.Conclude(run, terminal);
        });
        return command;
    }

    private void Run(ParseResult parsed, StudyRun run, Terminal terminal)
    {
        string folder = parsed.GetValue(_out)!;
        string? file = parsed.GetValue(_scenario);
        var studies =
            parsed.GetValue(_vary) is { } parameter ? [Varied(parsed, parameter, run, terminal)] : Named(parsed, run);
        foreach (var (csv, svg) in studies.Select(study => Figure.Paths(folder, study.Name)))
        {
            OutputFile.CheckDistinct(csv, file);
            OutputFile.CheckDistinct(svg, file);
        }
        OutputFolder.Make(folder);
        bool runsFirmware = studies.Exists(study => study.Name == NamedStudies.StoredEnergy);
        terminal.NoticeOf(file, run.Cell, runsFirmware ? ScenarioUse.Run : ScenarioUse.Study);
        foreach (var (index, (name, study)) in studies.Index())
        {
            terminal.Interrupt.ThrowIfCancellationRequested();
            terminal.Error.WriteLine($"Study {index + 1} of {studies.Count}: {name}");
            if (file is not null && name == NamedStudies.RelayRegion) terminal.Notice($"{name} has a cell of its own");
            Figure figure = terminal.WithProgress(name, progress => study(run with { Progress = progress }));
            if (index == studies.Count - 1) run.Options.External?.Finish(terminal.Notice);
            if (run.Kept is [_, ..]) EachNetwork.Write(Figure.Paths(folder, $"{name}-each").Csv, run.Kept);
            else if (run.Kept is not null) terminal.Notice($"{name} has no results for {_each.Name}");
            run.Kept?.Clear();
            figure.Write(folder, name);
            Show(figure, folder, name, terminal);
        }
    }

    private List<(string Name, Func<StudyRun, Figure> Study)> Named(ParseResult parsed, StudyRun run)
    {
        if (new[] { _values, _algorithms }.FirstOrDefault(option => parsed.GetValue(option) is not null) is { } stray)
        {
            throw new InputException($"{stray.Name} needs --vary");
        }
        bool hasProgram = run.Options.External is not null;
        string[] names = parsed.GetValue(_names) is [_, ..] given
            ? given
            : [.. hasProgram ? NamedStudies.OfLengths : NamedStudies.OfThePaper];
        List<(string, Func<StudyRun, Figure>)> studies = [.. names.Distinct().Select(n => (n, NamedStudies.Find(n)))];
        return hasProgram && names.Except(NamedStudies.OfLengths).FirstOrDefault() is { } unfit
            ? throw new InputException(
                $"{_external.Name} goes with --vary or {string.Join(", ", NamedStudies.OfLengths)}, not with {unfit}")
            : studies;
    }

    private (string Name, Func<StudyRun, Figure> Study) Varied(
        ParseResult parsed, string parameter, StudyRun run, Terminal terminal)
    {
        if (parsed.GetValue(_names) is [var extra, ..]) throw new InputException($"--vary cannot go with '{extra}'");
        string values = parsed.GetValue(_values) ?? throw new InputException("--vary needs --values");
        string name = $"vary-{parameter.Replace("]", "").Replace('[', '-').Replace('.', '-')}";
        IEnumerable<string> algorithms = Split(parsed.GetValue(_algorithms)?.ToLowerInvariant() ?? UsualAlgorithms)
            .Where(algorithm => algorithm != ExternalProgram.Name || run.Options.External is null);
        Comparison comparison = run.WithExternal(
            run.Plan(parameter, DecimalComma.ReadList(_values.Name, values, terminal.Notice), algorithms));

        // Bad values are refused before the output folder is made.
        _ = comparison.Points();
        return (name, watched => LengthFigure.Of(watched.Run(comparison)));
    }
}
