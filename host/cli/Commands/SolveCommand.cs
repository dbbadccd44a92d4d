using System.CommandLine;
using System.Text.Json;
using Wpccn.Emulator;
using Wpccn.Model;
using Wpccn.Solvers;

namespace Wpccn.Cli;

/// <summary><c>wpccn solve</c>: schedules each network of a file.</summary>
internal static class SolveCommand
{
    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("FILE")
        {
            Description = "Networks in JSON: one, one a line, or an array. It may be gzipped, or a pipe.",
        };
        var algorithm = new Option<string>("--algorithm")
        {
            Description = $"The solver: {string.Join(", ", SolverCatalog.Names)}.",
            HelpName = "NAME",
            DefaultValueFactory = _ => SolverCatalog.Default,
        };
        var json = new Option<bool>("--json") { Description = "Print one line of JSON for each network, not a table." };
        var wire = new Option<bool>("--wire")
        {
            Description = "Give the schedule as the beacon carries it: rounded, and within the longest block, 10 s.",
        };
        var timeLimit = new TimeLimitOption("network");
        var budget = new Option<int?>("--budget")
        {
            Description = "Stop a device solver's search after this much work on each network, as an AP does.",
            HelpName = "UNITS",
        };
        var external = new AlgorithmCommandOption();
        var htcShare = new HtcShareOption();
        var command = new Command("solve", "Compute a schedule for each network of a file.")
        {
            file, algorithm, external, json, wire, timeLimit, budget, htcShare,
        };
        command.SetAction(parsed =>
        {
            SolverOptions options = htcShare.Apply(parsed, timeLimit.Read(parsed, terminal));
            using ExternalProgram? program = external.Open(parsed, options);
            string name = program is null ? parsed.OneOf(algorithm, SolverCatalog.Names)! : ExternalProgram.Name;
            bool onWire = parsed.GetValue(wire);
            Func<NetworkSpec, ScheduleSpec> solve =
                Solver(name, options with { External = program }, parsed.GetValue(budget), onWire);
            var curves = new CurveWatch();
            var ignored = new List<string>();
            string path = parsed.GetValue(file)!;
            using var networks = new NetworkFile(path, Check, terminal.Interrupt);
            foreach (string notice in ignored.Concat(curves.Notices)) terminal.Notice($"{path}: {notice}");
            int status = SolveAll(networks, solve, parsed.GetValue(json), terminal);
            program?.Finish(terminal.Notice);
            return status;

            void Check(NetworkSpec network)
            {
                if (onWire) CellSetup.RequireCapacity(network.Sources.Count, network.Relays.Count);
                if (network.Hardware is not null) SolverCatalog.RequireHardwareSupport(name);
                if (ignored.Count == 0) ignored.AddRange(IgnoredKeys.Of(network));
                curves.See(network);
            }
        });
        return command;
    }

    private static Func<NetworkSpec, ScheduleSpec> Solver(string name, SolverOptions options, int? budget, bool wire)
    {
        if (budget < 0) throw new InputException("--budget cannot be negative");
        if (budget is not null && SolverCatalog.DeviceAlgorithm(name) is null)
        {
            throw new InputException($"{name} runs only on the host, so it takes --time-limit and not --budget");
        }
        return wire
            ? network => Wire.Plan(Wire.InputOf(network, name) with { Budget = budget }, options)
            : network => SolverCatalog.Solve(name, network, options, budget ?? int.MaxValue);
    }

    private static int SolveAll(
        NetworkFile networks, Func<NetworkSpec, ScheduleSpec> solve, bool json, Terminal terminal)
    {
        var shortfalls = new SortedDictionary<string, (long Count, long First)>();
        long number = 0;
        foreach (NetworkSpec network in networks.Read())
        {
            terminal.Interrupt.ThrowIfCancellationRequested();
            ScheduleSpec schedule = solve(network);
            number++;
            if (json) terminal.Out.WriteLine(JsonSerializer.Serialize(schedule, JsonFile.Options));
            else Show(schedule, number, networks.Count, terminal);
            if (Shortfall(schedule) is not { } cause) continue;
            (long count, long first) = shortfalls.GetValueOrDefault(cause, (0, number));
            shortfalls[cause] = (count + 1, first);
        }
        foreach (var (cause, (count, first)) in shortfalls)
        {
            string where = number > 1 ? $" in {count:N0} of {number:N0} networks, first in network {first}" : "";
            terminal.Error.WriteLine($"wpccn: {cause}{where}");
        }
        return shortfalls.Count == 0 ? ExitStatus.Done : ExitStatus.Failed;
    }

    private static void Show(ScheduleSpec schedule, long number, long count, Terminal terminal)
    {
        if (number > 1) terminal.Out.WriteLine();
        if (count > 1) terminal.Out.WriteLine($"Network {number} of {count}");
        ScheduleView.Write(terminal.Screen, schedule);
    }

    private static string? Shortfall(ScheduleSpec schedule) => schedule.Status switch
    {
        "solved" => null,
        "partial" => "a source with bits is not served",
        "invalidNetwork" => "the values are beyond the solver's range",
        _ => "the search was cut short",
    };
}
