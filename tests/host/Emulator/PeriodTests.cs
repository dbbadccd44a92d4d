using System.Text.Json.Nodes;
using Wpccn.Emulator;
using Wpccn.Model;

namespace Wpccn.Tests.Emulator;

/// <summary>Readings on a period, and the summary of a run, against what its log says.</summary>
public sealed class PeriodTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private string _error = "";

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void EachSourceKeepsItsOwnPeriodAcrossLongPulses()
    {
        var (summary, lines) = RunFor(200, """
            {"hardware": {}, "channel": {"fading": "none", "shadowingVarianceDb2": 0}, "bits": 16, "periodS": 4,
             "relays": [], "sources": [{"xM": 1, "yM": 0}, {"xM": 0, "yM": 1, "periodS": 0.5, "bits": 8}]}
            """);
        double seconds = (double)summary["seconds"]!;

        Assert.InRange(seconds, 200, 200 + (double)lines[^1]["cycleS"]!);
        Assert.Equal(seconds / 4, (double)summary["nodes"]![0]!["offeredBits"]! / 16, tolerance: 1);
        Assert.Equal(seconds / 0.5, (double)summary["nodes"]![1]!["offeredBits"]! / 8, tolerance: 1);

        // The first charge takes 10 s, and a node that is off takes no reading.
        Assert.Equal(20 * 8, (int)summary["nodes"]![1]!["drops"]!["node off"]!);
        Assert.Equal(20 * 8, (int)summary["nodes"]![1]!["droppedBits"]!);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    [InlineData(8)]
    public void ReadingsEveryTenSecondsLetTheTransmitterRest(int seed)
    {
        var (summary, _) = RunFor(3_000, Periodic(seed));
        Assert.Equal(8 * 300, (double)summary["offeredBits"]! / 96, tolerance: 8);
        Assert.InRange((double)summary["deliveredBits"]! / (double)summary["offeredBits"]!, 0.99, 1);
        Assert.InRange((double)summary["transmitterOnS"]! / (double)summary["seconds"]!, 0.05, 0.4);
        Assert.InRange((double)summary["latencyS"]!["p99"]!, 5, 15);
        Assert.Equal("", _error);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(2, 0)]
    [InlineData(3, 0.05)]
    public void NoWindowExceedsTheDutyLimitAndTheCellSaysThatItFallsShort(int seed, double apRestart)
    {
        var (summary, lines) = RunFor(3_000, Periodic(seed, maxDuty: 0.1, apRestart));
        (double StartS, double LengthS)[] pulses =
        [
            .. lines.SelectMany(line => ((double, double)[])
            [
                ((double)line["startS"]!, (double)line["chargeS"]!),
                ((double)line["startS"]! + (double)line["overheadS"]!, (double?)line["schedule"]?["harvestS"] ?? 0),
            ]),
        ];

        // The fullest window can be slid to start with a pulse.
        Assert.All(pulses, first => Assert.InRange(
            pulses.Sum(pulse => Math.Max(
                0, Math.Min(pulse.StartS + pulse.LengthS, first.StartS + 60) - Math.Max(pulse.StartS, first.StartS))),
            0, 6));
        Assert.InRange((double)summary["transmitterOnS"]! / (double)summary["seconds"]!, 0.05, 0.1);
        Assert.All(summary["nodes"]!.AsArray().Take(8), node => Assert.InRange((int)node!["deliveredBits"]!, 96, 1e5));
        Assert.Contains("cannot meet its demand within the duty limit of 10%", _error);
        Assert.Contains("duty limit", (string)summary["notices"]![0]!);
    }

    [Fact]
    public void ADutyLimitThatSufficesIsNotRemarkedOn()
    {
        RunFor(3_000, Periodic(1, maxDuty: 0.4));
        Assert.Equal("", _error);
    }

    [Theory]
    [InlineData("", @"the duty limit of 5% held back \d+ of [\d,]+ blocks, for 9\d\.?\d?% of the time")]
    [InlineData("\"periodS\": 0.02,", "cannot meet its demand within the duty limit of 5%")]
    public void ADutyLimitThatHoldsFewBlocksBackForLongIsNamed(string period, string notice)
    {
        var (summary, lines) = RunFor(
            20, $$$"""{ {{{period}}} "noiseDbmPerHz": -100, "protocol": {"maxDuty": 0.05, "dutyWindowS": 10}}""");

        Assert.InRange((int)summary["heldBlocks"]!, 1, lines.Length / 10);
        Assert.Equal(
            lines.Select(line => (double)line["restS"]!).Where(restS => restS > 0.05).Sum(),
            (double)summary["heldS"]!, tolerance: 0.2);
        Assert.Matches(notice, _error);
    }

    [Fact]
    public void ADutyLimitTooTightForAnyHarvestIsNamed()
    {
        string cell = _folder.Write("tight.json", """{"protocol": {"maxDuty": 0.0001, "dutyWindowS": 1}}""");

        Assert.Contains(
            "the duty limit of 0.01% allows no harvest over 0.0001 s, and S1 was deferred in 5 of 5 blocks",
            CommandResult.Of("run", cell, "--blocks", "5").Error);
    }

    [Fact]
    public void ASpanEndsALongRest()
    {
        var (summary, _) = RunFor(100, """{"periodS": 3600}""");
        Assert.InRange((double)summary["seconds"]!, 100, 102);
        Assert.Equal(0, (int)summary["blocksWithoutBeacon"]!);
    }

    [Theory]
    [InlineData("faults", 30)]
    [InlineData("hardware", 200)]
    public void TheSummaryIsTheSumOfTheLog(string example, int seconds)
    {
        var (summary, lines) = RunFor(seconds, File.ReadAllText(Repository.PathOf($"examples/{example}.json")));
        double[] latenciesS =
        [
            .. lines.SelectMany(line => line["latenciesS"]!.AsArray())
                .SelectMany(source => source!.AsArray().GetValues<double>()).Order(),
        ];

        Assert.Equal(lines.Length, (int)summary["blocks"]!);
        foreach (string key in (string[])["offeredBits", "deliveredBits", "droppedBits"])
        {
            Assert.Equal(lines.Sum(line => (long)line[key]!), (long)summary[key]!);
            Assert.Equal((long)summary[key]!, summary["nodes"]!.AsArray().Sum(node => (long)node![key]!));
        }
        Assert.Equal(
            lines.Sum(line => (double)line["chargeS"]! + ((double?)line["schedule"]?["harvestS"] ?? 0)),
            (double)summary["transmitterOnS"]!, 1e-6);
        Assert.Equal((long)summary["deliveredBits"]! / 50, latenciesS.Length);
        Assert.Equal(latenciesS[^1], (double)summary["latencyS"]!["worst"]!);
        foreach (var (key, percent) in (ValueTuple<string, int>[])[("median", 50), ("p99", 99)])
        {
            double exactS = latenciesS[(int)Math.Ceiling(latenciesS.Length * percent / 100.0) - 1];
            Assert.InRange((double)summary["latencyS"]![key]!, exactS, exactS * 1.0021 + 1e-6);
        }
    }

    [Fact]
    public void TheLogPlacesEveryPulseAlsoAfterARestart()
    {
        Scenario scenario = Run.Example("hardware") with { Faults = new() { ApRestart = 0.2 } };
        List<double> endsS = [];
        Emulation? emulation = null;
        emulation = new Emulation(scenario, new()
        {
            OnFrame = (sender, _, _) =>
            {
                if (sender.Index == 0 || endsS.Count > 0) endsS.Add(emulation!.Cell.Power.EndUs / 1e6);
            },
        });
        for (int i = 0; i < 60; i++)
        {
            endsS.Clear();
            BlockRecord block = emulation.RunBlock();
            Assert.Equal(emulation.Cell.NowUs / 1e6, block.StartS - block.RestS + block.CycleS!.Value, 1e-6);
            if (endsS.Count > 0) Assert.Equal(endsS[0], block.StartS + block.ChargeS, 1e-6);
            if (block.DeliveredBits == 0) continue;

            // The AP's clock is 40 ppm fast.
            Assert.Equal(endsS[^1], block.StartS + block.OverheadS + block.Schedule!.HarvestS, 5e-4);
        }
    }

    [Fact]
    public void AReadingOfSeveralPayloadsIsTimedOnceToItsLast()
    {
        var run = new Run(Run.Sized(1, 0) with { Bits = 4_000, NoiseDbmPerHz = -150 }, 5);
        Assert.All(run.Blocks, block => Assert.InRange(
            Assert.Single(block.LatenciesS[0]), block.Schedule!.TotalS * 0.99, block.CycleS!.Value));
    }

    [Fact]
    public void ASourceWithNothingToSendIsNeitherUnservedNorCutOff()
    {
        var run = new Run(new Scenario
        {
            NoiseDbmPerHz = -120,
            Sources = [new() { XM = 3, YM = 0 }, new() { XM = 0, YM = 3, PeriodS = 1 }],
        }, 600);
        Assert.InRange(run.Summary.Figures.Nodes[1].DeliveredBits, 50, 500);
        Assert.Empty(run.Summary.UnservedBlocksOf(1));
        Assert.Empty(run.Summary.Failures());
    }

    [Fact]
    public void ARunThatDropsOverOnePercentSaysWhoDid()
    {
        string scenario = _folder.Write("cell.json", """
            {"protocol": {"queueBlocks": 2}, "faults": {"outages": [{"node": "S4", "fromBlock": 5, "blocks": 20}]}}
            """);
        var result = CommandResult.Of("run", scenario, "--blocks", "100");
        Assert.Equal(0, result.Status);
        Assert.Matches(
            @"^wpccn: 3\.\d+% of the offered bits were dropped, most of all by S4 \(queue full\)", result.Error);
        Assert.Equal("", CommandResult.Of("run", scenario, "--blocks", "500").Error);
    }

    private static string Periodic(int seed, double maxDuty = 1, double apRestart = 0)
    {
        Scenario cell = Run.Example("periodic");
        return Files.Samples.Json(cell with
        {
            Seed = seed,
            Protocol = cell.Protocol with { MaxDuty = maxDuty },
            Faults = new() { ApRestart = apRestart },
        });
    }

    private (JsonNode Summary, JsonNode[] Lines) RunFor(int seconds, string scenario)
    {
        string log = _folder.PathOf("log.jsonl"), summary = _folder.PathOf("summary.json");
        var result = CommandResult.Of(
            "run", _folder.Write("cell.json", scenario), "--seconds", $"{seconds}", "--log", log, "--summary", summary);
        Assert.True(result.Status == 0, result.Error);
        _error = result.Error;
        return (JsonNode.Parse(File.ReadAllText(summary))!, LoggedRun.Lines(log));
    }
}
