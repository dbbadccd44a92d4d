using System.Globalization;
using System.Xml.Linq;
using Wpccn.Solvers;
using Wpccn.Study;

namespace Wpccn.Tests.Study;

public sealed class StudyCommandTests : IDisposable
{
    private const string Cell = """
        {"seed": 3, "sources": [{"xM": 4, "yM": 0}], "relays": [{"xM": 2, "yM": 0}],
         "channel": {"fading": "none", "shadowingVarianceDb2": 0}}
        """;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void WithNoNameItDrawsThePapersSevenResults()
    {
        CommandResult result = Study("out", "--networks 1");
        Assert.Equal(0, result.Status);
        Assert.Equal(7, Directory.GetFiles(_folder.PathOf("out"), "*.csv").Length);
        Assert.Equal(7 + 4 * 4 + 1 + 1 + 2, Directory.GetFiles(_folder.PathOf("out"), "*.svg").Length);
        Assert.Contains("against the number", File.ReadAllText(_folder.PathOf("out/sources.svg")));
        Assert.DoesNotContain("against the number", File.ReadAllText(_folder.PathOf("out/sources-ratio.svg")));
        foreach (string name in "sources relays max-power relay-position run-time maxeh-gap relay-region".Split(' '))
        {
            Assert.Contains(name, result.Error);
            Assert.NotEmpty(Rows($"out/{name}.csv"));
            var svg = XElement.Load(_folder.PathOf($"out/{name}.svg"));
            Assert.Contains(svg.Descendants(), element => element.Name.LocalName == "polyline");
            Assert.DoesNotContain("NaN", svg.ToString());
        }
    }

    [Fact]
    public void FilesDependOnTheSeedAndNotOnTheThreads()
    {
        string[] runs = ["--threads 1", "--threads 5", "--seed 2"];
        string[] files =
        [
            .. runs.Select((options, run) =>
            {
                Assert.Equal(0, Study($"{run}", $"max-power --networks 8 {options}").Status);
                return File.ReadAllText(_folder.PathOf($"{run}/max-power.csv"))
                    + File.ReadAllText(_folder.PathOf($"{run}/max-power.svg"));
            }),
        ];
        Assert.Equal(files[0], files[1]);
        Assert.NotEqual(files[0], files[2]);
    }

    [Fact]
    public void RelayRegionIsThePapers()
    {
        Table summary = RelayRegionStudy.Run().Summary;
        // The criterion holds where both of the relay's hops are shorter than the direct 4 m.
        Assert.Equal($"{4 - Math.Sqrt(12):f5} to {Math.Sqrt(12):f5} m", summary.Rows[0][2]);
        string[] byLength = ((string)summary.Rows[1][2]!).Split(' ');
        Assert.Equal(0.536, Number(byLength[0]), tolerance: 0.003);
        Assert.Equal(3.464, Number(byLength[2]), tolerance: 0.003);
    }

    [Fact]
    public void SpeedComparesBbaOnlyAtThePapersSize()
    {
        var run = new StudyRun(Networks: 1, Seed: 1, Threads: 1, new SolverOptions { TimeLimit = TimeSpan.Zero })
        {
            WarmUp = TimeSpan.Zero,
        };
        Figure figure = RunTimeStudies.Speed(run);
        Assert.Equal(
            ["exact, 5 × 2 (ms)", "bba, 5 × 2 (ms)", "bba over exact, 5 × 2", "exact, 16 × 4 (ms)"],
            figure.Summary.Rows.Take(4).Select(row => row[0]));
        Assert.Equal(figure.Data.Rows.Count, run.CutShort.Value);
    }

    [Fact]
    public void OwnScenarioIsVaried()
    {
        _folder.Write("cell.json", Cell);
        CommandResult result =
            Study("out", "--scenario cell.json --vary sources[0].bits --values 10,30 --algorithms exact --networks 2");
        Assert.Equal(0, result.Status);
        // With no fading every network is the same, and a schedule's length is proportional to the demand.
        double[] mediansS = [.. Rows("out/vary-sources-0-bits.csv").Select(row => Number(row["medianS"]))];
        Assert.Equal(3, mediansS[1] / mediansS[0], 1e-6);
    }

