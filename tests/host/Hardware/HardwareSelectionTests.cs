using Wpccn.Scheduler;
using Xunit.Abstractions;

namespace Wpccn.Tests.Hardware;

public class HardwareSelectionTests(ITestOutputHelper output)
{
    // A relay spends 239 uJ on one source of 32 bytes and 355 uJ on two.
    private const double RoomForOneJ = 300e-6;
    private const double RoomForTwoJ = 400e-6;

    public static TheoryData<Algorithm> Selections => [Algorithm.RstmaMaxEh, Algorithm.OrPowmu];

    [Fact]
    public void SweepSaysThatItCannotHonourTheProfile()
    {
        Assert.Equal([Algorithm.Sweep], Enum.GetValues<Algorithm>().Where(a => !HardwareSchedulers.Supports(a)));
        Assert.Throws<ArgumentException>(() => HardwareSchedulers.Create(Algorithm.Sweep, 1, 1, new()));
    }

    [Theory]
    [InlineData(3, 2, 2_000)]
    [InlineData(5, 2, 200)]
    public void TheSearchServesAllThatAnyAssignmentDoesAndComesNearTheBest(int sources, int relays, int draws)
    {
        var random = new Random(7);
        var gaps = new List<double>();
        IScheduler timer = HardwareSchedulers.Create(Algorithm.OrMaxEh, sources, relays, new());
        for (int draw = 0; draw < draws; draw++)
        {
            Network network = Parts.Draw(random, sources, relays);
            // HardwareTimingTests holds the time of each assignment to an exhaustive search.
            double bestS = new Exhaustive(network, new()).Assignments()
                .Min(relayOf => Parts.Time(timer, network, relayOf)?.TotalS ?? double.PositiveInfinity);

            Schedule schedule = Solve(Algorithm.RstmaMaxEh, network);

            Assert.Equal(double.IsFinite(bestS), schedule.RelayOf.All(option => option >= 0));
            if (double.IsFinite(bestS)) gaps.Add(schedule.TotalS / bestS - 1);
        }
        output.WriteLine($"{gaps.Count(gap => gap < 1e-3)} of {gaps.Count} within 0.1%");
        output.WriteLine($"mean gap {gaps.Average():P3}, worst {gaps.Max():P1}");
        Assert.InRange(gaps.Average(), -1e-9, 0.001);
        Assert.InRange(gaps.Max(), 0, 0.1);
    }

    [Theory]
    [MemberData(nameof(Selections))]
    public void ALoneSourceLeavesARelayThatOnlyAddsCost(Algorithm algorithm)
    {
        Network network = Parts.Uniform(1, 1);
        network.SourceGain[0] = 1e-8;
        network.HarvestW[1] = 1e-5;

        Assert.Equal([0], Solve(algorithm, network).RelayOf);
    }

    [Fact]
    public void ALoneSourceTakesARelayThatTheCriterionUnderrates()
    {
        // The relay's uplink scores a little lower than the direct link, but its harvest pays for full power.
        Network network = Parts.Uniform(1, 1);
        network.SourceGain[0] = 1e-10;
        network.HarvestW[1] = 1e-3;
        network.RelayGain[0] = 9e-12;

        Assert.Equal([0], Solve(Algorithm.OrPowmu, network).RelayOf);
        Assert.Equal([1], Solve(Algorithm.Rstma, network).RelayOf);
    }

    [Theory]
    [MemberData(nameof(Selections))]
    public void SourcesThatCanGoDirectMakeRoomForOneThatCannot(Algorithm algorithm)
    {
        Network network = Parts.Uniform(3, 1);
        double[] gains = [1e-9, 1e-6, 1e-9, 1e-6, 0, 1e-6];
        gains.CopyTo(network.SourceGain, 0);
        network.Bits[2] = 512;
        network.SpendableJ[3] = RoomForTwoJ;

        Assert.Equal([0, 0, 1], Solve(algorithm, network, budget: 0).RelayOf);
    }

    [Theory]
    [MemberData(nameof(Selections))]
    public void AChainOfMovesMakesRoom(Algorithm algorithm)
    {
        Network network = Parts.Uniform(3, 3);
        double[] gains = [0, 1e-6, 1e-7, 0, 0, 0, 1e-6, 1e-7, 0, 1e-6, 0, 0];
        gains.CopyTo(network.SourceGain, 0);
        Array.Fill(network.SpendableJ, RoomForOneJ);

        Assert.Equal([2, 3, 1], Solve(algorithm, network).RelayOf);
    }

