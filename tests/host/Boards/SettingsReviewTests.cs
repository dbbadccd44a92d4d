using System.Text.Json.Nodes;

namespace Wpccn.Tests.Boards;

/// <summary>Settings that open and cannot work. Each case spoils one field of the example cell.</summary>
public sealed class SettingsReviewTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void TheExamplesAreOneCell()
    {
        var result = CommandResult.Of("settings", "check", Example("ap"), Example("node"));
        Assert.Equal((0, ""), (result.Status, result.Error));
        Assert.Contains("one cell", result.Out);
    }

    [Theory]
    [InlineData("ap", "air.leadUs", "1", "air.leadUs is 1, and an ESP32")]
    [InlineData("ap", "accessPoint.solveWindowUs", "5000", "accessPoint.solveWindowUs is 5000")]
    [InlineData("ap", "accessPoint.longestBlockUs", "10", "longestBlockUs is 10, and one slot takes")]
    [InlineData("ap", "gateway", """{"ssid": "lab", "address": "127.0.0.1:4730"}""", "the board's own loopback")]
    [InlineData("node", "node.leadUs", "900", "node.leadUs is 900")]
    [InlineData("node", "air.wakeUs", "5000", "air.wakeUs is 5000")]
    [InlineData("node", "air.jitterUs", "0", "air.jitterUs is 0")]
    [InlineData("node", "node.capacityUj", "0", "no capacitor")]
    [InlineData("node", "node.harvester", """{"inputDbm": [0], "efficiency": [0]}""", "gives nothing")]
    public void BoardThatCannotWorkFailsTheCheckAndStillOpens(string role, string key, string value, string cause)
    {
        string path = Spoilt(role, key, value);
        var result = CommandResult.Of("settings", "check", path);
        Assert.Equal(1, result.Status);
        Assert.Contains(cause, result.Error);

        var packed = CommandResult.Of("settings", "pack", path, "--out", _folder.Root);
        Assert.Equal(0, packed.Status);
        Assert.Contains(cause, packed.Error);
        Assert.Equal(1, CommandResult.Of("settings", "check", _folder.PathOf("settings.bin")).Status);
        Assert.Equal(1, CommandResult.Of("flash", path, "--port", "COM5", "--dry-run").Status);
    }

    [Theory]
    [InlineData("node", "node.number", "1", "each is source number 1")]
    [InlineData("ap", "scopePin", "6", "each is the AP")]
    [InlineData("node", "node.number", "9", "no room for source number 9")]
    [InlineData("node", "node.capacityUj", "3", "capacityUj is 3, and the cheapest slot")]
    [InlineData("node", "air.driftPpm", "41", "disagree on air.driftPpm: 40 and 41")]
    [InlineData("node", "air.key", "\"fade0ff1cefade0ff1cefade0ff1ce00\"", "disagree on air.key")]
    [InlineData("node", "frequencyHz", "916000000", "disagree on frequencyHz")]
    public void BoardsThatDoNotFitTogetherFailTheCheck(string role, string key, string value, string cause)
    {
        string path = Spoilt(role, key, value);
        Assert.Equal(0, CommandResult.Of("settings", "check", path).Status);

        var result = CommandResult.Of("settings", "check", Example("ap"), Example("node"), path);

        Assert.Equal(1, result.Status);
        Assert.Contains(cause, result.Error);
        Assert.Contains(path, result.Error);
        Assert.DoesNotContain("0ff1ce", result.Out + result.Error);
    }

    private static string Example(string role) => Repository.PathOf($"examples/settings-sx1262-{role}.json");

    private string Spoilt(string role, string key, string value)
    {
        JsonNode file = JsonNode.Parse(File.ReadAllText(Example(role)))!;
        string[] path = key.Split('.');
        path[..^1].Aggregate(file, (parent, name) => parent[name]!)[path[^1]] = JsonNode.Parse(value);
        return _folder.Write("spoilt.json", file.ToJsonString());
    }
}
