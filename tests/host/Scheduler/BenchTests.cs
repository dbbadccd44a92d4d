using System.Text.Json;
using System.Xml.Linq;
using Wpccn.Bench;
using Wpccn.BenchBoard;
using Wpccn.Cli;
using Wpccn.Model;
using Wpccn.Nano;
using Wpccn.Scheduler;
using Wpccn.Solvers;
using Wpccn.Tests.Solvers;

namespace Wpccn.Tests.Scheduling;

public class BenchTests
{
    private readonly List<Row> _rows = Row.Of([new(5, 2, 3, -90, 10_000), new(5, 2, 3, -120, 10_000)]);

    [Theory]
    [InlineData("5x2")]
    [InlineData("16x4")]
    [InlineData("12x3-unequal")]
    public void TheLiteralVersionMatchesTheReference(string set)
    {
        foreach (var (spec, expected) in Cases.Load(set))
        {
            var schedule = new Schedule(spec.Sources.Count, spec.Relays.Count);

            new LiteralRstma(spec.Sources.Count, spec.Relays.Count).Solve(spec.ToNetwork(), int.MaxValue, schedule);

            Assert.Equal(1, schedule.TotalS / expected.RstmaMaxEhS, 1e-6);
        }
    }

    [Fact]
    public void EverySolverOfTheDeviceHasARowUnderItsOwnName()
    {
        NetworkSpec spec = RandomNetworks.Paper(16, 4, seed: 1, noiseDbmPerHz: -120);
        Dictionary<string, Workload> workloads = Row.Choose(["paper", "16x4"]).Select(row => row.Workload)
            .DistinctBy(workload => workload.Name).ToDictionary(workload => workload.Name);
        foreach (string name in Enum.GetValues<Algorithm>().Select(SolverCatalog.NameOf))
        {
            workloads[name].Prepare(spec.ToNetwork());
            workloads[name].Run();

            Assert.Equal(SolverCatalog.Solve(name, spec).TotalS, workloads[name].Result!.TotalS);
        }
    }

    [Fact]
    public void TheBenchmarksNetworksAreThePapers()
    {
        var sample = new Sample(5, 2, 3000, -90, 10_000);
        Network[] drawn = [.. Enumerable.Range(0, sample.Count).Select(sample.Draw)];
        Network[] model =
            [.. Enumerable.Range(0, sample.Count).Select(seed => RandomNetworks.Paper(5, 2, seed).ToNetwork())];
        Func<Network, double>[] values =
        [
            network => network.HarvestW[0], network => network.HarvestW[6], network => network.SourceGain[3],
            network => network.SourceGain[14], network => network.RelayGain[0], network => network.NoiseW,
        ];

        Assert.All(values, value =>
        {
            Assert.Equal(Moment(model, value, 1), Moment(drawn, value, 1), 0.5);
            Assert.Equal(Math.Sqrt(Moment(model, value, 2)), Math.Sqrt(Moment(drawn, value, 2)), 0.5);
        });

        // The mean in dB, or the variance.
        static double Moment(Network[] networks, Func<Network, double> value, int order)
        {
            double[] db = [.. networks.Select(network => 10 * Math.Log10(value(network)))];
            double mean = db.Average();
            return order == 1 ? mean : db.Average(one => (one - mean) * (one - mean));
        }
    }

    [Fact]
    public void TheDevicesLinesBecomeRowsATableAndAPlot()
    {
        IReadOnlyList<BenchRow> rows = DeviceBench.Read(Printed(), _rows, CancellationToken.None);

        BenchRow row = rows.First(row => row.Algorithm == "or-maxeh");
        Assert.Equal(50, row.MeanUs, 1e-9);
        Assert.Equal(4, row.SpeedUp!.Value, 1e-9);
        Assert.InRange(row.MeanGapPercent!.Value, rows.First(row => row.Algorithm == "sweep").MeanGapPercent!.Value,
            100);
        Assert.StartsWith(
            """{"algorithm":"or-maxeh","profile":"paper","sources":5,"relays":2,"noiseDbmPerHz":-90,"""
                + """ "maxPowerW":0.01,"networks":3,"storeJ":0,"meanTurns":2000,""".Trim(),
            JsonSerializer.Serialize(row, JsonFile.Options));
        using var screen = new StringWriter();
        BenchView.Show(new Terminal(screen, screen, CancellationToken.None).Screen, rows);
        Assert.Matches(@"or-maxeh +│ +2,000 │ +3,000 │", screen.ToString());
        Assert.Contains("sweep", XDocument.Parse(GapPlot.Svg(rows)).Descendants().Select(element => element.Value));
    }

