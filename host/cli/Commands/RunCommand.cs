using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using Wpccn.Emulator;
using Wpccn.Model;
using Wpccn.Solvers;

namespace Wpccn.Cli;

/// <summary><c>wpccn run</c>: the firmware on the emulator.</summary>
internal static class RunCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("run", "Run the AP's and the nodes' firmware on an emulated cell.");
        var cell = new ScenarioOptions(command);
        var trace = new TraceOptions(command);
        var log =
            new Option<string>("--log") { Description = "Write one line of JSON for each block.", HelpName = "FILE" };
        var summary = new Option<string>("--summary") { Description = "Write the summary as JSON.", HelpName = "FILE" };
        var span = new SpanOption(command);
        var timeLimit = new TimeLimitOption("block");
        var external = new AlgorithmCommandOption();
        command.Add(external);
        command.Add(timeLimit);
        command.Add(log);
        command.Add(summary);
        var pcap = new PcapOption(command);
        var settings = new SettingsOption(command);
        var outlets = new OutletOptions(command);
        command.SetAction(parsed =>
        {
            if (trace.PathIn(parsed) is not null && cell.NodeCountIn(parsed) is { } count)
            {
                throw new InputException(
                    $"{count.Name} cannot go with --trace, whose nodes are --source-ids and --relay-ids");
            }
            string? logPath = parsed.GetValue(log), summaryPath = parsed.GetValue(summary);
            double? seconds = span.Read(parsed);
            OutputFile.CheckDistinct(
                summaryPath, logPath, pcap.PathIn(parsed), cell.PathIn(parsed), trace.PathIn(parsed));
            OutputFile.CheckDistinct(logPath, cell.PathIn(parsed), trace.PathIn(parsed));
            SolverOptions solver = timeLimit.Read(parsed, terminal);
            using ExternalProgram? program = external.Open(parsed, solver);
            Scenario given = cell.Read(parsed);
            if (program is not null) given = given with { Algorithm = ExternalProgram.Name };
            var (scenario, channel, loss) = trace.Apply(parsed, SpanOption.Stepped(given, seconds), terminal);
            string[] settingsPaths = settings.PathsIn(parsed, scenario);
            foreach (string? output in new[] { logPath, summaryPath, pcap.PathIn(parsed) })
            {
                OutputFile.CheckDistinct(output, settingsPaths);
            }
            Emulation? emulation = null;
            using PcapFile? capture = pcap.Open(parsed, logPath, cell.PathIn(parsed), trace.PathIn(parsed));
            using RunOutlet outlet = outlets.Open(
                parsed, terminal,
                [logPath, summaryPath, pcap.PathIn(parsed), cell.PathIn(parsed), trace.PathIn(parsed),
                    .. settingsPaths]);
            var options = new EmulationOptions
            {
                Channel = SpanOption.Spread(channel, seconds, () => emulation!.Cell.NowUs),
                LinkLoss = loss,
                OnFrame = capture is null ? null : capture.Add,
                Settings = SettingsOption.Read(settingsPaths, terminal),
                Solver = solver with { External = program },
            };
            emulation = Start(scenario, outlet.Connect(options), cell.PathIn(parsed));
            terminal.NoticeOf(cell.PathIn(parsed), given, channel is null ? ScenarioUse.Run : ScenarioUse.Trace);
            Terminal beside = terminal.Beside(logPath, summaryPath, pcap.PathIn(parsed), outlets.PathIn(parsed));
            return Run(emulation, seconds, logPath, summaryPath, capture, program, outlet, beside);
        });
        return command;
    }

    private static Emulation Start(Scenario scenario, EmulationOptions options, string? path)
    {
        try
        {
            return new Emulation(scenario, options);
        }
        catch (InputException error) when (path is not null)
        {
            throw error.At(path);
        }
    }

    private static int Run(
        Emulation emulation, double? seconds, string? logPath, string? summaryPath, PcapFile? capture,
        ExternalProgram? program, RunOutlet outlet, Terminal terminal)
    {
        using OutputFile? log = logPath is null ? null : new OutputFile(logPath);
        using OutputFile? summaryFile = summaryPath is null ? null : new OutputFile(summaryPath);
        var view = new RunView(emulation.Setup);
        var curves = new CurveWatch();
        int blocks = emulation.Setup.Scenario.Blocks;
        RunSummary summary = terminal.WithProgress("Blocks", report =>
        {
            var totals = new RunSummary(emulation);
            for (double done = 0; done < 1; report(done))
            {
                BlockRecord block = emulation.RunBlock(SpanOption.LimitUs(seconds));
                terminal.Interrupt.ThrowIfCancellationRequested();
                totals.Add(block);
                view.Add(block);
                curves.See(block.Network, emulation.Setup.Scenario);
                WriteLine(log, block);
                done = seconds is null ? (double)totals.Blocks / blocks : totals.Figures.Seconds / seconds.Value;
            }
            return totals;
        });
        outlet.Drain(emulation);
        emulation.SwitchOff();
        program?.Finish(terminal.Notice);
        string[] notices = [.. emulation.Warnings, .. summary.Notices()];
        string[] failures = [.. summary.Failures(), .. outlet.Failures];
        if (summaryFile is not null) WriteLine(summaryFile, WithRemarks(summary.Figures, notices, failures));
        summaryFile?.Commit();
        log?.Commit();
        capture?.Commit();
        outlet.Commit();
        view.Write(terminal.Screen);
        new SummaryView(emulation, summary).Write(terminal.Screen);
        terminal.NoticeOf(curves);
        foreach (string line in notices.Concat(failures)) terminal.Error.WriteLine($"wpccn: {line}");
        return failures.Length > 0 ? ExitStatus.Failed : ExitStatus.Done;
    }

    private static JsonNode WithRemarks(LogTotals figures, string[] notices, string[] failures)
    {
        JsonNode summary = JsonSerializer.SerializeToNode(figures, JsonFile.Options)!;
        summary["notices"] = JsonSerializer.SerializeToNode(notices);
        summary["failures"] = JsonSerializer.SerializeToNode(failures);
        return summary;
    }

    private static void WriteLine<T>(OutputFile? file, T value)
    {
        file?.Stream.Write(JsonSerializer.SerializeToUtf8Bytes(value, JsonFile.Options));
        file?.Stream.Write("\n"u8);
    }
}
