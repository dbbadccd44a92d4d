using Wpccn.Model;
using Wpccn.Solvers;

namespace Wpccn.Tests.Solvers;

public class OptimumTests
{
    [Theory, MemberData(nameof(Cases.Sets), MemberType = typeof(Cases))]
    public void ExactProvesTheReferenceOptimum(string set) =>
        Assert.All(Cases.Load(set), known => AssertProves("exact", known.Network, known.Expected.OptimalS));

    [Theory]
    [InlineData("5x2")]
    [InlineData("5x2-unequal")]
    [InlineData("edges")]
    public void BbaProvesTheReferenceOptimum(string set) =>
        Assert.All(Cases.Load(set), known => AssertProves("bba", known.Network, known.Expected.OptimalS));

    [Theory]
    [InlineData("exact", 2000)]
    [InlineData("bba", 150)]
    public void ProofAgreesWithBruteForce(string name, int count) => Assert.All(Enumerable.Range(0, count), seed =>
    {
        NetworkSpec network = RandomNetworks.Wild(seed);
        AssertProves(name, network, BruteForce.OptimalS(network));
    });

    [Fact]
    public void ExactAgreesWithBruteForceUnderALogisticHarvester() => Assert.All(Enumerable.Range(0, 300), seed =>
    {
        var random = new SeededRandom(seed);
        double midpointW = Math.Pow(10, -4 + 2 * random.NextDouble()), steepness = 1 + 7 * random.NextDouble();
        var model = new LogisticSpec { MaxW = midpointW / 2, SlopePerW = steepness / midpointW, MidpointW = midpointW };
        NetworkSpec linear = RandomNetworks.Paper(1 + seed % 5, seed % 4, seed);

        // Brute force gets the efficiencies from the textbook's form of the model, and exact from ours.
        NetworkSpec byHand = linear with
        {
            Sources = [.. linear.Sources.Select(source => source with { Efficiency = Efficiency(source) })],
            Relays = [.. linear.Relays.Select(relay => relay with { Efficiency = Efficiency(relay) })],
        };
        ScheduleSpec schedule = SolverCatalog.Solve("exact", linear with { Harvester = new() { Logistic = model } });
        Assert.Equal(1, schedule.TotalS / BruteForce.OptimalS(byHand), 1e-6);

        double Efficiency(NodeSpec node)
        {
            double inputW = linear.ApPowerW * Math.Pow(10, node.DownlinkDb!.Value / 10);
            return model.MaxW * (Sigmoid(inputW) - Sigmoid(0)) / (1 - Sigmoid(0)) / inputW;
        }

        double Sigmoid(double inputW) => 1 / (1 + Math.Exp(-model.SlopePerW * (inputW - midpointW)));
    });

    [Fact]
    public void RstmaWithoutUndoImprovesOnItsStartButLessThanRstma()
    {
        var cases = Cases.Load("5x2");
        double[] lengthsS = [.. cases.Select(known => SolverCatalog.Solve("rstma-no-undo", known.Network).TotalS)];
        Assert.All(cases.Zip(lengthsS), pair => Assert.InRange(
            pair.Second, pair.First.Expected.OptimalS * (1 - 1e-6), pair.First.Expected.OrPowmuS * (1 + 1e-6)));
        Assert.Contains(cases.Zip(lengthsS), pair => pair.Second < 0.99 * pair.First.Expected.OrPowmuS);
        Assert.Contains(cases.Zip(lengthsS), pair => pair.Second > 1.01 * pair.First.Expected.RstmaS);
    }

    [Fact]
    public void ExactProvesTheLargestNetwork()
    {
        NetworkSpec network = RandomNetworks.Paper(1024, 64, seed: 1);
        ScheduleSpec schedule = SolverCatalog.Solve("exact", network);
        Feasibility.Check(network, schedule);
        Assert.Equal("solved", schedule.Status);
        Assert.InRange(schedule.LowerBoundS ?? 0, schedule.TotalS * (1 - 1e-6), schedule.TotalS);
        Assert.True(schedule.TotalS < SolverCatalog.Solve("or-powmu", network).TotalS);
    }

    private static void AssertProves(string name, NetworkSpec network, double optimalS)
    {
        ScheduleSpec schedule = SolverCatalog.Solve(name, network);
        Feasibility.Check(network, schedule);
        Assert.InRange(schedule.TotalS / optimalS, 1 - 1e-6, 1 + 1e-6);
        Assert.InRange(schedule.LowerBoundS / optimalS ?? 0, 1 - 1e-6, 1);
        Assert.InRange(schedule.LowerBoundS / schedule.TotalS ?? 0, 1 - 1e-6, 1);
    }
}
