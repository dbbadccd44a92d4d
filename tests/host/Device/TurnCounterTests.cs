using Wpccn.Nano;
using Wpccn.Scheduler;

namespace Wpccn.Tests.Device;

public class TurnCounterTests
{
    [Fact]
    public void ACountRepeatsExactlyAndNamesItsMethods()
    {
        TurnProfile first = TurnCounter.Run(Solve, 5), second = TurnCounter.Run(Solve, 5);

        Assert.Equal(first.ByMethod, second.ByMethod);
        Assert.Contains("Wpccn.Scheduler.Sweep.Search", first.ByMethod.Keys);
        Assert.True(TurnCounter.Run(Solve, 16).Turns > first.Turns);
    }

    private static TurnProfile Solve(int sources)
    {
        var network =
            new Network(sources, 0) { SourceCount = sources, BandwidthHz = 1e6, NoiseW = 1e-6, MaxPowerW = 1 };
        Array.Fill(network.HarvestW, 1e-4);
        Array.Fill(network.SourceGain, 1e-4);
        Array.Fill(network.Bits, 50);
        IScheduler scheduler = Schedulers.Create(Algorithm.Sweep, sources, 0);
        var schedule = new Schedule(sources, 0);
        return TurnCounter.Count(() => scheduler.Solve(network, int.MaxValue, schedule));
    }
}