    [Theory]
    [MemberData(nameof(Selections))]
    public void ABusyRelayServesThoseThatHaveWaitedLongest(Algorithm algorithm)
    {
        Network network = Parts.Uniform(64, 1);
        for (int source = 0; source < 64; source++) network.SourceGain[2 * source] = 0;
        network.SpendableJ[64] = RoomForTwoJ;
        network.Waited[40] = 3;
        network.Waited[50] = network.Waited[60] = 2;

        Schedule schedule = Solve(algorithm, network);

        Assert.Equal(
            Enumerable.Range(0, 64).Select(source => source is 40 or 50 ? 1 : Schedule.CapacitorTooSmall),
            schedule.RelayOf);
        Assert.InRange(schedule.WorkSpent, 0, 64 * 500);
    }

    [Theory]
    [MemberData(nameof(Selections))]
    public void EachUnservedSourceHasItsReason(Algorithm algorithm)
    {
        Network network = Parts.Uniform(6, 0);
        network.Bits[0] = 0;
        network.SourceGain[1] = 1e-14;
        network.HarvestW[2] = 0;
        network.SpendableJ[3] = 1e-4;
        network.Bits[4] = network.FramingBits[4] = int.MaxValue;

        Assert.Equal(
            [Schedule.Idle, Schedule.OutOfRange, Schedule.TooLittlePower, Schedule.CapacitorTooSmall,
                Schedule.CapacitorTooSmall, 0],
            Solve(algorithm, network).RelayOf);
    }

    [Theory]
    [InlineData(double.NaN, 0)]
    [InlineData(1, -1)]
    [InlineData(1, int.MinValue)]
    public void ABadValueSchedulesNothing(double spendableJ, int framingBits)
    {
        Network network = Parts.Uniform(2, 1);
        network.SpendableJ[1] = spendableJ;
        network.FramingBits[1] = framingBits;
        var schedule = new Schedule(2, 1);

        SolveStatus status = HardwareSchedulers.Create(Algorithm.Rstma, 2, 1, new()).Solve(network, 1_000, schedule);

        Assert.Equal(SolveStatus.InvalidNetwork, status);
        Assert.Equal(0, schedule.TotalS + schedule.DurationS.Sum());
    }

    [Fact]
    public void MoreBudgetNeverHurtsAndIsBarelyOverrun()
    {
        // Sources that harvest plenty leave the relays to set the length, and the first assignment is uneven.
        Network network = Parts.Draw(new Random(9), 32, 8);
        Array.Fill(network.SpendableJ, 1);
        Array.Fill(network.HarvestW, 1, 0, 32);
        for (int source = 0; source < 32; source++) network.SourceGain[9 * source] = 0;
        Schedule first = Solve(Algorithm.Rstma, network, 0), last = first;
        for (int budget = first.WorkSpent; budget < 3 * first.WorkSpent; budget += 1_000)
        {
            Schedule schedule = Solve(Algorithm.Rstma, network, budget);

            Assert.InRange(schedule.WorkSpent, first.WorkSpent, 1.05 * budget);
            Assert.True(schedule.TotalS <= last.TotalS);
            last = schedule;
        }
        Assert.True(last.TotalS < first.TotalS);
    }

    [Fact]
    public void LargeCrowdedNetworksStayFeasibleAndRepeatExactly()
    {
        var random = new Random(9);
        IScheduler reused = HardwareSchedulers.Create(Algorithm.Rstma, 64, 16, new());
        var again = new Schedule(64, 16);
        for (int draw = 0; draw < 30; draw++)
        {
            Network network = Parts.Draw(random, random.Next(1, 65), random.Next(17));
            int budget = random.Next(2_000_000);

            Schedule schedule = Solve(Algorithm.Rstma, network, budget);
            reused.Solve(network, budget, again);

            Assert.Equal((schedule.TotalS, schedule.WorkSpent), (again.TotalS, again.WorkSpent));
        }
    }

    private static Schedule Solve(Algorithm algorithm, Network network, int budget = int.MaxValue)
    {
        var schedule = new Schedule(network.SourceCount, network.RelayCount);
        SolveStatus status = HardwareSchedulers.Create(algorithm, network.SourceCount, network.RelayCount, new())
            .Solve(network, budget, schedule);
        Assert.True(status == SolveStatus.Solved || (status == SolveStatus.BudgetSpent && budget < int.MaxValue));
        new Exhaustive(network, new()).AssertFeasible(schedule);
        return schedule;
    }
}
