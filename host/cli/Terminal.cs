using Spectre.Console;
using Wpccn.Model;

namespace Wpccn.Cli;

/// <summary>Where a command talks: results to <see cref="Out"/>, progress and errors to <see cref="Error"/>.</summary>
internal sealed record Terminal(TextWriter Out, TextWriter Error, CancellationToken Interrupt)
{
    private const int RedirectedWidth = 120;

    /// <summary>Standard output, for tables.</summary>
    public IAnsiConsole Screen => field ??= Open(Out, Out == Console.Out && !Console.IsOutputRedirected);

    /// <summary>The terminal for a command that writes these files: it leaves standard output to one of them.</summary>
    public Terminal Beside(params IEnumerable<string?> outputs) =>
        outputs.Any(OutputFile.IsStandardOutput) ? new Terminal(Error, Error, Interrupt) : this;

    /// <summary>Tells of something that the user may not expect, and that does not stop the command.</summary>
    public void Notice(string text) => Error.WriteLine($"wpccn: notice: {text}");

    /// <summary>
    /// Runs <paramref name="work"/>, which reports its share done, under a bar if a person is watching.
    /// </summary>
    public T WithProgress<T>(string title, Func<Action<double>, T> work)
    {
        if (Error != Console.Error || Console.IsErrorRedirected) return work(_ => { });
        return Open(Error, interactive: true).Progress().AutoClear(true).Start(context =>
        {
            ProgressTask task = context.AddTask(Markup.Escape(title), maxValue: 1);
            return work(share => task.Value = share);
        });
    }

    private static IAnsiConsole Open(TextWriter writer, bool interactive)
    {
        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(writer),
            Ansi = interactive ? AnsiSupport.Detect : AnsiSupport.No,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        if (!interactive) console.Profile.Width = RedirectedWidth;
        return console;
    }
}
