using System.CommandLine;
using Wpccn.Solvers;

namespace Wpccn.Cli;

/// <summary><c>--htc-share</c>, the paper's ρ.</summary>
internal sealed class HtcShareOption : Option<double?>
{
    public HtcShareOption() : base("--htc-share")
    {
        Description = $"The share of htc's block that is harvest, ρ; {new SolverOptions().HtcShare} by default.";
        HelpName = "P";
    }

    public SolverOptions Apply(ParseResult parsed, SolverOptions options) =>
        options with { HtcShare = parsed.InRange(this, 0.001, 0.999) ?? options.HtcShare };
}
