using Wpccn.Model;

namespace Wpccn.Tests.Emulator;

public class CoherenceTests
{
    // Under Rayleigh fading a power is exponential, and its correlation is the square of the field's.
    [Fact]
    public void RayleighFadingStaysExponentialAndForgetsAtTheStatedRate()
    {
        double[] fades = Gains(new() { ShadowingVarianceDb2 = 0, CoherenceS = 2 }, db => Math.Pow(10, db / 10));
        Assert.Equal(1, fades.Average(), 0.04);
        Assert.Equal(1 - Math.Exp(-0.1), fades.Count(fade => fade < 0.1) / (double)fades.Length, 0.01);
        Assert.Equal(Math.Exp(-3), fades.Count(fade => fade > 3) / (double)fades.Length, 0.01);
        Assert.Equal(Math.Exp(-2 * 1 / 2.0), Correlation(fades, lag: 1), 0.04);
    }

    [Fact]
    public void ShadowingKeepsItsVarianceAndForgetsAtTheStatedRate()
    {
        double[] db = Gains(new() { Fading = Fading.None, ShadowingVarianceDb2 = 4, CoherenceS = 3 }, db => db);
        Assert.Equal(4, db.Average(value => value * value), 0.25);
        Assert.Equal(Math.Exp(-1), Correlation(db, lag: 3), 0.04);
    }

    [Fact]
    public void ACellsChannelAgesByItsTimeAndNotByItsBlocks()
    {
        // The first block of the hardware cell takes over 10 s, and one of the paper's milliseconds.
        var channel = new ChannelSpec { CoherenceS = 1e3, Fading = Fading.None, ShadowingVarianceDb2 = 1 };
        foreach (Scenario cell in (Scenario[])[Run.Example("hardware"), new()])
        {
            var run = new Run(cell with { Channel = channel, Layout = cell.Layout with { Sources = 40 } }, 2);
            double meanSquare = run.Blocks[0].Network.Sources.Zip(run.Blocks[1].Network.Sources)
                .SelectMany(pair => pair.First.RelayDb.Zip(pair.Second.RelayDb))
                .Average(db => Math.Pow((db.First - db.Second)!.Value, 2));
            Assert.InRange(meanSquare / (2 * run.Blocks[0].CycleS!.Value / 1e3), 0.6, 1.5);
        }
    }

    /// <summary>One link's gain over its mean, once a second.</summary>
    private static double[] Gains(ChannelSpec channel, Func<double, double> scale)
    {
        var random = new SeededRandom(5);
        var scenario = new Scenario { Channel = channel, Sources = [new() { XM = 1, YM = 0 }], Relays = [] };
        var process = new ChannelProcess(new Placement(scenario, random), random);
        return [.. Enumerable.Range(0, 20_000).Select(s => scale(process.At(s).Sources[0].DirectDb!.Value + 31.67))];
    }

    private static double Correlation(double[] values, int lag)
    {
        double mean = values.Average();
        return values.Zip(values[lag..], (a, b) => (a - mean) * (b - mean)).Average()
            / values.Average(value => (value - mean) * (value - mean));
    }
}
