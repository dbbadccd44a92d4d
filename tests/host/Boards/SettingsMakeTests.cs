using System.Text.Json.Nodes;
using Wpccn.Board;
using Wpccn.Cli;
using Wpccn.Emulator;
using Wpccn.Model;
using Wpccn.Settings;

namespace Wpccn.Tests.Boards;

public sealed class SettingsMakeTests : IDisposable
{
    private const string Key = "000102030405060708090a0b0c0d0e0f";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("heltecV3")]
    [InlineData("batteryFree")]
    public void FilesAreOneCellAndTheEmulatorRunsThemUnchanged(string nodes)
    {
        string scenario = Scenario(nodes, $$""", "protocol": {"key": "{{Key}}"}"""), cell = Make(scenario, "cell");
        string[] files = [.. ((string[])["AP", "S1", "S2", "R1"]).Select(name => Path.Combine(cell, name + ".json"))];

        Assert.Equal(files.Order(), Directory.GetFiles(cell).Order());
        Assert.Equal(0, CommandResult.Of(["settings", "check", .. files]).Status);
        CellSetup setup = CellSetup.Of(JsonFile.Read<Scenario>(scenario));
        Assert.All(files, (path, port) => Assert.Equal(
            SettingsConverter.ToStored(setup.BoardSettingsOf(port)),
            SettingsConverter.ToStored(SettingsConverter.ReadJson(path))));

        JsonNode summary = Run(scenario, 8, "--settings", cell);
        Assert.True(JsonNode.DeepEquals(Run(scenario, 8), summary));
        Assert.True((int)summary["deliveredBits"]! > 0);
    }

    [Fact]
    public void TheExampleSettingsDeliverOnTheirBoardsAlsoThroughTheRelay()
    {
        string Example(string role) => File.ReadAllText(Repository.PathOf($"examples/settings-sx1262-{role}.json"));
        _folder.Write("AP.json", Example("ap"));
        _folder.Write("S1.json", Example("node"));
        _folder.Write("S2.json", Example("node").Replace("\"number\": 1", "\"number\": 2, \"rssiOffsetDb\": -38"));
        _folder.Write("R1.json", Example("node").Replace("\"source\"", "\"relay\""));
        // The AP cannot hear S2, whose offsets let it imitate a harvester as if the obstacle were not there.
        string scenario = _folder.Write("cell.json", """
            {"sources": [{"xM": 1, "yM": 0}, {"xM": 0, "yM": 0.9, "obstructionDb": 68, "rssiOffsetDb": 30}],
             "relays": [{"xM": 0.7, "yM": 0.7}], "bits": 96, "boards": {"nodes": "heltecV3"},
             "channel": {"shadowingVarianceDb2": 0.1, "fading": "rician", "ricianKDb": 20}}
            """);

        JsonNode summary = Run(scenario, 20, "--settings", _folder.Root);

        Assert.InRange((int)summary["deliveredBits"]!, 18 * 2 * 96, 20 * 2 * 96);
    }

    [Fact]
    public void ARunSaysWhyItsFilesCannotWork()
    {
        string scenario = Scenario("batteryFree"), cell = Make(scenario, "cell"), ap = Path.Combine(cell, "AP.json");
        JsonNode settings = JsonNode.Parse(File.ReadAllText(ap))!;
        settings["air"]!["leadUs"] = 500;
        File.WriteAllText(ap, settings.ToJsonString());

        var run = CommandResult.Of("run", scenario, "--blocks", "1", "--settings", cell);

        Assert.Contains("AP.json: air.leadUs is 500, and an ESP32", run.Error);
    }

    [Fact]
    public void EachMakeDrawsAFreshKeyUntilFlashHasKeptOne()
    {
        string scenario = Scenario("heltecV3");
        Assert.NotEqual(KeyIn(Make(scenario, "a")), KeyIn(Make(scenario, "b")));
        Assert.Equal(0, CommandResult.Of("flash", scenario, "--node", "S1", "--port", "COM5", "--dry-run").Status);
        Assert.False(File.Exists(_folder.PathOf("cell.key")));

        var terminal = new Terminal(TextWriter.Null, TextWriter.Null, CancellationToken.None);
        var first = new ScenarioSettings(scenario, terminal);
        first.KeepKey(terminal);

        Assert.Equal(first.Stations[0].Settings.Air.Key, KeyIn(Make(scenario, "c")));
        BoardSettings relay = SettingsConverter.ReadJson(_folder.PathOf("c/R1.json"));
        Assert.Contains(
            $"read checksum {SettingsOutput.ChecksumOf(relay):X8}",
            CommandResult.Of("flash", scenario, "--node", "r1", "--port", "COM5", "--dry-run").Out);
    }

    [Theory]
    [InlineData("heltecV3", "S3", "the scenario has no \"S3\"")]
    [InlineData("batteryFree", "S1", "it is batteryFree")]
    public void StationThatIsNoBoardCannotBeFlashed(string nodes, string id, string cause)
    {
        var result = CommandResult.Of("flash", Scenario(nodes), "--node", id, "--port", "COM5", "--dry-run");
        Assert.Equal(2, result.Status);
        Assert.Contains(cause, result.Error);
    }

    [Theory]
    [InlineData("Door", "S1: source 1")]
    [InlineData("hall", "R1: relay 1")]
    [InlineData("S2", "S2: source 2")]
    [InlineData("tank", "\"tank\" names S2 and S3")]
    [InlineData("dor", "did you mean \"door\"?")]
    public void StationIsFlashedByItsIdOrElseItsName(string node, string expected)
    {
        string scenario = _folder.Write("cell.json", """
            {"sources": [{"name": "door", "xM": 1, "yM": 0}, {"name": "tank", "xM": 0, "yM": 1},
                         {"name": "tank", "xM": 1, "yM": 1}, {"name": "S2", "xM": 2, "yM": 1}],
             "relays": [{"name": "hall", "xM": 0.5, "yM": 0.5}], "boards": {"nodes": "heltecV3"}}
            """);
        var result = CommandResult.Of("flash", scenario, "--node", node, "--port", "COM5", "--dry-run");
        Assert.Contains(expected, result.Out + result.Error);
    }

    [Fact]
    public void ScenarioWithoutBoardsIsToldWhatToAddAndNothingIsWritten()
    {
        var result = CommandResult.Of("settings", "make", _folder.Write("a.json", "{}"), "--out", _folder.PathOf("a"));
        Assert.Equal(2, result.Status);
        Assert.Contains("a.json: names no boards; add \"boards\"", result.Error);
        Assert.False(Directory.Exists(_folder.PathOf("a")));
    }

    private static byte[] KeyIn(string cell) => SettingsConverter.ReadJson(Path.Combine(cell, "S2.json")).Air.Key!;

    private string Scenario(string nodes, string more = "") => _folder.Write("cell.json", $$"""
        {"layout": {"sources": 2, "relays": 1, "innerRadiusM": 1, "outerRadiusM": 1.2, "relayRadiusM": 1},
         "channel": {"shadowingVarianceDb2": 0.1, "fading": "rician", "ricianKDb": 20},
         "bits": 96, "boards": {"accessPoint": "heltecV3", "nodes": "{{nodes}}"}{{more}} }
        """);

    private JsonNode Run(string scenario, int blocks, params string[] more)
    {
        string summary = _folder.PathOf("summary.json");
        var run = CommandResult.Of(["run", scenario, "--blocks", $"{blocks}", "--summary", summary, .. more]);
        Assert.True(run.Status == 0, run.Error);
        return JsonNode.Parse(File.ReadAllText(summary))!;
    }

    private string Make(string scenario, string name)
    {
        var result = CommandResult.Of("settings", "make", scenario, "--out", _folder.PathOf(name));
        Assert.True(result.Status == 0, result.Error);
        return _folder.PathOf(name);
    }
}
