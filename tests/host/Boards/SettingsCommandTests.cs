using System.Text.Json.Nodes;
using Wpccn.Board;
using Wpccn.Settings;

namespace Wpccn.Tests.Boards;

public sealed class SettingsCommandTests : IDisposable
{
    private const string Key = "000102030405060708090a0b0c0d0e0f";
    private const string Password = "correct horse";
    private const string Rig = """ "radio": "rig", "rig": {"ssid": "lab", "address": "127.0.0.1:47474"} """;
    private const string OnAir = """ "radio": "heltecV3", "air": {"leadUs": 900} """;

    private static readonly string StoredJson = Repository.PathOf("tests/formats/settings.v1.json");
    private static readonly string StoredBin = Repository.PathOf("tests/formats/settings.v1.flash");

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void VersionOneFilesStillOpenAndTurnIntoEachOther()
    {
        Assert.Equal(0, CommandResult.Of("settings", "pack", StoredJson, "--out", _folder.Root).Status);
        Assert.Equal(File.ReadAllBytes(StoredBin), File.ReadAllBytes(_folder.PathOf("settings.bin")));

        Assert.Equal(0, CommandResult.Of("settings", "unpack", StoredBin, "--out", _folder.PathOf("a.json")).Status);
        Assert.True(JsonNode.DeepEquals(
            JsonNode.Parse(File.ReadAllText(StoredJson)), JsonNode.Parse(File.ReadAllText(_folder.PathOf("a.json")))));
    }

    [Fact]
    public void VersionOneFlashGivesItsValues()
    {
        BoardSettings board = SettingsConverter.ReadStored(StoredBin);
        Assert.Equal(Convert.FromHexString(Key), board.Air.Key);
        Assert.Equal((-16_825, 8_500), (board.AccessPoint.NoiseCentiDbmPerHz, board.Air.WakeUs));
        Assert.Equal((9_100, -125), (board.AccessPoint.Hardware!.WakeUs, board.Node.RssiOffsetCentiDb));
        Assert.Equal((4, 5, true), (board.GatePin, board.ScopePin, board.GateActiveLow));
        Assert.Equal([127, 0, 0, 1], board.RigAddress);
    }

    [Fact]
    public void RelayRoleReachesTheNodeSettings()
    {
        Assert.True(SettingsConverter.ReadJson(_folder.Write("a.json", """{"role": "relay"}""")).Node.IsRelay);
        Assert.False(SettingsConverter.ReadJson(_folder.Write("b.json", """{"role": "source"}""")).Node.IsRelay);
    }

    [Fact]
    public void EmptyFileMeansTheBoardsOwnDefaults() => Assert.Equal(
        SettingsConverter.ToStored(new BoardSettings()),
        SettingsConverter.ToStored(SettingsConverter.ReadJson(_folder.Write("a.json", "{}"))));

    [Fact]
    public void ExamplesAreAccepted()
    {
        string[] examples = Directory.GetFiles(Repository.PathOf("examples"), "settings*.json");
        Assert.NotEmpty(examples);
        Assert.All(examples, path => Assert.Equal(0, CommandResult.Of("settings", "check", path).Status));
    }

