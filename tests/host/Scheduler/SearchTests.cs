using Wpccn.BenchBoard;
using Wpccn.Model;
using Wpccn.Scheduler;
using Wpccn.Solvers;
using Wpccn.Tests.Solvers;

namespace Wpccn.Tests.Scheduling;

[Trait("Kind", "Fuzz")]
public class SearchTests
{
    [Theory]
    [InlineData(Algorithm.RstmaMaxEh, Algorithm.OrMaxEh)]
    [InlineData(Algorithm.Rstma, Algorithm.OrPowmu)]
    public void RstmasShortcutsLoseNoMove(Algorithm algorithm, Algorithm start)
    {
        for (int seed = 0; seed < Effort.Of(1200); seed++)
        {
            NetworkSpec spec = Mixed(seed);
            int sources = spec.Sources.Count, relays = spec.Relays.Count;
            ITimesAndPowers step = algorithm == Algorithm.Rstma
                ? Schedulers.CreatePowmu(sources, relays)
                : Schedulers.CreateMaxEh(sources, relays);

            Solved quick = Solved.By(algorithm, spec);
            Solved everyTrial = Solved.By(Schedulers.Create(algorithm, sources, relays, step), spec);

            Assert.Equal(1, quick.TotalS / everyTrial.TotalS, 1e-5);
            Assert.InRange(quick.TotalS, 0, Solved.By(start, spec).TotalS);
        }
    }

    // A fixed sample, since a heuristic has no worst case to search for. docs/performance.md gives its tail.
    [Fact]
    public void SweepIsNearTheOptimumOfUnusualNetworks()
    {
        double[] gaps =
        [
            .. Enumerable.Range(0, 1000).Select(seed => RandomNetworks.Wild(seed)).Select(spec =>
                Solved.By(Algorithm.Sweep, spec).TotalS / SolverCatalog.Solve("exact", spec).TotalS - 1),
        ];

        Assert.InRange(gaps.Average(), 0, 0.001);
        Assert.InRange(gaps.Max(), 0, 0.1);
    }

    // In each, the best route wants a little more harvest than the first probe has, or the guess has two weak hops.
    [Theory]
    [InlineData(5, 2, -90, 7674)]
    [InlineData(3, 2, -120, 7105)]
    [InlineData(3, 2, -120, 6669)]
    [InlineData(2, 4, -120, 4207)]
    [InlineData(2, 4, -90, 1475)]
    public void SweepFindsARouteWithOneWeakHopInPlaceOfTwo(int sources, int relays, int noiseDbmPerHz, int index)
    {
        Network network = new Sample(sources, relays, 1, noiseDbmPerHz, 10_000).Draw(index);
        Schedule sweep = new(sources, relays), exact = new(sources, relays);

        Schedulers.Create(Algorithm.Sweep, sources, relays).Solve(network, int.MaxValue, sweep);
        SolverCatalog.Create("exact", sources, relays, new()).Solve(network, int.MaxValue, exact);

        Assert.InRange(sweep.TotalS / exact.TotalS, 1 - 1e-6, 1.02);
    }

    [Fact]
    public void AnAlgorithmThatCannotBeMadeIsRefused()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => Schedulers.Create((Algorithm)99, 1, 1));
        Assert.Throws<ArgumentOutOfRangeException>(
            () => Schedulers.Create(Algorithm.Sweep, 1, 1, Schedulers.CreatePowmu(1, 1)));
    }

    [Theory]
    [MemberData(nameof(Solved.Algorithms), MemberType = typeof(Solved))]
    public void AnyBudgetGivesAFeasibleScheduleForTheSameSources(Algorithm algorithm)
    {
        for (int seed = 0; seed < Effort.Of(400); seed++)
        {
            NetworkSpec spec = Mixed(seed);
            Solved first = Solved.By(algorithm, spec, asEsp32: true, budget: 0);
            Solved full = Solved.By(algorithm, spec, asEsp32: true);
            int budget = new SeededRandom(seed).Next(2 * full.Schedule.WorkSpent);

            Solved cut = Solved.By(algorithm, spec, asEsp32: true, budget);

            Assert.Equal(SolveStatus.Solved, full.Status);
            Assert.Equal(Unserved(first), Unserved(cut));
            Assert.Equal(Unserved(first), Unserved(full));
            // Sweep stops near the optimum, so the criterion's schedule can be luckier than its result.
            Assert.InRange(cut.TotalS, full.TotalS * (algorithm == Algorithm.Sweep ? 0.985 : 1), double.MaxValue);
            Assert.True(cut.Status == SolveStatus.BudgetSpent || cut.TotalS == full.TotalS);
            Assert.InRange(cut.Schedule.WorkSpent, 0, Math.Max(budget, first.Schedule.WorkSpent) * 1.25);
        }

        static IEnumerable<int> Unserved(Solved solved) =>
            solved.Schedule.RelayOf.Select(option => Math.Min(option, 0));
    }

    [Theory]
    [InlineData(Algorithm.RstmaMaxEh, Algorithm.OrMaxEh, 0)]
    [InlineData(Algorithm.Rstma, Algorithm.OrPowmu, int.MinValue)]
    [InlineData(Algorithm.Sweep, Algorithm.OrPowmu, 0)]
    public void WithNoBudgetTheCriterionStands(Algorithm algorithm, Algorithm start, int budget)
    {
        NetworkSpec spec = RandomNetworks.Paper(16, 4, seed: 1);

        Solved cut = Solved.By(algorithm, spec, budget: budget), criterion = Solved.By(start, spec);

        Assert.Equal(SolveStatus.BudgetSpent, cut.Status);
        Assert.Equal(criterion.Schedule.RelayOf, cut.Schedule.RelayOf);
        Assert.Equal(criterion.TotalS, cut.TotalS, 1e-4 * cut.TotalS);
    }

    [Theory]
    [MemberData(nameof(Solved.Algorithms), MemberType = typeof(Solved))]
    public void EarlierSolvesLeaveNoTrace(Algorithm algorithm)
    {
        IScheduler used = Schedulers.Create(algorithm, 20, 6);
        for (int seed = 0; seed < Effort.Of(300); seed++)
        {
            NetworkSpec spec = Mixed(seed);
            int budget = seed % 3 == 0 ? seed * 30 : int.MaxValue;

            Schedule again = Solved.By(used, spec, budget).Schedule;
            Schedule fresh = Solved.By(algorithm, spec, budget: budget).Schedule;

            Assert.Equal(fresh.RelayOf, again.RelayOf);
            Assert.Equal((fresh.TotalS, fresh.WorkSpent), (again.TotalS, again.WorkSpent));
        }
    }

    [Theory]
    [InlineData(-90)]
    [InlineData(-120)]
    public void TheHostsLargestNetworkIsSolved(double noiseDbmPerHz)
    {
        NetworkSpec spec = RandomNetworks.Paper(1024, 64, seed: 1, noiseDbmPerHz);

        double criterionS = Solved.By(Algorithm.OrMaxEh, spec).TotalS;
        double rstmaS = Solved.By(Algorithm.RstmaMaxEh, spec).TotalS;

        Assert.InRange(rstmaS, Solved.By(Algorithm.Sweep, spec).TotalS * 0.999, criterionS);
    }

    private static NetworkSpec Mixed(int seed) =>
        seed % 8 == 0 ? RandomNetworks.Paper(12, 4, seed, -90 - 15 * (seed / 8 % 5)) : RandomNetworks.Wild(seed);
}
