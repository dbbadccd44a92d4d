using Wpccn.Scheduler;

namespace Wpccn.Tests.Hardware;

public class HardwareBankTests
{
    // 64 bytes at 250 kbit/s take 2.048 ms at 79.2 mW. Waking and the guard take 15.5 ms at 2.64 mW.
    private const double SlotJ = 162.2016e-6 + 40.92e-6;
    private const double ReserveJ = 400e-6;

    [Theory]
    [InlineData(0, (SlotJ + ReserveJ) / 1e-4)]
    [InlineData(500e-6, (SlotJ - 100e-6) / 1e-4)]
    [InlineData(700e-6, 0)]
    public void ThePulseBringsASenderToItsSlotAndItsReserve(double storedJ, double harvestS)
    {
        Network network = Cell(1, 0);
        network.StoredJ[0] = storedJ;

        Assert.Equal(harvestS, Solve(network).HarvestS, 1e-9);
    }

    [Theory]
    [InlineData(1e-4, 0, 3)]
    [InlineData(1e-4, 2, 2)]
    [InlineData(1e-6, 10, 3)]
    [InlineData(0, 10, 0)]
    public void AnIdleRelayGetsItsReserveUnlessItIsDeepInAFade(double harvestW, double longestS, double harvestS)
    {
        Network network = Cell(1, 1);
        network.StoredJ[0] = 3e-3;
        network.StoredJ[1] = 100e-6;
        network.HarvestW[1] = harvestW;
        network.LongestHarvestS = longestS;

        Assert.Equal(harvestS, Solve(network).HarvestS, 1e-9);
    }

    [Theory]
    [InlineData(0, 700e-6, 3e-3, 0)]
    [InlineData(0, 500e-6, 3e-3, Schedule.TooLittlePower)]
    [InlineData(1e-4, 0, 500e-6, Schedule.CapacitorTooSmall)]
    public void ASenderIsServedIfItCanComeToHoldEnough(double harvestW, double storedJ, double storeJ, int option)
    {
        Network network = Cell(1, 0);
        (network.HarvestW[0], network.StoredJ[0], network.StoreJ[0]) = (harvestW, storedJ, storeJ);

        Assert.Equal([option], Solve(network).RelayOf);
    }

    [Fact]
    public void OnAStillChannelThePulseAveragesWhatTheWeakestNodeUses()
    {
        const double controlJ = 50e-6;
        Network network = Cell(5, 2);
        network.HarvestW[3] = network.MeanHarvestW[3] = 6e-5;
        double pulsesS = 0;
        for (int block = 0; block < 200; block++)
        {
            double harvestS = Solve(network).HarvestS;
            if (block > 0) pulsesS += harvestS;
            for (int node = 0; node < 7; node++)
            {
                network.StoredJ[node] = Math.Min(3e-3, network.StoredJ[node] + network.HarvestW[node] * harvestS)
                    - controlJ - (node < 5 ? SlotJ : 0);
            }
        }

        Assert.Equal((SlotJ + controlJ) / 6e-5, pulsesS / 199, 1e-6);
    }

    [Fact]
    public void AGoodDownlinkTopsUpAsFarAsTheCapacitorAndTheLongestHarvestAllow()
    {
        Network network = Cell(4, 0);
        Array.Fill(network.HarvestW, 1e-3);

        Assert.InRange(Solve(network).HarvestS, 2.5, 3);
        network.LongestHarvestS = 1.5;
        Assert.Equal(1.5, Solve(network).HarvestS);
    }

    [Fact]
    public void ALoadGoesToTheRelayThatHoldsMore()
    {
        Network network = Cell(1, 2);
        network.SourceGain[0] = 0;
        double[] storedJ = [2e-3, 1e-3, 2.5e-3];
        storedJ.CopyTo(network.StoredJ, 0);

        Assert.Equal([2], Solve(network).RelayOf);
    }

    [Fact]
    public void AnyStoresGiveAFeasibleScheduleWithinAnyBudget()
    {
        var random = new Random(15);
        int served = 0;
        for (int draw = 0; draw < 600; draw++)
        {
            Network network = Parts.Draw(random, random.Next(1, 13), random.Next(5));
            for (int node = 0; node < network.StoreJ.Length; node++)
            {
                network.StoreJ[node] = network.SpendableJ[node] * 2 * random.NextDouble();
                network.StoredJ[node] = network.StoreJ[node] * random.NextDouble();
                network.ReserveJ[node] = 1e-3 * random.NextDouble();
                network.MeanHarvestW[node] = network.HarvestW[node] * random.Next(3) / 1.5;
                if (random.Next(8) == 0) network.HarvestW[node] = 0;
            }
            HardwareProfile profile = draw % 3 == 0 ? Parts.DrawRadio(random) : new();

            served += Solve(network, profile, draw % 2 * random.Next(20_000)).RelayOf.Count(option => option >= 0);
        }
        Assert.True(served > 2_000, $"{served} served");
    }

    private static Network Cell(int sources, int relays)
    {
        Network network = Parts.Uniform(sources, relays);
        Array.Fill(network.StoreJ, 3e-3);
        Array.Fill(network.ReserveJ, ReserveJ);
        Array.Fill(network.MeanHarvestW, 1e-4);
        return network;
    }

    private static Schedule Solve(Network network, HardwareProfile? profile = null, int budget = int.MaxValue)
    {
        var schedule = new Schedule(network.SourceCount, network.RelayCount);
        SolveStatus status = HardwareSchedulers
            .Create(Algorithm.Bank, network.SourceCount, network.RelayCount, profile ?? new())
            .Solve(network, budget, schedule);
        Assert.NotEqual(SolveStatus.InvalidNetwork, status);
        new Exhaustive(network, profile ?? new()).AssertFeasible(schedule);
        return schedule;
    }
}
