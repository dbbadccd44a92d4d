using Wpccn.Model;
using Wpccn.Study;

namespace Wpccn.Tests.Study;

public sealed class DrawnNetworkTests
{
    private static readonly Comparison OfSources = new()
    {
        Parameter = "layout.sources",
        Values = [1, 2, 3, 4, 5, 6, 7],
        Contenders = [Contender.Named("exact")],
        Networks = 30,
        KeepsOutcomes = true,
    };

    [Fact]
    public void AddedSourceLengthensEveryNetworkThatItExtends()
    {
        Assert.All(Steps(OfSources with { ExtendsNetworks = true }), step => Assert.True(step > 0));
        Assert.Contains(Steps(OfSources), step => step < 0);

        static IEnumerable<double> Steps(Comparison comparison)
        {
            IReadOnlyList<ComparisonRow> rows = comparison.Run().Rows;
            return rows.Zip(rows.Skip(1))
                .SelectMany(pair => pair.First.Outcomes.Zip(pair.Second.Outcomes, (a, b) => b.TotalS - a.TotalS));
        }
    }

    [Fact]
    public void ErrorsAndMarginLeaveTheTruthAlone()
    {
        var cell = new Scenario { Channel = new() { ReportErrorDb = 2 }, Protocol = new() { MarginDb = 3 } };
        DrawnNetwork[] networks = [.. Enumerable.Range(0, 400).Select(n => DrawnNetwork.Of(cell, n))];
        Assert.Equivalent(DrawnNetwork.Of(new Scenario(), 399).Truth, networks[^1].Truth, strict: true);
        double[] errorsDb =
        [
            .. networks.SelectMany(network =>
                network.Known.Sources.Zip(network.Truth.Sources, (a, b) => (a.RelayDb[1] - b.RelayDb[1])!.Value)),
        ];
        Assert.Equal(-3, errorsDb.Average(), 0.15);
        Assert.Equal(2, Math.Sqrt(errorsDb.Average(db => (db + 3) * (db + 3))), 0.1);
    }

    // A lone source's slot has no energy and no capacity to spare, so its downlink and its uplink must both be no
    // worse than planned. Each is, with the normal distribution's chance at the margin over the error.
    [Theory]
    [InlineData(0, 0.5)]
    [InlineData(1, 0.8413)]
    [InlineData(2, 0.9772)]
    public void MarginBuysBackTheBitsThatErrorsLose(double marginDb, double chance)
    {
        ComparisonResult result = (OfSources with
        {
            Scenario = new() { Layout = new() { Sources = 1, Relays = 0 }, Channel = new() { ReportErrorDb = 1 } },
            Parameter = "protocol.marginDb",
            Values = [marginDb],
            Contenders = [Contender.Named("or-powmu")],
            Networks = 2_000,
        }).Run();
        Assert.Equal(100 * chance * chance, result.Rows[0].DeliveredPercent, 3.0);
    }
}
