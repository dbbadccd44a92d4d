using Wpccn.FitRates;
using Wpccn.Scheduler;

namespace Wpccn.Tests.Scheduling;

public class RatesTests
{
    [Theory]
    [InlineData(false, 2.5e-8)]
    [InlineData(true, 6e-7)]
    public void TheTimeAtAPowerIsNeverShortAndBarelyLong(bool asEsp32, double error)
    {
        Func<double, double> time = asEsp32 ? Esp32Copy.Rate(nameof(Rates.TimeAtPower)) : Rates.TimeAtPower;

        Assert.All(Spread(1e-30, 1e24, seam: 3), snr =>
            Assert.InRange(time(snr) * Exactly.RateAtPower(snr), 1, 1 + error));
    }

    [Theory]
    [InlineData(false, 2.5e-8)]
    [InlineData(true, 6e-7)]
    public void TheTimeAtAnEnergyIsNeverShortAndBarelyLong(bool asEsp32, double error)
    {
        Func<double, double> time = asEsp32 ? Esp32Copy.Rate(nameof(Rates.TimeAtEnergy)) : Rates.TimeAtEnergy;

        Assert.All(Spread(1e-15, 1e24, seam: 60).Select(surplus => 1 + surplus),
            u => Assert.InRange(time(u) * Exactly.RateAtEnergy(u), 1, 1 + error));
    }

    [Theory]
    [InlineData(false, 5e-9)]
    [InlineData(true, 1e-5)]
    public void ALinksOwnHarvestIsTheLambertSolution(bool asEsp32, double error)
    {
        Func<double, double, double> own = asEsp32 ? Esp32Copy.OwnHarvest : Rates.OwnHarvest;

        Assert.All(Spread(1e-30, 1e26, seam: 64),
            gamma => Assert.Equal(1,
                gamma * own(gamma, double.MaxValue) / (1 + Exactly.Surplus(Exactly.OwnRate(gamma))), error));
        Assert.True(1e-100 * own(1e-100, double.MaxValue) > 1);
        Assert.Equal(1001, own(1e-3, 1001));
    }

    [Fact]
    public void ALinksOwnHarvestLiesWithinTheBoundsThatPruneTheSearches() =>
        Assert.All(Spread(1e-20, 1e26, seam: 0.1),
            gamma => Assert.InRange(Rates.OwnHarvest(gamma, double.MaxValue), 1 / gamma, 1.2 / gamma + 1));

    [Theory]
    [InlineData(1e25)]
    [InlineData(1e39)]
    [InlineData(1e200)]
    public void BeyondTheFitsTimesStayOnTheSafeSide(double huge)
    {
        Assert.InRange(Esp32Copy.Rate(nameof(Rates.TimeAtPower))(huge), 1 / Math.Log(huge), 1.0 / 55);
        Assert.InRange(Esp32Copy.Rate(nameof(Rates.TimeAtEnergy))(huge), 1 / Math.Log(huge * Math.Log(huge)), 1.0 / 55);
        Assert.InRange(huge * Esp32Copy.OwnHarvest(huge, double.MaxValue), 1e21, huge);
    }

    // Each fit is made afresh and compared with the one in use, or with the result of the Newton step that follows it.
    [Fact]
    public void TheFittingProgramMakesTheFitsInUse()
    {
        (Func<double, double> InUse, double Within)[] fits =
        [
            (snr => Rates.TimeAtPower(snr) - 1 / snr, 3e-8),
            (u => Rates.TimeAtEnergy(u) - 0.5 / (u - 1), 2e-8),
            (x => 1 / Rates.TimeAtEnergy(Math.Exp(x)) - x, 5e-5),
            (root => (root * root * Rates.OwnHarvest(root * root, double.MaxValue) - 1) / root, 2e-9),
            (z => Exactly.OwnRate(1 + Math.Exp(z + 1)) - 1 - z, 4e-5),
        ];

        Assert.All(Target.All.Zip(fits), pair =>
        {
            var (target, (inUse, within)) = pair;
            Fit fit = Remez.Solve(target);
            Assert.All(Steps(target.Low, target.High).Where((_, step) => step % 20 == 0),
                x => Assert.Equal(inUse(x), fit.At(x), within * target.Scale(x)));
        });
    }

    // The whole range, and again closely round the point where one formula hands over to the other.
    private static IEnumerable<double> Spread(double low, double high, double seam) =>
        Steps(low, high).Concat(Steps(seam / 1000, seam * 10)).Concat([Math.BitDecrement(seam), seam]);

    private static IEnumerable<double> Steps(double low, double high) =>
        Enumerable.Range(0, 2000).Select(step => low * Math.Pow(high / low, step / 2000.0));
}
