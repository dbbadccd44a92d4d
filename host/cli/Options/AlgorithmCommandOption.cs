using System.CommandLine;
using Wpccn.Model;
using Wpccn.Solvers;

namespace Wpccn.Cli;

/// <summary><c>--algorithm-command</c>, which makes an outside program the solver.</summary>
internal sealed class AlgorithmCommandOption : Option<string>
{
    public AlgorithmCommandOption() : base("--algorithm-command")
    {
        Description = "A program that chooses the relays. It reads a network a line, and answers each with "
            + "{\"relayOf\": [1, 0, null]} within --time-limit, or 60 s.";
        HelpName = "\"PROGRAM ARGUMENTS\"";
    }

    /// <summary>The program, not yet started, or null if there is none.</summary>
    public ExternalProgram? Open(ParseResult parsed, SolverOptions options)
    {
        if (parsed.GetValue(this) is not { } command) return null;
        bool namesAnother = parsed.CommandResult.Command.Options
            .Any(option => option.Name == "--algorithm" && parsed.GetResult(option) is { Implicit: false });
        return namesAnother
            ? throw new InputException($"{Name} cannot go with --algorithm")
            : new ExternalProgram(command, options);
    }
}