    [Fact]
    public void EachNetworksResultIsThatOfTheGeneratedNetwork()
    {
        Assert.Equal(0, Study("out", "--vary bits --values 50 --algorithms rstma --networks 5 --seed 4 --each").Status);
        string networks = _folder.PathOf("n.jsonl");
        CommandResult.Of("generate", "--networks", "5", "--seed", "4", "--label", "rstma", "--out", networks);
        Assert.Equal(
            LoggedRun.Lines(networks).Select(network => network["label"]!)
                .Select(label => ((double)label["totalS"]!, string.Join(' ', label["relayOf"]!.AsArray()))),
            Rows("out/vary-bits-each.csv").Select(row => (Number(row["totalS"]), row["relayOf"])));
    }

    [SkippableFact]
    public void OutsideProgramJoinsAStudy()
    {
        string python = OutsideProgram.Find("PYTHON", "python3", "python");
        CommandResult result = CommandResult.Of(
            "study", "relays", "--networks", "3", "--out", _folder.Root,
            "--algorithm-command", $"'{python}' '{Repository.PathOf("samples/python/scheduler.py")}'");
        Assert.Equal(0, result.Status);
        var means = Rows("relays.csv").ToLookup(row => row["algorithm"], row => Number(row["meanS"]));
        Assert.Equal(means["or-powmu"], means["external"], (ours, theirs) => Math.Abs(theirs / ours - 1) < 1e-9);
    }

    [Fact]
    public void SourceBelowACurveIsCountedAndNotAFault()
    {
        // Of two equal sources, only the nearer gets the curve's -10 dBm.
        _folder.Write("cell.json", """
            {"sources": [{"xM": 2, "yM": 0}, {"xM": 9, "yM": 0}], "channel": {"fading": "none"},
             "harvester": {"inputDbm": [-10, 20], "efficiency": [0.1, 0.5]}}
            """);
        Assert.Equal(0, Study("out", "max-power --scenario cell.json --networks 2").Status);
        Assert.All(Rows("out/max-power.csv"), row => Assert.Equal("50", row["deliveredPercent"]));
    }

    [Fact]
    public void CellInWhichNobodyHarvestsHasNoRatios()
    {
        _folder.Write("cell.json", """{"harvester": {"inputDbm": 60, "efficiency": 0.5}}""");
        CommandResult result = Study("out", "max-power --scenario cell.json --networks 1");
        Assert.Equal(0, result.Status);
        Assert.Contains("none", result.Out);
        Assert.DoesNotContain("NaN", result.Out);
    }

    [Fact]
    public void LinearPlanLosesBitsOnlyIfTheHarvesterIsWorse()
    {
        _folder.Write("cell.json", """{"harvester": {"inputDbm": -200, "efficiency": 0.25}, "maxPowerW": 1}""");
        Assert.Equal(0, Study("out", "harvester --scenario cell.json --networks 5").Status);
        Assert.All(Rows("out/harvester.csv"), row =>
        {
            // The optimum has its neediest node spend all that it thinks it has.
            Assert.Equal(row["plan"] == "constant 0.5", Number(row["deliveredPercent"]) < 99);
            if (row["plan"] == "constant fitted") Assert.Equal(0.25, Number(row["efficiency"]), 1e-12);
        });
    }

    [Fact]
    public void HtcWantsTheLongestHarvestWhenOnlyEnergyIsShort()
    {
        // In such noise the bits are proportional to the energy, and no node can afford the power limit.
        _folder.Write("cell.json", """{"apPowerW": 1e-3, "noiseDbmPerHz": -60}""");
        Assert.Equal(0, Study("out", "htc-share --scenario cell.json --networks 3").Status);
        var meanS = Rows("out/htc-share.csv").Where(row => row["maxPowerW"] == "0.1")
            .ToDictionary(row => row["htcShare"], row => Number(row["meanS"]));
        Assert.Equal(0.8 / 0.4, meanS["0.4"] / meanS["0.8"], 1e-4);
    }

