using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Text.RegularExpressions;
using Wpccn.Model;

namespace Wpccn.Cli;

/// <summary>Refuses a comma in a number. The parser takes it for a thousands separator, and reads 0,1 as 1.</summary>
internal static partial class DecimalComma
{
    /// <summary>The mistake, if any option or argument that takes fractions has a comma in its value.</summary>
    public static string? Find(ParseResult parsed) => Find(parsed.RootCommandResult).FirstOrDefault();

    /// <summary>Reads numbers with commas between them, unless some of the commas look like decimal ones.</summary>
    public static double[] ReadList(string name, string list, Action<string> notice)
    {
        if (CommaInANumber().IsMatch(list) || (list.Contains(", ") && CommaBetweenDigits().IsMatch(list)))
        {
            throw new InputException($"{name} cannot be '{list}'; write decimals with a point, as in 0.5,1.5");
        }
        double[] values =
        [
            .. list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).Select(text =>
                double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                    ? value
                    : throw new InputException($"{name}: '{text}' is not a number")),
        ];
        if (!list.Contains('.') && values.Distinct().Count() < values.Length)
        {
            notice($"{name} is read as {string.Join(" and ", values.Distinct())}; write decimals with a point");
        }
        return values;
    }

    private static IEnumerable<string> Find(CommandResult command) => command.Children.SelectMany(child => child switch
    {
        CommandResult inner => Find(inner),
        OptionResult given => Find(given.Option.Name, given.Option.ValueType, given.Tokens),
        ArgumentResult given => Find(given.Argument.Name, given.Argument.ValueType, given.Tokens),
        _ => [],
    });

    private static IEnumerable<string> Find(string name, Type type, IReadOnlyList<Token> tokens) =>
        from token in tokens
        where TakesFractions(type) && token.Value.Contains(',')
        select $"{name} cannot be '{token.Value}'; write decimals with a point, and no commas";

    // A nullable, an array or a list is judged by what it holds.
    private static bool TakesFractions(Type type) =>
        (type.GetElementType() ?? type.GenericTypeArguments.FirstOrDefault()) is { } held
            ? TakesFractions(held)
            : Type.GetTypeCode(type) is TypeCode.Double or TypeCode.Single or TypeCode.Decimal;

    // No number of a list starts with a needless 0, as 01 does in 0,01; nor are spaces or semicolons between two.
    [GeneratedRegex(@"[0-9],0[0-9]|[0-9],[0-9]+[\s;]+-?[0-9]")]
    private static partial Regex CommaInANumber();

    [GeneratedRegex("^[^.]*[0-9],[0-9][^.]*$")]
    private static partial Regex CommaBetweenDigits();
}
