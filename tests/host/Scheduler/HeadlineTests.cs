using Wpccn.Bench;

namespace Wpccn.Tests.Scheduling;

/// <summary>Holds the benchmark's rows to their limits in counted turns, which never vary.</summary>
public class HeadlineTests
{
    [Theory]
    [InlineData("driver-load-full", 1_000)]
    [InlineData("driver-fetch-full", 1_000)]
    [InlineData("driver-sleep-wake", 1_500)]
    public void TheDriverKeepsWithin(string name, int turns) =>
        Assert.InRange(Row.Choose([name]).Single().Count(networks: 1).Turns, turns / 4, turns);
}
