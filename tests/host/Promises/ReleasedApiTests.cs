using System.CommandLine;
using System.Text.RegularExpressions;
using Wpccn.Cli;

namespace Wpccn.Tests.Promises;

/// <summary>A program or a script that was written against a release keeps working.</summary>
public class ReleasedApiTests
{
    private static readonly SortedSet<string> Current = ApiListing.Of(AppContext.BaseDirectory);

    // One line for each type, and under it, indented, its members.
    private static readonly Lazy<HashSet<string>> Released = new(() =>
    {
        string type = "";
        HashSet<string> lines = [];
        foreach (string line in File.ReadLines(Repository.PathOf("tests/formats/api.v1.txt")))
        {
            if (line.StartsWith(' ')) lines.Add(type + line);
            else type = line;
        }
        return lines;
    });

    [Fact]
    public void NothingPublicHasGone()
    {
        if (Environment.GetEnvironmentVariable("WPCCN_LIST_API") is { Length: > 0 } folder) WriteListing(folder);
        // A property may cease to be required.
        AssertNone(Released.Value.Except(Current).Where(line => !Regex.IsMatch(line, @"^\S+ \w+ \(must be supplied")));
    }

    [Fact]
    public void NoShippedInterfaceOrClassAsksMoreOfItsUsers()
    {
        HashSet<string> shipped = [.. Released.Value.Select(TypeOf)];
        AssertNone(Current.Except(Released.Value)
            .Where(line => line.EndsWith(ApiListing.Duty, StringComparison.Ordinal) && shipped.Contains(TypeOf(line))));
    }

    [Fact]
    public void EveryCommandAndOptionIsStillThere() => AssertNone(
        File.ReadLines(Repository.PathOf("tests/formats/options.v1.txt"))
            .Select(line => line.Split(':'))
            .SelectMany(line => line[1].Split(' ', StringSplitOptions.RemoveEmptyEntries).Append("")
                .Where(option => !Has(line[0], option)).Select(option => $"{line[0]} {option}")));

    private static bool Has(string path, string option)
    {
        Command? command = Program.Commands(new Terminal(TextWriter.Null, TextWriter.Null, CancellationToken.None));
        foreach (string name in path.Split(' ')) command = command?.Subcommands.FirstOrDefault(sub => sub.Name == name);
        return command is not null
            && (option == "" || command.Options.Any(own => own.Name == option || own.Aliases.Contains(option)));
    }

    private static string TypeOf(string line) => line[..line.IndexOf(' ', StringComparison.Ordinal)];

    private static void WriteListing(string folder) => File.WriteAllLines(
        Repository.PathOf("artifacts/api.txt"),
        ApiListing.Of(folder).GroupBy(TypeOf)
            .SelectMany(type => type.Select(line => line[type.Key.Length..]).Prepend(type.Key)));

    private static void AssertNone(IEnumerable<string> lines)
    {
        string report = string.Join('\n', lines);
        Assert.True(report.Length == 0, report);
    }
}
