using Wpccn.Model;
using Wpccn.Scheduler;
using Wpccn.Solvers;
using Wpccn.Study;
using Wpccn.Tests.Emulator;
using Wpccn.Tests.Scheduling;
using Wpccn.Tests.Solvers;

namespace Wpccn.Tests.Study;

public class StoredEnergyTests
{
    [Fact]
    public void BankIs25TimesShorterAndSpendsOnlyWhatTheNodesHold()
    {
        Run bank = new(new() { Algorithm = "bank", StoreJ = 1e-4 }, 5_000), paper = new(new(), 5_000);

        Assert.InRange(MeanS(paper) / MeanS(bank), 25, 100);
        Assert.InRange(bank.Blocks.Count(block => block.Schedule!.RelayOf.Contains(null)), 0, 5);
        bank.Blocks.ForEach(block => Feasibility.Check(block.Network, block.Schedule!));

        static double MeanS(Run run) => run.Blocks.Average(block => block.Schedule!.TotalS);
    }

    [Theory]
    [InlineData(0, 1, 0)]
    [InlineData(1e-8, 0, 0)]
    [InlineData(1e-6, 1e6, 0)]
    [InlineData(1e-4, 1e6, 0)]
    [InlineData(1, 1e6, 0)]
    [InlineData(1, 10, 0)]
    [InlineData(1e-4, 1e6, 0.05)]
    public void BanksCycleIsNeverMuchLongerThanThePapers(double storeJ, double coherenceS, double restarts)
    {
        var cell = new Scenario
        {
            StoreJ = storeJ,
            Channel = new() { CoherenceS = coherenceS },
            Faults = new() { NodeRestart = restarts },
        };

        Assert.InRange(CycleS(cell with { Algorithm = "bank" }) / CycleS(cell), 0, 1.05);

        static double CycleS(Scenario cell) => new Run(cell, 500).Blocks.Sum(block => block.CycleS!.Value);
    }

    [Fact]
    public void ASenderThatHoldsEnoughNeedsNoHarvest()
    {
        NetworkSpec spec = RandomNetworks.Paper(2, 0, seed: 1);
        SourceSpec dark = spec.Sources[0] with { DownlinkDb = null, DirectDb = -40, StoreJ = 1e-4 };

        // 50 bits at -40 dB take 0.35 µJ at the least, and 0.5 µJ at full power.
        Schedule schedule = Solved.By(
            Algorithm.Bank, spec with { Sources = [dark with { StoredJ = 0.45e-6 }, dark with { StoredJ = 0.3e-6 }] })
            .Schedule;

        Assert.Equal([0, Schedule.TooLittlePower], schedule.RelayOf);
        Assert.Equal(0, schedule.HarvestS);
    }

    [Theory]
    [InlineData(-90)]
    [InlineData(-120)]
    public void WithoutStoresTheBoundIsALittleBelowTheOptimum(double noiseDbmPerHz)
    {
        NetworkSpec[] blocks =
            [.. Enumerable.Range(0, 40).Select(seed => RandomNetworks.Paper(1, 1, seed, noiseDbmPerHz))];
        double optimumS = blocks.Sum(block => SolverCatalog.Solve("exact", block).TotalS);

        Assert.InRange(ForesightBound.TotalS([.. blocks.Select(block => block.ToNetwork())]) / optimumS, 0.6, 1);
    }

    // A lone source with a large store does best to harvest all that it needs in its best block, if that is the first.
    [Fact]
    public void TheBoundIsWhatForesightReaches()
    {
        Network[] blocks = [.. Enumerable.Range(0, 20).Select(_ => RandomNetworks.Paper(1, 0, seed: 1).ToNetwork())];
        foreach (Network block in blocks) block.StoreJ[0] = 1;
        blocks[0].HarvestW[0] *= 10;
        double bestS = 20 * Exactly.ShortestS(Exactly.Hops(blocks[0], [0]));

        Assert.InRange(ForesightBound.TotalS(blocks) / bestS, 0.85, 1);
    }

    [Fact]
    public void TheStudyPutsBankBetweenItsBoundAndThePapersOptimum()
    {
        Figure figure = StoredEnergyStudy.Run(new StudyRun(Networks: 60, Seed: 1, Threads: 1, new()));

        var rows = figure.Data.Rows.Select(row => figure.Data.Header.Zip(row).ToDictionary()).ToList();
        Assert.All(rows.Where(row => row["algorithm"] is "bank"),
            row => Assert.InRange((double)row["lowerBoundS"]!, 1e-4, (double)row["meanS"]!));
        Assert.True(MeanS(storeJ: 1e-5) < MeanS(storeJ: 0) / 2);

        double MeanS(double storeJ) =>
            (double)rows.Single(row => row["coherenceS"] is 0.0 && storeJ.Equals(row["storeJ"]))["meanS"]!;
    }
}
