using System.Text.Json;
using System.Text.Json.Nodes;
using Wpccn.Emulator;
using Wpccn.Model;

namespace Wpccn.Tests.Files;

/// <summary>The files in <c>tests/formats</c> never change: they stand for what users have on disk.</summary>
public class StoredFormatTests
{
    [Fact]
    public void NetworkOpensWhole() => AssertOpensWhole<NetworkSpec>("network.v1.json");

    [Fact]
    public void ScenarioOpensWhole() => AssertOpensWhole<Scenario>("scenario.v1.json");

    [Fact]
    public void ScheduleOpensWhole() => AssertOpensWhole<ScheduleSpec>("schedule.v1.json");

    [Theory]
    [InlineData("log.v1.jsonl")]
    [InlineData("log-hardware.v1.jsonl")]
    [InlineData("log-steady.v2.jsonl")]
    [InlineData("log-periodic.v1.jsonl")]
    public void LogOpensWhole(string name)
    {
        JsonNode?[] read =
            [.. BlockLog.Read(Samples.PathOf(name), block => JsonSerializer.SerializeToNode(block, JsonFile.Options))];
        JsonNode[] stored = LoggedRun.Lines(Samples.PathOf(name));
        Assert.Equal(stored.Length, read.Length);
        Assert.All(read.Zip(stored), block => Assert.Subset(Leaves(block.First), Leaves(block.Second)));
    }

    private static void AssertOpensWhole<T>(string name) where T : class
    {
        JsonNode? read = JsonSerializer.SerializeToNode(JsonFile.Read<T>(Samples.PathOf(name)), JsonFile.Options);
        Assert.Subset(Leaves(read), Leaves(JsonNode.Parse(File.ReadAllText(Samples.PathOf(name)))));
    }

    private static HashSet<string> Leaves(JsonNode? document) =>
        [.. JsonEdits.Values(document).OfType<JsonValue>().Select(leaf => $"{leaf.GetPath()} = {leaf}")];
}
