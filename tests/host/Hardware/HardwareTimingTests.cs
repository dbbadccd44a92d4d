using Wpccn.Scheduler;

namespace Wpccn.Tests.Hardware;

public class HardwareTimingTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void EveryAssignmentMatchesExhaustiveSearch(bool slowerCanBeCheaper)
    {
        var random = new Random(6);
        int compared = 0, refused = 0, slowedDown = 0;
        for (int draw = 0; draw < 60; draw++)
        {
            HardwareProfile profile = slowerCanBeCheaper ? Parts.DrawRadio(random) : new HardwareProfile();
            Network network = Parts.Draw(random, 3, 2);
            IScheduler solver = Solver(3, 2, profile);
            var exhaustive = new Exhaustive(network, profile);
            foreach (int[] relayOf in exhaustive.Assignments())
            {
                double shortestS = exhaustive.ShortestS(relayOf);
                Schedule? schedule = Parts.Time(solver, network, relayOf);
                Assert.Equal(double.IsFinite(shortestS), schedule is not null);
                if (schedule is null)
                {
                    refused++;
                    continue;
                }
                exhaustive.AssertFeasible(schedule);
                Assert.Equal(shortestS, schedule.TotalS, 1e-9 * shortestS);
                compared++;
                if (IsSlowerThanItCouldBe(solver, network, schedule)) slowedDown++;
            }
        }
        Assert.True(compared > 200 && refused > 200, $"{compared} compared, {refused} refused");
        Assert.True(!slowerCanBeCheaper || slowedDown > 100, $"{slowedDown} slowed down");
    }

    [Fact]
    public void ANearSourceSendsAtTheTopRateAndTheLowestPower()
    {
        Schedule schedule = Parts.Time(Solver(1, 0, new()), Parts.Uniform(1, 0), [0])!;

        // 64 bytes at 250 kbit/s take 2.048 ms at 24 mA x 3.3 V. Waking and the guard take 15.5 ms at 2.64 mW.
        Assert.Equal(250_000, schedule.RateBps[0]);
        Assert.Equal(1.258925e-4, schedule.PowerW[0], 1e-10);
        Assert.Equal((162.2016e-6 + 40.92e-6) / 1e-4, schedule.HarvestS, 1e-9);
        Assert.Equal(schedule.HarvestS + 0.0155 + 0.002048, schedule.TotalS, 1e-9);
    }

    [Fact]
    public void ALinkThatMeetsTheMarginExactlyTakesThatStep()
    {
        IScheduler solver = Solver(1, 0, new());
        for (int powerDbm = -9; powerDbm <= 22; powerDbm++)
        {
            Network network = Parts.Uniform(1, 0);
            network.SourceGain[0] = Math.Pow(10, (-101 + 6 - powerDbm) / 10.0);
            network.MaxPowerW = (float)Math.Pow(10, (powerDbm - 30) / 10.0);

            Schedule schedule = Parts.Time(solver, network, [0])!;

            Assert.Equal(250_000, schedule.RateBps[0]);
            Assert.Equal(powerDbm, 10 * Math.Log10(schedule.PowerW[0]) + 30, 1e-9);
        }
    }

    private static IScheduler Solver(int sources, int relays, HardwareProfile profile) =>
        HardwareSchedulers.Create(Algorithm.RstmaMaxEh, sources, relays, profile);

    // With energy to spare, every node takes the fastest rate that reaches.
    private static bool IsSlowerThanItCouldBe(IScheduler solver, Network network, Schedule schedule)
    {
        double[] harvestW = [.. network.HarvestW];
        Array.Fill(network.HarvestW, 1e9);
        Schedule fastest = Parts.Time(solver, network, schedule.RelayOf)!;
        harvestW.CopyTo(network.HarvestW, 0);
        return !fastest.RateBps.SequenceEqual(schedule.RateBps);
    }
}
