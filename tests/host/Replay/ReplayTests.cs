using System.Text.Json.Nodes;
using Wpccn.Tests.Files;

namespace Wpccn.Tests.Replay;

public sealed class ReplayTests : IDisposable
{
    private const string Budgeted = """
        {"layout": {"sources": 8, "relays": 3}, "algorithm": "rstma",
         "protocol": {"workUnitNs": 100, "solveWindowS": 0.002, "longestBlockS": 0.2,
             "knownSources": 5, "knownRelays": 1}}
        """;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("paper", "\"solved\"")]
    [InlineData("hardware", "\"rateBps\"")]
    [InlineData("faults", "\"input\":null")]
    [InlineData(Budgeted, "\"budgetSpent\"", "\"deferred\"")]
    public void ReproducesEveryBlockOfAThousand(string scenario, params string[] mustOccur)
    {
        string log = _folder.RunLogged(scenario, 1_000), text = File.ReadAllText(log);
        Assert.All(mustOccur, word => Assert.Contains(word, text));
        JsonNode[] planned = [.. LoggedRun.Lines(log).Where(line => line["input"] is not null)];

        JsonNode[] replayed = ReplayAsJson(log);

        Assert.Equal(planned.Length, replayed.Length);
        Assert.InRange(replayed.Count(line => (bool?)line["same"] == true), 950, 1_000);
        foreach (var (logged, again) in planned.Zip(replayed).Where(pair => pair.First["schedule"] is not null))
        {
            Assert.True((bool)again["same"]!);
            Assert.True(JsonNode.DeepEquals(logged["schedule"]!["slots"], again["schedule"]!["slots"]));
        }
    }

    [Theory]
    [InlineData("harvestS", 1e-6)]
    [InlineData("totalS", 1e-6)]
    [InlineData("startS", 1e-6)]
    [InlineData("durationS", 1e-6)]
    [InlineData("powerW", 1e-7)]
    [InlineData("bits", 1)]
    public void NamesTheBlockAndTheValueThatDiffer(string key, double change)
    {
        JsonNode[] lines = LoggedRun.Lines(_folder.RunLogged("paper", 3));
        JsonNode schedule = lines[1]["schedule"]!, owner = schedule[key] is null ? schedule["slots"]![2]! : schedule;
        owner[key] = (double)owner[key]! + change;

        CommandResult result = CommandResult.Of("replay", _folder.WriteLines(lines));

        Assert.Equal(1, result.Status);
        Assert.Contains("3 blocks: 2 the same as in the log, 1 different", result.Out);
        Assert.Matches($"^wpccn: block 1 differs: .*{key} is .* in the log", result.Error);
    }

    [Fact]
    public void AnotherAlgorithmSavesWhatItsOwnRunDoes()
    {
        // No source is deferred and no frame lost, so both runs meet the same channels with the same requests.
        double[] exactS = LengthsS(_folder.RunLogged("paper", 30, "--algorithm", "exact"));
        string log = _folder.RunLogged("paper", 30, "--algorithm", "or-maxeh");
        double[] savedS = [.. LengthsS(log).Zip(exactS, (own, exact) => Math.Round(own - exact, 6))];

        Assert.Equal(savedS, ReplayAsJson(log, "--algorithm", "exact").Select(line => (double)line["savedS"]!));
        string summary = CommandResult.Of("replay", log, "--algorithm", "exact").Out;
        Assert.Contains($"exact against or-maxeh: {savedS.Count(saved => saved > 0)} shorter", summary);
        Assert.Contains($"({100 * savedS.Sum() / LengthsS(log).Sum():0.0#}%)", summary);
        Assert.Contains($"most in block {Array.IndexOf(savedS, savedS.Max())}:", summary);
    }

    [Fact]
    public void ServingFewerSourcesIsNoSaving()
    {
        string log = _folder.RunLogged("""{"protocol": {"longestBlockS": 0.02}}""", 20);
        var pairs = LoggedRun.Lines(log).Zip(ReplayAsJson(log, "--algorithm", "htc")).ToList();
        Assert.Contains(pairs, pair => pair.Second["savedS"] is null);
        Assert.All(pairs, pair =>
            Assert.Equal(Served(pair.First) != Served(pair.Second), pair.Second["savedS"] is null));

        static string Served(JsonNode line) =>
            string.Concat(line["schedule"]!["relayOf"]!.AsArray().Select(option => option is null ? '-' : '+'));
    }

    [Fact]
    public void SaysWhereToSeeWhyOtherSourcesAreServed()
    {
        string log = _folder.RunLogged("""{"protocol": {"longestBlockS": 0.02}}""", 20);
        int first = (int)ReplayAsJson(log, "--algorithm", "htc").First(line => line["savedS"] is null)["block"]!;

        Assert.Contains($"--block {first} shows why", CommandResult.Of("replay", log, "--algorithm", "htc").Out);
    }

    [Theory]
    [InlineData("paper", "rstma-maxeh", "bank", false)]
    [InlineData("""{"storeJ": 1e-4}""", "bank", "rstma-maxeh", true)]
    [InlineData("hardware", "bank", "rstma-maxeh", true)]
    public void ASavingOfBankOrOverItIsSaidToLeaveOutTheStores(string scenario, string own, string other, bool said)
    {
        string log = _folder.RunLogged(scenario, 5, "--algorithm", own);

        string summary = CommandResult.Of("replay", log, "--algorithm", other).Out;

        Assert.Contains("It would have", summary);
        Assert.Equal(said, summary.Contains("compare whole runs"));
    }

    [Fact]
    public void ShowsTheOneBlockAskedFor()
    {
        CommandResult result = CommandResult.Of("replay", _folder.RunLogged("paper", 5), "--block", "3");
        Assert.Equal(0, result.Status);
        Assert.StartsWith("Block 3", result.Out);
        Assert.Contains("harvest", result.Out);
        Assert.Contains("Replayed 1 block: 1 the same as in the log", result.Out);
    }

    [Theory]
    [InlineData("log.v1.jsonl", "--block", "99", "log.v1.jsonl: has no block 99")]
    [InlineData("log.v1.jsonl", "--algorithm", "exakt", "did you mean \"exact\"")]
    [InlineData("log-hardware.v1.jsonl", "--algorithm", "exact", "block 0: exact needs the paper's")]
    [InlineData("log-hardware.v1.jsonl", "--algorithm", "bank", "block 0: bank plans from what the capacitors hold")]
    [InlineData("trace.k7", "--block", "0", "trace.k7: is neither a log")]
    [InlineData("network.v1.json", "--block", "0", "network.v1.json: line ")]
    public void RefusesWhatCannotBeReplayed(string file, string option, string value, string cause)
    {
        CommandResult result = CommandResult.Of("replay", Samples.PathOf(file), option, value);
        Assert.Equal((2, ""), (result.Status, result.Out));
        Assert.Contains(cause, result.Error);
    }

    [Theory]
    [InlineData("log.v1.jsonl")]
    [InlineData("log-hardware.v1.jsonl")]
    public void StoredLogStillReplaysAndReports(string name)
    {
        Assert.Equal([true, true], ReplayAsJson(Samples.PathOf(name)).Select(line => (bool)line["same"]!));
        Assert.Equal(0, CommandResult.Of("report", Samples.PathOf(name), "--out", _folder.PathOf("a.html")).Status);
    }

    internal static JsonNode[] ReplayAsJson(params string[] args)
    {
        CommandResult result = CommandResult.Of(["replay", .. args, "--json"]);
        Assert.Equal((0, ""), (result.Status, result.Error));
        return [.. result.Out.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line)!)];
    }

    private static double[] LengthsS(string log) =>
        [.. LoggedRun.Lines(log).Select(line => (double)line["schedule"]!["totalS"]!)];
}
