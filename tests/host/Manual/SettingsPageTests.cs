using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Wpccn.Tests.Manual;

public class SettingsPageTests
{
    // A row's first cell names its fields. Those after the first may leave out the section.
    [Fact]
    public void ThePageListsEverySettingAndNoOther()
    {
        JsonObject top = JsonNode.Parse(File.ReadAllText(Repository.PathOf("schemas/settings.schema.json")))!
            ["properties"]!.AsObject();
        IEnumerable<string> settings = top.Where(key => key.Key != "$schema").SelectMany(key =>
            key.Value!["properties"] is JsonObject section ? section.Select(own => $"{key.Key}.{own.Key}") : [key.Key]);
        IEnumerable<string> listed =
            from row in File.ReadLines(Repository.PathOf("docs/settings.md")).SkipWhile(line => line != "## Fields")
                .Skip(1).TakeWhile(line => !line.StartsWith('#'))
            where row.StartsWith("| `", StringComparison.Ordinal)
            let names = Regex.Matches(row.Split('|')[1], "`(.+?)`").Select(name => name.Groups[1].Value).ToArray()
            from name in names
            select name.Contains('.') ? name : names[0][..(names[0].IndexOf('.') + 1)] + name;

        Assert.Empty(settings.Except(listed));
        Assert.Empty(listed.Except(settings));
    }
}