    [Fact]
    public void SearchCutShortIsCountedAndFailsTheRun()
    {
        CommandResult result = Study("out", "--vary bits --values 50 --algorithms bba --networks 3 --time-limit 1e-9");
        Assert.Equal(1, result.Status);
        Assert.Equal("3", Assert.Single(Rows("out/vary-bits.csv"))["cutShort"]);
    }

    [Theory]
    [InlineData("sorces", "did you mean \"sources\"")]
    [InlineData("relay-region --networks 0", "--networks")]
    [InlineData("--threads 0", "--threads")]
    [InlineData("--time-limit -1", "--time-limit")]
    [InlineData("--values 1,2", "--values needs --vary")]
    [InlineData("--vary bits", "--vary needs --values")]
    [InlineData("--vary bits --values ,", "at least one value")]
    [InlineData("sources --vary bits --values 1", "'sources'")]
    [InlineData("--vary bits --values 1,x", "'x' is not a number")]
    [InlineData("--vary bits --values NaN", "cannot be NaN")]
    [InlineData("--vary bits --values 2.5", "with bits = 2.5, bits: ")]
    [InlineData("--vary efficiency --values 0.5,2", "with efficiency = 2, efficiency: ")]
    [InlineData("--vary maxPower --values 1", "did you mean \"maxPowerW\"")]
    [InlineData("--vary description --values 1", "no number named")]
    [InlineData("--vary channel.ricianKDb --values 1,2", "no effect")]
    [InlineData("--vary bits --values 1 --algorithms best", "unknown algorithm 'best'")]
    [InlineData("--vary bits --values 1 --algorithms htc,htc", "two algorithms")]
    [InlineData("--vary bits --values 1 --scenario none.json", "none.json")]
    public void BadUsageIsOneLineAndWritesNothing(string options, string cause)
    {
        CommandResult result = Study("out", options);
        Assert.Equal(2, result.Status);
        Assert.Contains(cause, Assert.Single(result.Error.TrimEnd().Split('\n')));
        Assert.False(Directory.Exists(_folder.PathOf("out")));
    }

    [Theory]
    [InlineData("""{"hardware": {}}""", "paper's profile")]
    [InlineData("""{"efficiency": 0}""", "S1 is left out (too little power)")]
    public void ScenarioWhoseLengthsWouldMisleadIsRefused(string scenario, string cause)
    {
        _folder.Write("cell.json", scenario);
        CommandResult result = Study("out", "--scenario cell.json --vary bits --values 8");
        Assert.Equal(2, result.Status);
        Assert.Contains(cause, result.Error);
        Assert.False(File.Exists(_folder.PathOf("out/vary-bits.csv")));
    }

    [Fact]
    public void OutputFolderThatIsAFileIsRefused()
    {
        _folder.Write("out", "notes");
        CommandResult result = Study("out", "relay-region");
        Assert.Equal(2, result.Status);
        Assert.Contains("not a folder", result.Error);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private CommandResult Study(string folder, string options) =>
        CommandResult.Of(
            ["study", .. options.Split(' ').Select(InFolder), "--out", _folder.PathOf(folder)]);

    // The folder's own path may hold a space, so command lines name its files alone.
    private string InFolder(string word) =>
        word.EndsWith(".json", StringComparison.Ordinal) ? _folder.PathOf(word) : word;

    private List<Dictionary<string, string>> Rows(string file)
    {
        string[][] lines = [.. File.ReadLines(_folder.PathOf(file)).Select(line => line.Split(','))];
        return [.. lines[1..].Select(cells => lines[0].Zip(cells).ToDictionary())];
    }
}
