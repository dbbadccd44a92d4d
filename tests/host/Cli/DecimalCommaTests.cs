using System.CommandLine;
using Wpccn.Cli;

namespace Wpccn.Tests.Cli;

/// <summary>These walk the tree of commands, so they cover an option from the day that it is added.</summary>
public class DecimalCommaTests
{
    private static readonly List<(string[] Command, Option Option)> All = [.. Options(Root(), [])];

    [Theory]
    [InlineData("0,1")]
    [InlineData("1,000")]
    [InlineData("-1,5e1")]
    public void EveryNumericOptionRefusesACommaByName(string value)
    {
        var numeric = All.Where(entry => IsNumeric(entry.Option.ValueType)).ToList();
        Assert.Contains(numeric, entry => entry.Option.Name == "--loss");
        Assert.All(numeric, entry =>
        {
            // The other arguments may be missing, so the line is only parsed.
            string[] files = [.. Enumerable.Repeat("file", FilesOf(entry.Command))];
            ParseResult parsed = Root().Parse([.. entry.Command, .. files, $"{entry.Option.Name}={value}"]);
            Assert.True(
                UsageError.Find(parsed)?.StartsWith($"{entry.Option.Name} cannot be '{value}'") == true
                || parsed.Errors.Any(error => error.Message.Contains($"'{value}'")),
                $"{entry.Command[^1]} {entry.Option.Name}");
        });
    }

    [Fact]
    public void NoOptionThatTakesANumberIsDeclaredAsText() => Assert.DoesNotContain(All, entry =>
        entry.Option.HelpName is "N" or "X" or "P" or "SECONDS" or "UNITS" && !IsNumeric(entry.Option.ValueType));

    [Fact]
    public void CommandStopsAtTheComma() => Assert.Equal(
        new CommandResult(2, "", "wpccn: --loss cannot be '0,1'; write decimals with a point, and no commas\n"),
        CommandResult.Of("run", "--loss", "0,1"));

    [Theory]
    [InlineData("0,001,0,01")]
    [InlineData("0,5;1,5")]
    [InlineData("0,5 1,5")]
    [InlineData("0,5, 1,5")]
    public void ListWithDecimalCommasIsRefused(string list) => Assert.StartsWith(
        $"wpccn: --values cannot be '{list}'", CommandResult.Of("study", "--vary", "apPowerW", "--values", list).Error);

    [Theory]
    [InlineData("0,5,10", "", 0.0, 5.0, 10.0)]
    [InlineData("0.5, 1,0.05", "", 0.5, 1.0, 0.05)]
    [InlineData("1,5,2,5", "--values is read as 1 and 5 and 2; write decimals with a point", 1.0, 5.0, 2.0, 5.0)]
    public void ListThatMayBeMeantIsRead(string list, string notice, params double[] values)
    {
        string heard = "";
        Assert.Equal(values, DecimalComma.ReadList("--values", list, text => heard += text));
        Assert.Equal(notice, heard);
    }

    private static RootCommand Root() => Program.Commands(new Terminal(TextWriter.Null, TextWriter.Null, default));

    private static int FilesOf(string[] path) =>
        Root().Parse(path).CommandResult.Command.Arguments.Sum(argument => argument.Arity.MinimumNumberOfValues);

    private static bool IsNumeric(Type type) =>
        Type.GetTypeCode(type.GetElementType() ?? Nullable.GetUnderlyingType(type) ?? type)
            is >= TypeCode.SByte and <= TypeCode.Decimal;

    private static IEnumerable<(string[], Option)> Options(Command command, string[] path) =>
        command.Options.Select(option => (path, option))
            .Concat(command.Subcommands.SelectMany(inner => Options(inner, [.. path, inner.Name])));
}
