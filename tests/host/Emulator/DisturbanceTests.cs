using Wpccn.Emulator;
using Wpccn.Medium;
using Wpccn.Model;

namespace Wpccn.Tests.Emulator;

/// <summary>Twins, a neighbour, bursts and an absent AP: that each strikes as described, and is reported.</summary>
public class DisturbanceTests
{
    [Theory]
    [InlineData("paper")]
    [InlineData("hardware")]
    public void ATwinCollidesWithItsOriginalAndLeavesTheOthersAlone(string example)
    {
        var run = new Run(Run.Example(example) with { Faults = new() { Twins = ["s2"] } }, 60);
        LogTotals totals = run.Summary.Figures;
        Assert.InRange(totals.Faults["frames from S2's twin"], 1, 200);
        Assert.InRange(totals.Nodes[1].Unserved["report collided"], 1, totals.Faults["frames lost in collisions"]);
        Assert.Equal(60 * 50, totals.Nodes[0].DeliveredBits);
    }

    [Theory]
    [InlineData("paper")]
    [InlineData("hardware")]
    public void ANeighboursFramesShareTheAir(string example)
    {
        int foreign = 0;
        Scenario scenario = Run.Example(example) with
        {
            Protocol = Run.Example(example).Protocol with { Key = Run.Key },
            Faults = new() { Neighbour = new() { OwnKey = true } },
        };
        var run = new Run(scenario, 300, new() { OnFrame = (sender, _, _) => foreign += sender.Index > 7 ? 1 : 0 });
        Assert.InRange(foreign, 1_000, 20_000);
        Assert.InRange(run.Summary.Figures.Faults["frames lost in collisions"], 1, 2 * foreign);
        Assert.InRange(run.Emulation.CountOf(Verdict.Overlap, data: true), 1, foreign);
        Assert.InRange(run.DeliveredShare, 0.9, 1);
    }

    [Fact]
    public void BurstsHaveTheirShareOfTheTimeAndTheirMeanLength()
    {
        var bursts = new LossBursts(new() { Share = 0.2, MeanS = 0.05 }, new SeededRandom(3));
        bool[] lost = [.. Enumerable.Range(0, 400_000).Select(ms => bursts.Takes(1_000L * ms))];
        int spells = lost.Zip(lost[1..]).Count(pair => pair is (false, true));
        Assert.Equal(0.2, lost.Average(isLost => isLost ? 1 : 0), 0.02);
        Assert.Equal(50, lost.Count(isLost => isLost) / (double)spells, 5.0);
    }

    [Fact]
    public void BurstsAreReported()
    {
        var run = new Run(new Scenario { Faults = new() { Bursts = new() { MeanS = 0.01 } } }, 200);
        Assert.InRange(run.Summary.Figures.Faults["frames lost in bursts"], 50, 600);
        Assert.Contains("report lost", run.Summary.UnservedBlocksOf(0));
    }

    [Fact]
    public void WhileTheApIsOffReadingsQueueAndThenArrive()
    {
        var run = new Run(new Scenario
        {
            PeriodS = 1,
            NoiseDbmPerHz = -120,
            Faults = new() { Outages = [new() { Node = "ap", FromBlock = 3, OffS = 30 }] },
        }, 20);

        // After its boot the AP also keeps quiet for one longest block.
        Assert.InRange(run.Blocks[3].RestS, 40, 42);
        Assert.InRange(run.Summary.Figures.LatencyS!.Worst, 39, 43);
        Assert.Equal(1, run.Summary.Figures.Faults["times that the AP was switched off"]);
        Assert.Equal(0, run.DroppedBits);
    }

    [Fact]
    public void AnApThatFadesServesNobodyMeanwhile()
    {
        Outage outage = new() { Node = "AP", FromBlock = 2, Blocks = 5 };
        var run = new Run(new() { Faults = new() { Outages = [outage] } }, 30);
        Assert.All(run.Blocks[2..7], block => Assert.Equal(0, block.DeliveredBits));
        Assert.Equal(5, run.Summary.Figures.Faults["blocks in an outage of AP"]);
        Assert.Equal(1, run.DeliveredShare);
    }
}
