using System.Globalization;
using System.Text.Json.Nodes;
using Wpccn.Model;

namespace Wpccn.Tests.Study;

public sealed class GenerateTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("jsonl")]
    [InlineData("csv")]
    public void FileIsTheSameForAnyThreadsAndBatches(string kind) => Assert.Equal(
        File.ReadAllText(Generate($"a.{kind}", "--networks 400 --label sweep --threads 1")),
        File.ReadAllText(Generate($"b.{kind}", "--networks 400 --label sweep --threads 23")));

    [Fact]
    public void LabelIsWhatSolveMakesOfTheFile()
    {
        string path = Generate("n.jsonl", "--networks 20 --label exact");
        Assert.Equal(
            CommandResult.Of("solve", path, "--algorithm", "exact", "--json").Out.TrimEnd().Split('\n'),
            LoggedRun.Lines(path).Select(network => network["label"]!.ToJsonString()));
    }

    [Fact]
    public void EachNetworkHasFreshPlacesThatGiveItsGains()
    {
        string cell = _folder.Write("cell.json", """{"channel": {"fading": "none", "shadowingVarianceDb2": 0}}""");
        SourceSpec[] sources =
            [.. JsonFile.ReadMany<NetworkSpec>(Generate("n.jsonl", "--networks 9", cell)).SelectMany(n => n.Sources)];
        Assert.Equal(45, sources.DistinctBy(source => source.XM).Count());
        Assert.All(sources, source => Assert.Equal(
            -31.67 - 20 * Math.Log10(double.Hypot(source.XM!.Value, source.YM!.Value)), source.DirectDb!.Value, 1e-9));
    }

    [Fact]
    public void TableHasTheSameNumbersUnderPlainNames()
    {
        const string Options = "--networks 3 --label exact";
        string[][] rows = [.. File.ReadLines(Generate("n.csv", Options)).Select(line => line.Split(','))];
        JsonNode last = LoggedRun.Lines(Generate("n.jsonl", Options))[^1];
        Assert.Equal(4, rows.Length);
        Assert.All(rows[0], name => Assert.Matches("^[A-Za-z][A-Za-z0-9_]*$", name));
        Assert.Equal((double)last["sources"]![4]!["relayDb"]![1]!, Cell("S5_relay2Db"));
        Assert.Equal((double)last["relays"]![1]!["yM"]!, Cell("R2_yM"));
        Assert.Equal((double)last["label"]!["relayOf"]![2]!, Cell("label_S3_relay"));
        Assert.Equal((double)last["label"]!["totalS"]!, Cell("label_totalS"));

        double Cell(string name) => double.Parse(rows[^1][rows[0].IndexOf(name)], CultureInfo.InvariantCulture);
    }

    [Theory]
    [InlineData("n.csv", "generate CELL --label exact --out DIR/n.csv")]
    [InlineData(
        "vary-bits-each.csv", "study --scenario CELL --vary bits --values 9 --algorithms exact --each --out DIR")]
    public void SchedulesThatLeaveASourceOutAreMarkedAndCounted(string table, string line)
    {
        string cell = _folder.Write("cell.json", """
            {"sources": [{"xM": 1, "yM": 0}, {"xM": 900, "yM": 0}], "relays": [],
             "harvester": {"inputDbm": [-40, 40], "efficiency": [0.5, 0.5]}, "channel": {"fading": "none"}}
            """);
        var words = line.Split(' ').Select(word => word.Replace("CELL", cell).Replace("DIR", _folder.Root));
        var result = CommandResult.Of([.. words, "--networks", "3"]);
        Assert.Equal(0, result.Status);
        Assert.Contains("in 3 of the schedules a source harvests too little", result.Error);
        Assert.Equal(3, File.ReadLines(_folder.PathOf(table)).Count(row => row.Contains(",partial,")));
    }

    [Theory]
    [InlineData("n.mat", "{}", "writes .jsonl or .csv, not .mat")]
    [InlineData("n.csv", """{"hardware": {}}""", "cell.json: a study uses the paper's profile")]
    [InlineData("n.csv", """{"boards": {}}""", "cannot have \"boards\"")]
    [InlineData("cell.json", "{}", "cell.json")]
    public void BadUsageWritesNothing(string name, string scenario, string cause)
    {
        string cell = _folder.Write("cell.json", scenario);
        var result = CommandResult.Of("generate", cell, "--out", _folder.PathOf(name));
        Assert.Equal(2, result.Status);
        Assert.Contains(cause, result.Error);
        Assert.Equal(scenario, File.ReadAllText(Assert.Single(Directory.GetFiles(_folder.Root))));
    }

    private string Generate(string name, string options, params string[] scenario)
    {
        var result = CommandResult.Of(["generate", .. scenario, .. options.Split(' '), "--out", _folder.PathOf(name)]);
        Assert.Equal(new CommandResult(0, "", ""), result);
        return _folder.PathOf(name);
    }
}
