using System.Text;
using Wpccn.Model;

namespace Wpccn.Tests.Files;

/// <summary>Files as MATLAB, Python and serial ports write them.</summary>
public sealed class ToolOutputTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void ListOfOneItemNeedsNoBrackets()
    {
        string bare = File.ReadAllText(Samples.Fault("single-item.json"));
        string bracketed = bare.With("\"relayDb\": -37", "\"relayDb\": [-37]").With("-39", "[-39]")
            .With("\"relays\": {", "\"relays\": [{").With("}}", "}]}");
        Assert.Equal(Solve(bracketed), Solve(bare));
        Assert.Equal(Solve(bracketed.With("[-39]", "[null]")), Solve(bare.With("-39", "null")));
    }

    [Fact]
    public void AnyListOfAScenarioMayBeOneItem() => Assert.Equal(
        Samples.Json(JsonFile.Parse<Scenario>("""
            {"sources": [{"xM": 1, "yM": 0, "harvester": {"inputDbm": [-9], "efficiency": [0.2]}}],
             "faults": {"outages": [{"node": "S1"}]}}
            """, "lists")),
        Samples.Json(JsonFile.Parse<Scenario>("""
            {"sources": {"xM": 1, "yM": 0, "harvester": {"inputDbm": -9, "efficiency": 0.2}, "bits": []},
             "faults": {"outages": {"node": "S1"}}}
            """, "items")));

    [Theory]
    [InlineData("-Infinity")]
    [InlineData("\"-Infinity\"")]
    [InlineData("\"-_Inf_\"")]
    [InlineData("[ ]")]
    public void GainOfNothingIsNoLink(string spelling)
    {
        string text = File.ReadAllText(Samples.Fault("minus-infinity.json"));
        Assert.Equal(Solve(text.With("-Infinity", "null")), Solve(text.With("-Infinity", spelling)));
    }

    [Fact]
    public void MinusInfinityMayFallOnTheEndOfABuffer()
    {
        string line = Samples.NetworkLine.With("null", "-Infinity");
        int word = line.IndexOf("-Infinity", StringComparison.Ordinal);
        foreach (int shift in Enumerable.Range(word - 1, 12))
        {
            string path = _folder.Write("n.jsonl", $"{new string(' ', (1 << 16) - shift)}{line}\n{line}");
            Assert.Equal(
                [Samples.NetworkLine, Samples.NetworkLine], JsonFile.ReadMany<NetworkSpec>(path).Select(Samples.Json));
        }
    }

    [Fact]
    public void MinusInfinityInATextStays()
    {
        string path = _folder.Write("n.jsonl", """{"gainDb": -Infinity, /* " */ "note": "\" -Infinity"}""");
        Assert.Equal(new Noted { Note = "\" -Infinity" }, JsonFile.Read<Noted>(path));
    }

    [Theory]
    [InlineData("")]
    [InlineData("00")]
    [InlineData("0000")]
    [InlineData("F8")]
    [InlineData("F80000")]
    [InlineData("FFFE")]
    [InlineData("FEFF")]
    [InlineData("FFFE00")]
    [InlineData("1F8B")]
    [InlineData("800078008000F8")]
    public void NoiseBeforeAConsoleCaptureIsPassedOver(string noise)
    {
        byte[] capture = File.ReadAllBytes(Samples.Fault("leading-nul.txt"));
        var clean = CommandResult.Of("replay", _folder.Write("clean", capture[1..]), "--json");
        byte[] noisy = [.. Convert.FromHexString(noise), .. capture];
        Assert.Single(clean.Out.TrimEnd().Split('\n'));
        Assert.Equal(clean, CommandResult.Of("replay", _folder.Write("noisy", noisy), "--json"));
    }

    [Fact]
    public void ShortestFileMayBeUtf16() =>
        Assert.Equal(10, JsonFile.Read<Scenario>(_folder.Write("s", Encoding.Unicode.GetBytes("{}"))).Blocks);

    private string Solve(string text)
    {
        var result = CommandResult.Of("solve", _folder.Write("n.json", text), "--json");
        Assert.Equal((0, ""), (result.Status, result.Error));
        return result.Out;
    }

    private sealed record Noted
    {
        [Gain]
        public double? GainDb { get; init; }

        public string? Note { get; init; }
    }
}
