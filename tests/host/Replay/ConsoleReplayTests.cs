using System.Text;
using System.Text.Json.Nodes;
using Wpccn.Emulator;
using Wpccn.Firmware;
using Wpccn.Model;
using Wpccn.Tests.Files;

namespace Wpccn.Tests.Replay;

public sealed class ConsoleReplayTests : IDisposable
{
    private readonly TempFolder _folder = new();

    /// <summary>The stored capture's two lines, one of each profile, without their prefixes.</summary>
    internal static string[] StoredLines { get; } =
    [
        .. File.ReadLines(Samples.PathOf("console.v1.txt")).Select(line => line.Split("wpccn-input"))
            .Where(parts => parts.Length > 1).Select(parts => $"wpccn-input{parts[1]}"),
    ];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void StoredCaptureGivesTheSchedulesOfTheStoredLogs()
    {
        string[] logs = ["log.v1.jsonl", "log-hardware.v1.jsonl"];
        Assert.Equal(
            logs.Select(log => LoggedRun.Lines(Samples.PathOf(log))[1]["schedule"]!.ToJsonString()),
            ReplayTests.ReplayAsJson(Samples.PathOf("console.v1.txt"))
                .Select(line => line["schedule"]!.ToJsonString()));
    }

    [Theory]
    [InlineData("""{"layout": {"sources": 64, "relays": 16}}""", 2)]
    [InlineData("""{"protocol": {"longestBlockS": 0.02, "knownSources": 0, "knownRelays": 0}}""", 100)]
    [InlineData("""{"hardware": {}, "channel": {"lossAt1MDb": 22}, "protocol": {"knownSources": 3}}""", 30)]
    public void WhatAnApPrintsGivesTheBeaconThatItSent(string scenario, int blocks)
    {
        AccessPoint? ap = null;
        var cell = new Emulation(JsonFile.Parse<Scenario>(scenario, "scenario"), new EmulationOptions
        {
            AccessPoint = board => ap = new AccessPoint(
                board.Setup.Air, board.Setup.Ap, board.Boot, board.Clock, board.Radio, board.Power, board.Application),
        });
        var console = new StringBuilder();
        List<string> sent = [];
        for (int block = 0; block < blocks; block++)
        {
            sent.Add(Samples.Json(cell.RunBlock().Schedule!.Slots));
            console.AppendLine(ap!.Input.ToString());
        }

        JsonNode[] replayed = ReplayTests.ReplayAsJson(_folder.Write("console.txt", console.ToString()));

        Assert.Contains(sent, slots => slots.Contains("\"S5\"", StringComparison.Ordinal));
        Assert.Equal(sent, replayed.Select(line => line["schedule"]!["slots"]!.ToJsonString()));
    }

    [Theory]
    [InlineData("[12:00:01.250] LINE\r\n", "utf-8")]
    [InlineData("ets Jul 29 2019\r\r\n\0\0\u00ff\u001b[0;32mI (310) LINE\u001b[0m\r", "iso-8859-1")]
    [InlineData("{\"time\": 3, \"text\": \"LINE\"}", "utf-8")]
    [InlineData("Look for the wpccn-input line:\n> LINE 17 more\n", "utf-16")]
    public void FindsTheLineAmongOtherText(string text, string encoding)
    {
        byte[] capture = Samples.Encode(text.With("LINE", StoredLines[0]), Encoding.GetEncoding(encoding));
        Assert.Equal(
            CommandResult.Of("replay", _folder.Write("bare.txt", StoredLines[0])),
            CommandResult.Of("replay", _folder.Write("capture.txt", capture)));
    }

    [Fact]
    public void FindsTheLineAfterAMegabyteOfNoise() =>
        Assert.Single(ReplayTests.ReplayAsJson(_folder.Write("noise.txt", new string('~', 1 << 20) + StoredLines[0])));

    [Fact]
    public void ALineThatIsCutAnywhereIsRefused()
    {
        for (int length = "wpccn-input".Length; length < StoredLines[0].Length; length++)
        {
            string path = _folder.Write("cut.txt", $"boot\r\n\r\n{StoredLines[0][..length]}\r\n");
            CommandResult result = CommandResult.Of("replay", path);
            Assert.Equal((2, ""), (result.Status, result.Out));
            Assert.StartsWith($"wpccn: {path}: line 3: cut or garbled", result.Error);
        }
    }

    [Fact]
    public void ADamagedLineIsNamedAndTheOthersAreReplayed()
    {
        string path = _folder.Write("mixed.txt", $"{StoredLines[0].With(" 25000 ", " 25001 ")}\n{StoredLines[1]}\n");
        CommandResult result = CommandResult.Of("replay", path);
        Assert.Equal(1, result.Status);
        Assert.Contains("Replayed 1 block", result.Out);
        Assert.Contains("line 1: cut or garbled: the check sum is wrong", result.Error);
    }

    [Fact]
    public void ALaterVersionIsRefusedAsSuch() => Assert.Contains(
        "line 1: the line is of version 3",
        CommandResult.Of("replay", _folder.Write("new.txt", StoredLines[0].With("input 1 ", "input 3 "))).Error);
}
