using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Wpccn.Tests.Manual;

public class ScenarioKeysTests
{
    // The emulator's page, and those to which it hands a section of the scenario.
    private static readonly string[] Pages = ["emulator", "boards", "files", "hardware", "reliability"];

    [Fact]
    public void TheManualNamesEveryKey()
    {
        IEnumerable<string> named =
            from page in Pages
            from code in Regex.Matches(File.ReadAllText(Repository.PathOf($"docs/{page}.md")), "`[^`\n]+`")
            from word in Regex.Matches(code.Value, @"[$\w]+")
            select word.Value;
        string schema = File.ReadAllText(Repository.PathOf("schemas/scenario.schema.json"));
        string[] keys = [.. KeysOf(JsonNode.Parse(schema))];

        Assert.Contains("sensitivityDbm", keys);
        Assert.Equal("", string.Join(' ', keys.Except(named)));
    }

    private static IEnumerable<string> KeysOf(JsonNode? schema) =>
        schema?["items"] is JsonObject item ? KeysOf(item)
        : schema?["properties"]?.AsObject().SelectMany(key => KeysOf(key.Value).Prepend(key.Key)) ?? [];
}
