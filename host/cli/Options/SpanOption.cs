using System.CommandLine;
using Wpccn.Model;

namespace Wpccn.Cli;

/// <summary><c>--seconds</c>: a run's length in the cell's time, in place of a number of blocks.</summary>
internal sealed class SpanOption
{
    // A trace is played over a scenario's blocks. For a span, these stand for equal steps of time.
    private const int Steps = 1_000_000;

    private readonly Option<double?> _seconds = new("--seconds")
    {
        Description = "Run until a block ends after this much of the cell's time, in place of --blocks.",
        HelpName = "N",
    };

    public SpanOption(Command command) => command.Add(_seconds);

    /// <summary>The scenario for a trace to be played over.</summary>
    public static Scenario Stepped(Scenario scenario, double? seconds) =>
        seconds is null ? scenario : scenario with { Blocks = Steps + 1 };

    /// <summary>Plays that trace by the cell's time if the run has a span.</summary>
    public static Func<int, T>? Spread<T>(Func<int, T>? trace, double? seconds, Func<long> nowUs) =>
        trace is null || seconds is not { } spanS
            ? trace
            : _ => trace((int)Math.Min(Steps, nowUs() / 1e6 / spanS * Steps));

    /// <summary>When to stop waiting for a resting AP: just past the span, for the last readings' sake.</summary>
    public static long LimitUs(double? seconds) => (long?)(seconds * 1.01e6) ?? long.MaxValue;

    /// <summary>The span; null if blocks are to be counted.</summary>
    public double? Read(ParseResult parsed)
    {
        double? seconds = parsed.InRange(_seconds, 0.001, 1e9);
        return seconds is not null && parsed.GetResult("--blocks") is not null
            ? throw new InputException("--seconds and --blocks each set the run's length; give one of them")
            : seconds;
    }
}
