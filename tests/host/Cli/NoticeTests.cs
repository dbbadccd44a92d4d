using Wpccn.Model;
using Wpccn.Tests.Files;

namespace Wpccn.Tests.Cli;

/// <summary>Nothing in a scenario is passed over, or stretched, without a word.</summary>
public sealed class NoticeTests
{
    [Theory]
    [InlineData("ignored-keys.json", "sources[0].capacityJ, sources[0].circuitW have no effect: only the hardware")]
    [InlineData("long-curve.json", "a curve of 71 points is thinned to 64 points, whose efficiency is never above")]
    [InlineData("above-curve.json", "S1 gets up to 10.4 dBm, but the curve hardware.harvester ends at 0 dBm")]
    public void RunGoesOnAfterOneNotice(string name, string notice)
    {
        var result = CommandResult.Of("run", Samples.Fault(name));
        Assert.Equal(0, result.Status);
        Assert.Contains(notice, Assert.Single(result.Error.TrimEnd().Split('\n')));
    }

    [Theory]
    [InlineData("Run", """{"hardware": {}, "efficiency": 0.9}""", "efficiency has")]
    [InlineData("Run", """{"hardware": {}, "bandwidthHz": 9, "noiseDbmPerHz": -9}""", "bandwidthHz, noiseDbmPerHz")]
    [InlineData("Run", """{"channel": {"ricianKDb": 3}}""", "channel.ricianKDb has")]
    [InlineData("Run", """{"relays": {"xM": 1, "yM": 0, "bits": 8}}""", "relays[0].bits has")]
    [InlineData("Run", """{"relays": [], "layout": {"sources": 3, "relays": 4}}""", "layout.relays has")]
    [InlineData("Run", """{"relays": {"xM": 1, "yM": 0, "rssiOffsetDb": 2}}""", "relays[0].rssiOffsetDb has")]
    [InlineData(
        "Run", """{"relays": {"xM": 1, "yM": 0, "efficiency": 1, "harvester": {"inputDbm": 0, "efficiency": 1}}}""",
        "relays[0].harvester has")]
    [InlineData("Trace", """{"channel": {"exponent": 3, "reportErrorDb": 1}}""", "channel.exponent has")]
    [InlineData("Study", """{"faults": {"loss": 0.1}, "bits": 9}""", "faults.loss has")]
    public void KeyWithoutEffectIsNamed(string use, string scenario, string keys) => Assert.StartsWith(
        keys, Assert.Single(IgnoredKeys.Of(JsonFile.Parse<Scenario>(scenario, "s"), Enum.Parse<ScenarioUse>(use))));

    [Theory]
    [InlineData("""{"boards": {}, "protocol": {"solveWindowS": 0.05}}""", "protocol.solveWindowS allows 50 ms")]
    [InlineData("""{"boards": {}, "hardware": {"leadUs": 900}}""", "hardware.leadUs allows 0.9 ms")]
    [InlineData("""{"boards": {"nodes": "heltecV3"}, "hardware": {"jitterUs": 1000}}""", "hardware.jitterUs allows")]
    [InlineData("""{"boards": {"nodes": "heltecV3"}, "algorithm": "bank"}""", "report a full capacitor")]
    [InlineData("""{"boards": {"nodes": "heltecV3"}, "powerTransmitter": {"xM": 9, "yM": 0}}""", "the AP's frames")]
    [InlineData("""{"boards": {}, "hardware": {"jitterUs": 1000}, "algorithm": "bank"}""", null)]
    [InlineData("""{"hardware": {"leadUs": 900}, "protocol": {"solveWindowS": 0.05}}""", null)]
    public void WhatBoardsCannotDoIsNamed(string scenario, string? notice)
    {
        IEnumerable<string> notices = BoardNotices.Of(JsonFile.Parse<Scenario>(scenario, "s"));
        if (notice is null) Assert.Empty(notices);
        else Assert.Contains(notice, Assert.Single(notices));
    }

    [Fact]
    public void BuiltInCurveGetsANoticeOnlyFarPastItsEnd()
    {
        using var folder = new TempFolder();
        string near = folder.Write("near.json", """
            {"sources": {"xM": 0.4, "yM": 0}, "relays": [], "channel": {"fading": "none"}, "hardware": {}}
            """);

        Assert.Equal("", CommandResult.Of("run", "--profile", "hardware").Error);
        Assert.Contains("hardware.harvester ends at 5 dBm", CommandResult.Of("run", near).Error);
    }

    [Theory]
    [InlineData("paper")]
    [InlineData("hardware")]
    [InlineData("obstructed")]
    public void ExampleNeedsNoNotice(string name) =>
        Assert.Equal("", CommandResult.Of("run", Repository.PathOf($"examples/{name}.json")).Error);
}
