using System.CommandLine;
using Wpccn.Model;
using Wpccn.Report;

namespace Wpccn.Cli;

/// <summary><c>wpccn report</c>: a log as one web page.</summary>
internal static class ReportCommand
{
    public static Command Create(Terminal terminal)
    {
        var log = new Argument<string>("LOG") { Description = "A log from --log. It may be gzipped, or a pipe." };
        var output = new Option<string>("--out") { Description = "The page.", HelpName = "FILE.html", Required = true };
        var timeLimit = new Option<double?>("--time-limit")
        {
            Description = "How long to search for each block's optimum; 0 leaves the optimum out.",
            HelpName = "SECONDS",
            DefaultValueFactory = _ => 0.25,
        };
        var command = new Command("report", "Show a log as one self-contained web page.") { log, output, timeLimit };
        command.SetAction(parsed =>
        {
            string logPath = parsed.GetValue(log)!, pagePath = parsed.GetValue(output)!;
            OutputFile.CheckDistinct(pagePath, logPath);
            TimeSpan limit = TimeSpan.FromSeconds(parsed.InRange(timeLimit, 0, 1e6) ?? 0);
            int blocks = terminal.WithProgress(
                "Blocks",
                progress => HtmlReport.Write(logPath, pagePath, limit, progress, terminal.Notice, terminal.Interrupt));
            terminal.Error.WriteLine($"Wrote {pagePath}: {ScheduleView.Counted(blocks, "block")}");
            return ExitStatus.Done;
        });
        return command;
    }
}
