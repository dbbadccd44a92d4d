using Wpccn.Bench;

namespace Wpccn.Tests.Scheduling;

/// <summary>Holds the benchmark's rows to their limits in counted turns, which never vary.</summary>
public class HeadlineTests
{
    private static readonly string[] Sizes = ["5x2", "16x4", "32x8"];

    [Theory]
    [InlineData("driver-load-full", 1_000)]
    [InlineData("driver-fetch-full", 1_000)]
    [InlineData("driver-sleep-wake", 1_500)]
    public void TheDriverKeepsWithin(string name, int turns) => AssertWithin(turns, name);

    [Theory]
    [InlineData("bank", "paper", 1_500, 4_500, 10_000)]
    [InlineData("bank", "hardware", 1_500, 4_500, 10_000)]
    [InlineData("rstma-maxeh", "hardware", 3_000, 10_000, 25_000)]
    [InlineData("block-image", "hardware", 10_000, 25_000, 50_000)]
    public void AtEachSizeARowKeepsWithin(string name, string profile, params int[] turns) =>
        Assert.All(Sizes, (size, i) => AssertWithin(turns[i], name, profile, size));

    // A row that counted next to nothing would not have done its work.
    private static void AssertWithin(int turns, params string[] words) =>
        Assert.InRange(BenchRow.Counted(Row.Choose(words).Single()).MeanTurns!.Value, turns / 10, turns);
}
