using System.CommandLine;
using System.Text.Json;
using Wpccn.Emulator;
using Wpccn.Model;
using Wpccn.Solvers;

namespace Wpccn.Cli;

/// <summary><c>wpccn replay</c>: plans the blocks of a log, or of a board's console, again.</summary>
internal static class ReplayCommand
{
    private const int ListedFaults = 10;

    public static Command Create(Terminal terminal)
    {
        var log = new Argument<string>("LOG")
        {
            Description = "A log from --log, or a board's console output. It may be gzipped, or a pipe.",
        };
        var block = new Option<int?>("--block") { Description = "Replay and show only this block.", HelpName = "N" };
        var algorithm = new Option<string>("--algorithm")
        {
            Description = $"Show what another solver would have saved: {string.Join(", ", SolverCatalog.Names)}.",
            HelpName = "NAME",
        };
        var external = new AlgorithmCommandOption();
        var timeLimit = new TimeLimitOption("block");
        var json = new Option<bool>("--json") { Description = "Print one line of JSON for each block." };
        var command = new Command("replay", "Plan recorded blocks again, to check them or to try another solver.")
        {
            log, block, algorithm, external, timeLimit, json,
        };
        command.SetAction(parsed =>
        {
            SolverOptions solver = timeLimit.Read(parsed, terminal);
            using ExternalProgram? program = external.Open(parsed, solver);
            solver = solver with { External = program };
            string? name = program is null ? parsed.OneOf(algorithm, SolverCatalog.Names) : ExternalProgram.Name;
            Request request = new(parsed.GetValue(log)!, parsed.GetValue(block), name, solver, parsed.GetValue(json));
            return Replay(request, terminal);
        });
        return command;
    }

    private static int Replay(Request request, Terminal terminal)
    {
        var view = new ReplayView();
        Faults damaged = new(), different = new();
        bool found = false;
        var blocks =
            Recording.Read(request.Path, error => damaged.Add(error.Message), cut => terminal.Notice(cut.Message));
        foreach (RecordedBlock recorded in blocks)
        {
            terminal.Interrupt.ThrowIfCancellationRequested();
            if (recorded.Block != (request.Block ?? recorded.Block)) continue;
            found = true;
            ReplayedBlock? block = Plan(request, recorded);
            terminal.Interrupt.ThrowIfCancellationRequested();
            view.Add(recorded, block);
            if (block is not null) Show(request, recorded, block, terminal);
            if (block?.Difference is { } difference) different.Add($"block {block.Block} differs: {difference}");

            // A board numbers its blocks afresh after each boot, but a log has each once.
            if (request.Block is not null && !recorded.IsFromConsole) break;
        }
        request.Solver.External?.Finish(terminal.Notice);
        if (view.Replayed == 0) throw NothingToReplay(request, found, damaged);

        if (!request.Json) view.WriteSummary(terminal.Out);
        different.Write(terminal.Error);
        damaged.Write(terminal.Error);
        bool missedSome = damaged.Count > 0 && request.Block is null;
        return different.Count > 0 || missedSome ? ExitStatus.Failed : ExitStatus.Done;
    }

    private static ReplayedBlock? Plan(Request request, RecordedBlock recorded)
    {
        try
        {
            return ReplayedBlock.Of(recorded, request.Algorithm, request.Solver);
        }
        catch (InputException error)
        {
            throw error.At($"{request.Path}: block {recorded.Block}");
        }
    }

    private static void Show(Request request, RecordedBlock recorded, ReplayedBlock block, Terminal terminal)
    {
        if (request.Json) terminal.Out.WriteLine(JsonSerializer.Serialize(block, JsonFile.Options));
        else if (request.Block is not null || recorded.IsFromConsole) ReplayView.WriteBlock(terminal.Screen, block);
    }

    private static InputException NothingToReplay(Request request, bool found, Faults damaged) => new(
        (found, request.Block, damaged.First) switch
        {
            (true, null, _) => $"{request.Path}: no block has an input to replay",
            (true, { } block, _) => $"{request.Path}: block {block} has no input to replay",
            (false, { } block, null) => $"{request.Path}: has no block {block}",
            (false, { } block, { } damage) => $"{damage}; no intact line has block {block}",
            (false, null, var damage) => damage!,
        });

    private sealed record Request(string Path, int? Block, string? Algorithm, SolverOptions Solver, bool Json);

    /// <summary>The first few messages of a kind, and how many there were.</summary>
    private sealed class Faults
    {
        private readonly List<string> _listed = [];

        public long Count { get; private set; }

        public string? First => _listed.FirstOrDefault();

        public void Add(string message)
        {
            if (Count++ < ListedFaults) _listed.Add(message);
        }

        public void Write(TextWriter error)
        {
            foreach (string message in _listed) error.WriteLine($"wpccn: {message}");
            if (Count > ListedFaults) error.WriteLine($"wpccn: and {Count - ListedFaults:N0} more like these");
        }
    }
}
