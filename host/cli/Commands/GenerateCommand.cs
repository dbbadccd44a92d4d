using System.CommandLine;
using Wpccn.Model;
using Wpccn.Solvers;
using Wpccn.Study;

namespace Wpccn.Cli;

/// <summary><c>wpccn generate</c>: writes random networks, to solve or to learn from elsewhere.</summary>
internal static class GenerateCommand
{
    public static Command Create(Terminal terminal)
    {
        var scenario = new Argument<string>("SCENARIO")
        {
            Description = "A scenario file. Without one: the paper's cell.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var label = new Option<string>("--label")
        {
            Description = $"Add this solver's schedule to each network: {string.Join(", ", SolverCatalog.Names)}.",
            HelpName = "NAME",
        };
        var output = new Option<string>("--out")
        {
            Description = "A .jsonl file, which solve reads, or a .csv file with one row for each network.",
            HelpName = "FILE",
            Required = true,
        };
        var command = new Command("generate", "Write the random networks that a study with the same seed solves.")
        {
            scenario, label, output,
        };
        var sample = new SampleOptions(command);
        command.SetAction(parsed =>
        {
            string? path = parsed.GetValue(scenario), solver = parsed.OneOf(label, SolverCatalog.Names);
            string outPath = parsed.GetValue(output)!, kind = Path.GetExtension(outPath).ToLowerInvariant();
            OutputFile.CheckDistinct(outPath, path);
            if (kind is not (".jsonl" or ".json" or ".csv" or ""))
            {
                throw new InputException($"{outPath}: {output.Name} writes .jsonl or .csv, not {kind}");
            }
            StudyRun run = sample.Read(parsed, path, int.MaxValue, terminal);
            terminal.NoticeOf(path, run.Cell, ScenarioUse.Study);
            terminal.WithProgress("Networks", progress =>
            {
                var networks = new DataSet(run with { Progress = progress }, solver);
                if (kind == ".csv") networks.WriteTable(outPath);
                else networks.WriteLines(outPath);
                return networks;
            });
            return SampleOptions.Conclude(run, terminal);
        });
        return command;
    }
}
