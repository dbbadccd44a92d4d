using System.CommandLine;
using System.Text;
using System.Text.Json;
using Wpccn.Bench;
using Wpccn.Model;

namespace Wpccn.Cli;

/// <summary><c>wpccn bench</c>: how long the device's work takes, and how near the optimum its solvers come.</summary>
internal static class BenchCommand
{
    private static readonly string[] Profiled = ["block-image*", "16x4"];

    public static Command Create(Terminal terminal)
    {
        var device = new Option<bool>("--device")
        {
            Description = "Run on nanoCLR and count in turns of an empty loop. Without it, time the solvers on .NET.",
        };
        var profile = new Option<bool>("--profile")
        {
            Description = "Count each method's turns, without nanoCLR. By default, for the AP's whole block at 16x4.",
        };
        var only = new Option<string[]>("--only")
        {
            Description = "Keep to the rows with these names, profiles and sizes, such as: bank 'driver-*' paper 16x4.",
            HelpName = "WORD",
            AllowMultipleArgumentsPerToken = true,
        };
        var json = new Option<bool>("--json") { Description = "Print one line of JSON for each row, not tables." };
        var plot = new Option<string>("--plot")
        {
            Description = "Also draw the gap against the solve time, as SVG.",
            HelpName = "FILE",
        };
        var command = new Command("bench", "Time the device's solvers, its driver and the AP's whole block.")
        {
            device, profile, only, json, plot,
        };
        command.SetAction(parsed =>
        {
            string? plotPath = parsed.GetValue(plot);
            string[] words = parsed.GetValue(only) ?? [];
            if (!parsed.GetValue(profile))
            {
                Time(terminal.Beside(plotPath), words, parsed.GetValue(device), parsed.GetValue(json), plotPath);
                return;
            }
            if (plotPath is not null || parsed.GetValue(device))
            {
                throw new InputException("--profile counts without timing, so it takes neither --device nor --plot");
            }
            Profile(terminal, words.Length > 0 ? words : Profiled, parsed.GetValue(json));
        });
        return command;
    }

    private static void Profile(Terminal terminal, string[] words, bool json)
    {
        foreach (BenchRow row in Row.Choose(words).Select(BenchRow.Counted))
        {
            terminal.Interrupt.ThrowIfCancellationRequested();
            if (json) Print(terminal, row);
            else BenchView.ShowProfile(terminal.Screen, row);
        }
    }

    private static void Time(Terminal terminal, string[] words, bool onDevice, bool json, string? plotPath)
    {
        List<Row> chosen = Row.Choose(words).FindAll(row => onDevice || row.IsSolver);
        if (chosen.Count == 0) throw new InputException("--only: these rows need --device or --profile");
        if (plotPath is not null && !chosen.Any(GapPlot.Shows))
        {
            throw new InputException("--plot: none of these rows is a paper solver without stores");
        }

        // Opened first, so that a bad path does not cost the run.
        using OutputFile? plot = plotPath is null ? null : new OutputFile(plotPath);
        IReadOnlyList<BenchRow> rows = onDevice
            ? DeviceBench.Run(chosen, () => terminal.Error.WriteLine("Timing on nanoCLR."), terminal.Interrupt)
            : terminal.WithProgress("Timing on .NET", progress => HostBench.Run(chosen, progress, terminal.Interrupt));
        if (json)
        {
            foreach (BenchRow row in rows) Print(terminal, row);
        }
        else
        {
            BenchView.Show(terminal.Screen, rows);
        }
        plot?.Stream.Write(Encoding.UTF8.GetBytes(GapPlot.Svg(rows)));
        plot?.Commit();
    }

    private static void Print(Terminal terminal, BenchRow row) =>
        terminal.Out.WriteLine(JsonSerializer.Serialize(row, JsonFile.Options));
}
