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

    // At 5 × 2 most code runs once, and nanoCLR takes up to a third more than the count. So those limits leave room
    // below the targets of 1,500, 3,000 and 10,000.
    [Theory]
    [InlineData("bank", "paper", 1_250, 4_500, 10_000)]
    [InlineData("bank", "hardware", 1_120, 4_500, 10_000)]
    [InlineData("rstma-maxeh", "hardware", 2_250, 10_000, 25_000)]
    [InlineData("block-image", "hardware", 7_700, 25_000, 50_000)]
    public void AtEachSizeARowKeepsWithin(string name, string profile, params int[] turns) =>
        Assert.All(Sizes, (size, i) => AssertWithin(turns[i], name, profile, size));

    // A row that counted next to nothing would not have done its work.
    private static void AssertWithin(int turns, params string[] words) =>
        Assert.InRange(BenchRow.Counted(Row.Choose(words).Single()).MeanTurns!.Value, turns / 10, turns);
}