    [Fact]
    public void AShortOrWrongRunIsAnError()
    {
        List<string> lines = Printed();

        Assert.Contains("before its last line", Failure(lines[..^1]));
        Assert.Contains("no figures for literal paper 5 2 -90", Failure(lines[1..]));
        Assert.Contains("on nanoCLR and", Failure([lines[0] + "0", .. lines[1..]]));

        string Failure(List<string> lines) =>
            Assert.Throws<NanoToolException>(() => DeviceBench.Read(lines, _rows, CancellationToken.None)).Message;
    }

    [Fact]
    public void WordsOfOneKindAddRowsAndWordsOfAnotherNarrowThem() => Assert.Equal(
        ["bank hardware 5 2", "bank hardware 16 4"],
        Row.Choose(["16x4", "ban*", "hardware", "5x2"]).Select(row => string.Join(' ', row.Label.Split(' ')[..4])));

    [Theory]
    [InlineData("\"bank\"", "--only", "bnak")]
    [InlineData("no row fits", "--only", "sweep", "hardware")]
    [InlineData("need --device or --profile", "--only", "driver-poll")]
    [InlineData("neither --device nor --plot", "--profile", "--device")]
    public void AChoiceThatCannotRunIsExplained(string reason, params string[] arguments)
    {
        CommandResult result = CommandResult.Of(["bench", .. arguments]);

        Assert.Equal((2, ""), (result.Status, result.Out));
        Assert.Contains(reason, result.Error);
    }

    [Fact]
    public void AProfileNamesTheMethodThatTakesMostOfARow()
    {
        CommandResult result = CommandResult.Of("bench", "--profile", "--only", "driver-fetch-full", "--json");

        JsonElement row = JsonDocument.Parse(result.Out).RootElement;
        JsonProperty[] methods = [.. row.GetProperty("turnsByMethod").EnumerateObject()];
        Assert.Equal("Wpccn.Sx1262.Words.Unpack", methods[0].Name);
        Assert.Equal(row.GetProperty("meanTurns").GetDouble(), methods.Sum(method => method.Value.GetDouble()), 2.0);
    }

    [SkippableFact]
    public void OnlyTheChosenRowsRunOnNanoClr()
    {
        NanoClr.SkipIfMissing();

        IReadOnlyList<BenchRow> rows = DeviceBench.Run(Row.Choose(["driver-poll"]), () => { }, CancellationToken.None);

        Assert.True(Assert.Single(rows) is { Algorithm: "driver-poll", Profile: "hardware", MeanTurns: > 0 });
    }

    [Fact]
    public void ABadPlotPathFailsBeforeTheRun()
    {
        using var folder = new TempFolder();

        CommandResult result = CommandResult.Of("bench", "--plot", folder.PathOf("missing/gap.svg"));

        Assert.Equal((2, ""), (result.Status, result.Out));
        Assert.Contains("gap.svg", result.Error);
    }

    // What a device would print if the literal version took 8,000 turns of 25 ns and all else 2,000.
    private List<string> Printed() =>
    [
        .. _rows.Select(row =>
        {
            var (workload, sample) = row;
            workload.Prepare(sample.Draw(2));
            workload.Run();
            int turns = workload.Name == Workload.Literal ? 8000 : 2000;
            return row.Label + $"3 {turns} 3000 {(long)(1e9 * (workload.Result?.TotalS ?? 0))}";
        }),
        BenchBoard.Program.Ending + 25_000,
    ];
}
