using System.CommandLine;
using System.CommandLine.Parsing;
using Wpccn.Model;

namespace Wpccn.Cli;

/// <summary>Says what is wrong with a command line.</summary>
internal static class UsageError
{
    /// <summary>The mistake in one line, or null if there is none.</summary>
    public static string? Find(ParseResult parsed) =>
        UnknownCommand(parsed) ?? UnknownOption(parsed) ?? DecimalComma.Find(parsed)
        ?? (parsed.Errors is [var first, ..] ? Describe(first) : null);

    private static string? UnknownCommand(ParseResult parsed)
    {
        string[] known = [.. parsed.CommandResult.Command.Subcommands.Select(command => command.Name)];
        return known.Length > 0 && parsed.UnmatchedTokens is [var word, ..] && !word.StartsWith('-')
            ? $"unknown command '{word}'; {Spelling.Advise(word, known)}"
            : null;
    }

    // The parser takes a misspelt option for a file's name, and so may find no fault at all.
    private static string? UnknownOption(ParseResult parsed)
    {
        IEnumerable<Option> options = parsed.CommandResult.Command.Options.Where(option => !option.Hidden);
        string[] known = [.. options.Select(option => option.Name).Union(["--help"])];
        Token[] values = [.. parsed.CommandResult.Children.OfType<OptionResult>().SelectMany(option => option.Tokens)];
        string? stray = parsed.Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash)
            .Where(token => token.Type == TokenType.Argument && LooksLikeAnOption(token.Value, values.Contains(token)))
            .Select(token => token.Value.Split('=')[0]).FirstOrDefault();
        if (stray is null) return null;
        return known.Contains(stray)
            ? $"{stray} stands where a value belongs. See --help."
            : $"unknown option {stray}; {Spelling.Advise(stray, known)}";
    }

    private static bool LooksLikeAnOption(string word, bool followsAnOption) =>
        word is ['-', '-', _, ..] || (!followsAnOption && word is ['-', var letter, ..] && char.IsLetter(letter));

    private static string Describe(ParseError error)
    {
        // Its own words for a value that does not convert name a .NET type.
        return error.SymbolResult is OptionResult { Tokens: [var value] } result
            && error.Message.Contains("'System.", StringComparison.Ordinal)
            ? $"{result.Option.Name} cannot be '{value.Value}'; it takes {Kind(result.Option.ValueType)}"
            : $"{error.Message} See --help.";
    }

    private static string Kind(Type type) => Type.GetTypeCode(Nullable.GetUnderlyingType(type) ?? type) switch
    {
        TypeCode.Double => "a number, such as 0.5",
        TypeCode.Int32 => $"a whole number up to {int.MaxValue}",
        TypeCode.Int64 => "a whole number",
        _ => "what --help describes",
    };
}
