using System.Collections;
using System.ComponentModel.DataAnnotations;
using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;
using Wpccn.Model;

namespace Wpccn.Tests.Files;

public class SchemaTests
{
    private static readonly Dictionary<string, Format> Formats = new()
    {
        ["network"] = Format.Of<NetworkSpec>(),
        ["scenario"] = Format.Of<Scenario>(),
        ["settings"] = Format.Of<Wpccn.Settings.SettingsFile>(),
    };

    public static TheoryData<string> Names => [.. Formats.Keys];

    [Theory, MemberData(nameof(Names))]
    public void PublishedSchemaIsCurrent(string name)
    {
        string current = SchemaWriter.Write(Formats[name].Type, $"wpccn {name}");
        if (Environment.GetEnvironmentVariable("WPCCN_WRITE_SCHEMAS") == "1") File.WriteAllText(PathOf(name), current);
        Assert.True(current == File.ReadAllText(PathOf(name)),
            $"{PathOf(name)} is stale. Run: WPCCN_WRITE_SCHEMAS=1 dotnet test --filter PublishedSchemaIsCurrent");
        Assert.True(MetaSchemas.Draft202012.Evaluate(JsonNode.Parse(current)).IsValid);
    }

    [Theory, MemberData(nameof(Cases.Sets), MemberType = typeof(Cases))]
    public void SchemaAcceptsTheReferenceNetworks(string set)
    {
        JsonSchema schema = SchemaOf("network");
        Assert.All(File.ReadLines(Cases.NetworksPath(set)).Take(8),
            line => Assert.True(schema.Evaluate(JsonNode.Parse(line)).IsValid));
    }

    [Fact]
    public void EachExampleFitsOneSchemaAndItsReader()
    {
        string[] examples = Directory.GetFiles(Repository.PathOf("examples"), "*.json");
        Assert.NotEmpty(examples);
        Assert.All(examples.Select(File.ReadAllText), text =>
        {
            JsonNode? example = JsonNode.Parse(text, null, new() { CommentHandling = JsonCommentHandling.Skip });
            string name = Assert.Single(Formats.Keys, name => SchemaOf(name).Evaluate(example).IsValid);
            Assert.Null(Formats[name].Refusal(text));
        });
    }

    [Theory, MemberData(nameof(Names))]
    public void SchemaAndReaderAgreeOnEveryField(string name)
    {
        JsonSchema schema = SchemaOf(name);
        var verdicts = new HashSet<bool>();
        string[] values = ["null", "[]", "{}", "-1e15", "-1", "0", "0.5", "2", "1e15"];
        foreach (JsonNode changed in JsonEdits.Each(Stored(name), values))
        {
            bool valid = schema.Evaluate(changed).IsValid;
            verdicts.Add(valid);
            string? refusal = Formats[name].Refusal(changed.ToJsonString());
            if (valid && refusal is not null) Assert.True(BreaksRuleAcrossFields(changed, name, refusal), refusal);
            if (valid || refusal is not null) continue;
            Assert.True(schema.Evaluate(Tidied(changed, name)).IsValid, $"{changed}");
        }
        Assert.Equal(2, verdicts.Count);
    }

    // A schema cannot say, for one, that two lists must be equally long.
    private static bool BreaksRuleAcrossFields(JsonNode file, string name, string refusal) =>
        Parts(file.Deserialize(Formats[name].Type, JsonFile.Options)).OfType<IValidatableObject>().Any(part =>
            part.Validate(new ValidationContext(part))
                .Any(result => refusal.EndsWith(result.ErrorMessage!, StringComparison.Ordinal)));

    private static IEnumerable<object> Parts(object? value) => value switch
    {
        null or string or ValueType => [],
        IEnumerable list => list.Cast<object?>().SelectMany(Parts),
        _ => JsonShape.Of(value.GetType()).Fields.SelectMany(field => Parts(field.Property.Get!(value))).Append(value),
    };

    // The reader takes other spellings too, such as a list of one without brackets. A schema has only the clean one.
    private static JsonNode? Tidied(JsonNode file, string name) => JsonNode.Parse(JsonTidier.Tidy(
        new JsonText(JsonSerializer.SerializeToUtf8Bytes(file), "file", 1, null), JsonShape.Of(Formats[name].Type)));

    private static string PathOf(string name) => Repository.PathOf($"schemas/{name}.schema.json");

    private static JsonSchema SchemaOf(string name) => JsonSchema.FromText(File.ReadAllText(PathOf(name)));

    private static JsonNode Stored(string name) =>
        JsonNode.Parse(File.ReadAllText(Repository.PathOf($"tests/formats/{name}.v1.json")))!;

    private sealed record Format(Type Type, Action<string> Read)
    {
        public static Format Of<T>() where T : class => new(typeof(T), text => JsonFile.Parse<T>(text, "file"));

        public string? Refusal(string text) =>
            Record.Exception(() => Read(text)) is { } error ? Assert.IsType<InputException>(error).Message : null;
    }
}