    [Fact]
    public void PackListsBothCopiesForNanoffAndPrintsTheChecksumThatTheBoardWill()
    {
        var result = CommandResult.Of("settings", "pack", StoredJson, "--out", _folder.PathOf("new/folder"));

        string list = _folder.PathOf("new/folder/deploy.json");
        Assert.Contains($"nanoff --serialport PORT --filedeployment \"{list}\"", result.Out);
        JsonArray files = JsonNode.Parse(File.ReadAllText(list))!["Files"]!.AsArray();
        Assert.Equal([@"I:\wpccn0.bin", @"I:\wpccn1.bin"], files.Select(file => (string?)file!["DestinationFilePath"]));
        string stored = Assert.Single(files.Select(file => (string)file!["SourceFilePath"]!).Distinct());
        var log = new TestConsole();
        StoredSettings.Load(new MemoryStore().Deploy(File.ReadAllBytes(stored)), log);
        Assert.Contains(Assert.Single(log.Lines).Split(", ")[1], result.Out);
        if (OperatingSystem.IsWindows()) return;
        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(stored));
    }

    [Theory]
    [InlineData("""{"version": 2}""", "version")]
    [InlineData("""{"accessPoint": {"maxSources": 65}}""", "maxSources")]
    [InlineData("""{"accessPoint": {"maxSources": 4, "sources": 5}}""", "sources: exceeds maxSources")]
    [InlineData("""{"accessPoint": {"algorithm": "exact"}}""", "or-powmu")]
    [InlineData("""{"accessPoint": {"hardware": {"rates": []}}}""", "hardware.rates")]
    [InlineData("""{"gate": {"limitUs": 60000001}}""", "limitUs")]
    [InlineData("""{"gate": {"pin": 0}}""", "choose from 4, 13, 18, 19, 21, 22, 23, 25, 26, 27, 32, 33")]
    [InlineData("""{"gate": {"pin": 25}, "scopePin": 25}""", "gate.pin is not a free pin")]
    [InlineData("""{"radio": "heltecV3", "scopePin": 9}""", "choose from 1, 2, 4, 5, 6, 7, 15, 16, 17, 21, 38,")]
    [InlineData("""{"radio": "lilygoT3S3", "scopePin": 8}""", "choose from 1, 2, 4, 9, 10,")]
    [InlineData("""{"radio": "lilygoTBeam", "scopePin": 27}""", "choose from 4, 13, 21, 22, 25, 26")]
    [InlineData("""{"role": "source", "gate": {"pin": 25}}""", "only an AP has a gate")]
    [InlineData("""{"role": "relay", "node": {"number": 17}}""", "Number is out of range")]
    [InlineData("""{"node": {"efficiency": 1, "harvester": {"inputDbm": [0], "efficiency": [1]}}}""", "keep one")]
    [InlineData("""{"radio": "rig"}""", "needs rig.ssid and rig.address")]
    [InlineData($$"""{{{Rig}}, "role": "source"}""", "only an AP")]
    [InlineData("""{"rig": {"address": "127.1:47474"}}""", "must be an IPv4 address and a port")]
    [InlineData("""{"rig": {"address": "127.0.0.1"}}""", "must be an IPv4 address and a port")]
    [InlineData("""{"rig": {"address": "0.0.0.0:47474"}}""", "not one host's")]
    [InlineData($$"""{{{OnAir}}}""", "needs accessPoint.hardware")]
    [InlineData($$$$"""{{{{{OnAir}}}}, "accessPoint": {"hardware": {}}}""", "needs gate.pin")]
    [InlineData(
        $$$"""{{{{OnAir}}}, "accessPoint": {"hardware": {}}, "gate": {"pin": 4, "limitUs": 9999999}}""",
        "exceeds gate.limitUs")]
    [InlineData("""{"role": "source", "radio": "heltecV3"}""", "phyOverheadBytes: an SX1262 adds 11")]
    [InlineData("""{"role": "source", "radio": "heltecV3", "frequencyHz": 433000000}""", "902 to 928 MHz")]
    [InlineData("""{"role": "relay", "radio": "heltecV3", "air": {"phyOverheadBytes": 11}}""", "no such control rate")]
    [InlineData("""{"accessPoint": {"algorithm": "sweep", "hardware": {}}}""", "honour")]
    public void BadSettingsAreNamedAndNothingIsWritten(string json, string cause)
    {
        string path = _folder.Write("bad.json", json);
        var result = CommandResult.Of("settings", "pack", path, "--out", _folder.PathOf("out"));
        Assert.Equal(2, result.Status);
        Assert.Contains(path, result.Error);
        Assert.Contains(cause, result.Error);
        Assert.False(Directory.Exists(_folder.PathOf("out")));
    }

    [Theory]
    [InlineData("""{"air": {"key": "fade0ff1ce"}}""")]
    [InlineData("""{"air": {"key": fade0ff1ce}}""")]
    [InlineData("""{"air": {"key": ["fade0ff1ce"]}}""")]
    [InlineData("""{"air": {"key": 770077007700}}""")]
    [InlineData("""{"air": {"key": "fade0ff1ce", "key": "fade0ff1ce"}}""")]
    [InlineData("""{"air": {"kye": "fade0ff1ce"}}""")]
    [InlineData("""{"air": "fade0ff1ce"}""")]
    [InlineData("""{"rig": {"password": "0ff1ce"}}""")]
    [InlineData("""{"rig": {"password": 7007700}}""")]
    [InlineData("""{"rig": {"password": "fade0ff1ce}}""")]
    [InlineData("""{"printInputs": tru, "rig": {"password": "fade0ff1ce"}}""")]
    public void ErrorsNeverQuoteASecret(string json)
    {
        var result = CommandResult.Of("settings", "check", _folder.Write("bad.json", json));
        Assert.Equal(2, result.Status);
        Assert.DoesNotContain("0ff1ce", result.Error);
        Assert.DoesNotContain("7007700", result.Error);
    }

    [Fact]
    public void CommandsAndTheBootLogNeverPrintASecret()
    {
        var log = new TestConsole();
        StoredSettings.Load(new MemoryStore().Deploy(File.ReadAllBytes(StoredBin)), log);
        string printed = string.Concat(
            CommandResult.Of("settings", "check", StoredJson),
            CommandResult.Of("settings", "check", StoredBin),
            CommandResult.Of("settings", "pack", StoredJson, "--out", _folder.Root),
            CommandResult.Of("settings", "unpack", StoredBin, "--out", _folder.PathOf("a.json")),
            SettingsFile.From(SettingsConverter.ReadStored(StoredBin)),
            string.Concat(log.Lines));
        Assert.Contains("has a network key", printed);
        Assert.DoesNotContain(Key, printed, StringComparison.OrdinalIgnoreCase);
        Assert.DoesNotContain(Password, printed);
    }

    [Theory]
    [InlineData(0, "is not a file that 'wpccn settings pack' wrote")]
    [InlineData(100, "damaged")]
    public void StoredFileThatIsCutShortIsRefused(int length, string cause)
    {
        File.WriteAllBytes(_folder.PathOf("a.bin"), File.ReadAllBytes(StoredBin)[..length]);
        var result = CommandResult.Of("settings", "check", _folder.PathOf("a.bin"));
        Assert.Equal(2, result.Status);
        Assert.Contains(cause, result.Error);
    }
}
