using CsCheck;
using Wpccn.Emulator;
using Wpccn.Model;

namespace Wpccn.Tests.Files;

public sealed class HarvesterTests
{
    private static readonly HarvesterSpec Logistic =
        new() { Logistic = new() { MaxW = 0.024, SlopePerW = 150, MidpointW = 0.014 } };

    [Theory]
    [InlineData(-10)]
    [InlineData(0)]
    [InlineData(11.5)]
    [InlineData(30)]
    public void LogisticModelIsTheShiftedSigmoid(double inputDbm)
    {
        double inputW = Math.Pow(10, inputDbm / 10) / 1000, atZero = 1 / (1 + Math.Exp(150 * 0.014));
        double outputW = (0.024 / (1 + Math.Exp(-150 * (inputW - 0.014))) - 0.024 * atZero) / (1 - atZero);
        Assert.Equal(Math.Min(1, outputW / inputW), Logistic.At(inputDbm), 1e-12);
    }

    [Fact]
    public void LogisticModelKeepsItsDigitsForAFaintInput() =>
        Assert.Equal(0.024 * 150 / (1 + Math.Exp(2.1)), Logistic.At(-250), 1e-15);

    [Fact]
    public void LongCurveIsThinnedWithLittleLoss()
    {
        HarvesterSpec curve = JsonFile.Read<Scenario>(Samples.Fault("long-curve.json")).Hardware!.Harvester;
        Assert.InRange(WorstLossOfThinning(curve), 1e-6, 1e-3);
        Assert.InRange(WorstLossOfThinning(Logistic), 1e-6, 0.02);
        Assert.Same(HarvesterSpec.P2110B, HarvesterSpec.P2110B.ForBoard.Table);
    }

    [Fact]
    public void NoisyCurveIsNeverThinnedUpwards() => Seeded.Sample(
        Gen.Select(Gen.Double[0.02, 0.2], Gen.OneOf(Gen.Const(0.0), Gen.Double[0, 1]).Array[65, 200]), 10,
        sweep => WorstLossOfThinning(new HarvesterSpec
        {
            InputDbm = [.. sweep.Item2.Select((_, i) => -20.003 + i * sweep.Item1)],
            Efficiency = sweep.Item2,
        }));

    [Theory]
    [InlineData("{}")]
    [InlineData("""{"inputDbm": 0, "efficiency": 1, "logistic": {"maxW": 1, "slopePerW": 1, "midpointW": 0}}""")]
    public void HarvesterIsATableOrAModel(string harvester) => Assert.Equal(
        "s: line 1: harvester: expected either inputDbm and efficiency, or logistic",
        Assert.Throws<InputException>(() => JsonFile.Parse<Scenario>($"{{\"harvester\": {harvester}}}", "s")).Message);

    [Theory]
    [InlineData("""{"logistic": {"maxW": 0.0019, "slopePerW": 2200, "midpointW": 0.0018}}""")]
    [InlineData("""{"inputDbm": [-60, -10, -5, 0], "efficiency": [0.1, 0.3, 0.2, 0.12]}""")]
    public void PaperCellPlansForItsHarvesterAndLosesNoFrame(string harvester)
    {
        var scenario = JsonFile.Parse<Scenario>($"{{\"harvester\": {harvester}}}", "s");
        var emulation = new Emulation(scenario);
        for (int block = 0; block < 50; block++)
        {
            BlockRecord record = emulation.RunBlock();
            foreach (var (truth, reported) in record.Network.Sources.Zip(record.Input!.Network.Sources))
            {
                double efficiency = scenario.Harvester!.At(10 * Math.Log10(4000) + truth.DownlinkDb!.Value);
                Assert.Equal(efficiency, truth.Efficiency!.Value, 1e-12);
                Assert.InRange(reported.Efficiency!.Value / efficiency, 0.97, 1.003);
            }
            Assert.Equal(record.Schedule!.Slots.Where(slot => slot.To == "AP").Sum(s => s.Bits), record.DeliveredBits);
        }
    }

    [Fact]
    public void NetworkFileTakesAHarvesterInThePaperProfile()
    {
        var network = JsonFile.Parse<NetworkSpec>("""
            {"bandwidthHz": 1e6, "noiseDbmPerHz": -90, "apPowerW": 1, "maxPowerW": 0.01, "efficiency": 0.5,
             "harvester": {"inputDbm": [-20, 0], "efficiency": [0.1, 0.3]},
             "sources": {"bits": 50, "downlinkDb": -40, "directDb": -40, "relayDb": -30},
             "relays": {"downlinkDb": -30, "uplinkDb": -30, "harvester": {"inputDbm": -9, "efficiency": 0.7}}}
            """, "n");
        Assert.Equal([0.2e-4, 0.7e-3], network.ToNetwork().HarvestW, (a, b) => Math.Abs(a - b) < 1e-15);
        var watch = new CurveWatch();
        watch.See(network);
        Assert.StartsWith(
            "R1 gets up to 0.0 dBm, but the curve relays[0].harvester ends at -9 dBm", Assert.Single(watch.Notices));
    }

    /// <summary>Checks the table at each input that a board can look up, and the loss that it states.</summary>
    private static double WorstLossOfThinning(HarvesterSpec curve)
    {
        var (table, notice) = curve.ForBoard;
        Assert.Empty(table.Validate(new(table)));
        Assert.InRange(table.InputDbm.Count, 1, 64);
        double[] losses =
            [.. Enumerable.Range(-8_000, 16_000).Select(centi => curve.At(centi / 100.0) - table.At(centi / 100.0))];
        Assert.InRange(losses.Min(), -1e-12, 1);
        Assert.EndsWith($"at most {losses.Max():g2} below", notice);
        return losses.Max();
    }
}
