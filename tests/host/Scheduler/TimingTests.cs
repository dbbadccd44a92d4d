using Wpccn.Model;
using Wpccn.Scheduler;
using Wpccn.Tests.Solvers;

namespace Wpccn.Tests.Scheduling;

[Trait("Kind", "Fuzz")]
public class TimingTests
{
    [Fact]
    public void PowmuAndMaxEhAgreeWithASlowSearch()
    {
        for (int seed = 0; seed < Effort.Of(300); seed++)
        {
            NetworkSpec spec = RandomNetworks.Wild(seed);
            Solved powmu = Solved.By(Algorithm.OrPowmu, spec), maxEh = Solved.By(Algorithm.OrMaxEh, spec);
            List<Exactly.Hop> hops = Exactly.Hops(spec.ToNetwork(), powmu.Schedule.RelayOf);
            double ownS = hops.Max(hop => hop.OwnHarvestS);

            Assert.Equal(1, powmu.TotalS / Exactly.ShortestS(hops), 1e-7);
            Assert.Equal(1, maxEh.TotalS / (ownS + hops.Sum(hop => hop.SlotS(ownS))), 1e-7);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheBoundIsBelowWhatTimingReaches(bool isPowmu)
    {
        for (int seed = 0; seed < Effort.Of(2000); seed++)
        {
            var random = new SeededRandom(seed);
            PaperTiming timing = Timing(RandomNetworks.Wild(seed), isPowmu, out _, out _);
            double shortest = timing.Shortest * Math.Pow(8, random.NextDouble() * random.Next(2));
            timing.Measure(timing.Shortest * Math.Pow(8, random.NextDouble() * random.Next(2)));

            double bound = timing.Bound(shortest);
            timing.TimesBelow(shortest, double.MaxValue);

            Assert.InRange(bound, shortest, timing.Total * (1 + 1e-7));
        }
    }

    [Theory]
    [InlineData(-90)]
    [InlineData(-105)]
    [InlineData(-120)]
    public void WithEqualDemandsTheAssignmentHasTheLeastSlots(double noiseDbmPerHz)
    {
        for (int seed = 0; seed < 100; seed++)
        {
            NetworkSpec spec = RandomNetworks.Paper(5, 3, seed, noiseDbmPerHz);
            PaperTiming timing = Timing(spec, isPowmu: false, out Network network, out Schedule criterion);
            double harvest = timing.Shortest, least = double.PositiveInfinity;
            var assignment = new Assignment(5, 3, timing.Links);
            assignment.Start(network, criterion);

            Assert.True(assignment.Solve(harvest, reach: 1, int.MaxValue));

            for (int code = 0; code < 1 << 10; code++)
            {
                timing.Assign([.. Enumerable.Range(0, 5).Select(source => code >> (2 * source) & 3)], null, 0);
                if (timing.Shortest > harvest) continue;
                timing.Measure(harvest);
                least = Math.Min(least, timing.Total);
            }
            Assert.InRange(harvest + assignment.Slots, harvest + assignment.LeastSlots * (1 - 1e-7), least * 1.005);
        }
    }

    [Theory]
    [InlineData(-80)]
    [InlineData(-90)]
    [InlineData(-120)]
    public void TheRaisedHarvestIsTheLeastThatAnyAssignmentWants(double noiseDbmPerHz)
    {
        int raised = 0;
        for (int seed = 0; seed < Effort.Of(100); seed++)
        {
            NetworkSpec spec = RandomNetworks.Paper(3, 3, seed, noiseDbmPerHz);
            PaperTiming timing = Timing(spec, isPowmu: false, out Network network, out Schedule criterion);
            var assignment = new Assignment(3, 3, timing.Links);
            assignment.Start(network, criterion);
            double alone = assignment.LeastHarvest, unitS = Math.Log(2) / network.BandwidthHz;

            assignment.RaiseLeastHarvest(timing.Shortest);

            double leastS = Enumerable.Range(0, 64).Min(code =>
                Exactly.Hops(network, [code & 3, code >> 2 & 3, code >> 4]).Max(hop => hop.OwnHarvestS));
            Assert.Equal(1, assignment.LeastHarvest * unitS / Math.Max(leastS, alone * unitS), 1e-6);
            if (assignment.LeastHarvest > 1.01 * alone) raised++;
        }
        Assert.True(raised > 0);
    }

    [Fact]
    public void RetimingALinkKeepsTheSumsOfAFullMeasurement()
    {
        for (int seed = 0; seed < Effort.Of(200); seed++)
        {
            PaperTiming timing = Timing(RandomNetworks.Paper(8, 2, seed, -120), isPowmu: false, out _, out _);
            double harvest = 2 * timing.Shortest;
            timing.Measure(harvest);
            foreach (var link in timing.Links)
            {
                double bits = link.Bits * (seed % 4) / 2;
                timing.Retime(link, bits, link.TimeAt(bits, harvest));
            }
            var (total, loose, pull) = (timing.Total, timing.Loose, timing.Pull);

            timing.Measure(harvest);

            Assert.Equal(timing.Total, timing.TotalAt(harvest), 1e-12 * total);
            Assert.Equal(timing.Total, total, 1e-12 * total);
            Assert.Equal(timing.Loose, loose, 1e-12 * total);
            Assert.Equal(timing.Pull, pull, 1e-12 * total);
        }
    }

    [Fact]
    public void TheRiseWithoutOneLinksPullIsBelowWhatTheOthersAdd()
    {
        for (int seed = 0; seed < Effort.Of(500); seed++)
        {
            var random = new SeededRandom(seed);
            PaperTiming timing = Timing(RandomNetworks.Paper(8, 2, seed, -120), isPowmu: false, out _, out _);
            double harvest = timing.Shortest * Math.Pow(8, random.NextDouble());
            timing.Measure(timing.Shortest * Math.Pow(8, random.NextDouble()));
            var link = timing.Links[1 + random.Next(10)];
            double growth = link.Bits * (link.TimeAt(link.Bits, harvest) - link.Time);

            double rise = timing.Rise(harvest, timing.Pull - link.Bits * (link.Price - link.Time));

            Assert.InRange(rise, -timing.Total, timing.TotalAt(harvest) - growth - timing.Total * (1 - 1e-7));
        }
    }

    private static PaperTiming Timing(NetworkSpec spec, bool isPowmu, out Network network, out Schedule criterion)
    {
        network = spec.ToNetwork();
        criterion = Solved.By(Algorithm.OrMaxEh, spec).Schedule;
        var timing = new PaperTiming(network.SourceCount, network.RelayCount, isPowmu);
        timing.Start(network, criterion);
        timing.Assign(criterion.RelayOf, null, 0);
        return timing;
    }
}
