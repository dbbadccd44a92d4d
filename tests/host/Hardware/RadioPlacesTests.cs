using Wpccn.Emulator;
using Wpccn.Model;
using Wpccn.Sx1262;
using Wpccn.Tests.Emulator;

namespace Wpccn.Tests.Hardware;

/// <summary>The bands, their edges, and the cap on the AP's power.</summary>
public class RadioPlacesTests
{
    // By Carson's rule 250 kbit/s with a deviation of 125 kHz takes 500 kHz, and 38.4 kbit/s takes 115.2 kHz.
    [Theory]
    [InlineData(863_260_000, 250_000, null)]
    [InlineData(869_740_000, 250_000, null)]
    [InlineData(869_900_000, 38_400, null)]
    [InlineData(863_240_000, 250_000, "crosses its band's edge")]
    [InlineData(869_900_000, 250_000, "crosses its band's edge")]
    [InlineData(902_000_000, 4_800, "crosses its band's edge")]
    [InlineData(927_760_000, 250_000, "crosses its band's edge")]
    [InlineData(880_000_000, 4_800, "863 to 870 and 902 to 928 MHz")]
    [InlineData(915_000_000, 600, "above 1.2")]
    [InlineData(915_000_000, 1_200, "above 1.2")]
    public void TheFastestRateMustFitTheBandWhetherForControlOrForData(int frequencyHz, int rateBps, string? fault)
    {
        string?[] found =
        [
            RadioRules.Check(frequencyHz, 11, rateBps, 0, null, null),
            RadioRules.Check(frequencyHz, 11, 4_800, 0, [4_800, rateBps], [0]),
        ];

        if (fault is null) Assert.All(found, Assert.Null);
        else Assert.All(found, text => Assert.Contains(fault, text));
    }

    [Theory]
    [InlineData(14.5, 1_400)]
    [InlineData(-9, -900)]
    [InlineData(60, 2_200)]
    public void TheApSendsAtTheHighestStepWithinItsCap(double capDbm, int centiDbm)
    {
        Scenario scenario = Run.Example("hardware");
        var powers = new HashSet<int>();
        var emulation = new Emulation(
            scenario with { Hardware = scenario.Hardware! with { MaxApPowerDbm = capDbm } },
            new() { OnFrame = (port, frame, _) => powers.UnionWith(port.Index == 0 ? [frame.PowerCentiDbm] : []) });

        long bits = Enumerable.Range(0, 10).Sum(_ => emulation.RunBlock().DeliveredBits);

        Assert.Equal([centiDbm], powers);
        Assert.Equal(10 * 5 * 50, bits);
    }

    [Fact]
    public void ACellOnBoardsAtTheBandsEdgeIsRefusedBeforeItRuns()
    {
        Scenario scenario = Run.Example("hardware") with { Boards = new() { FrequencyHz = 869_900_000 } };

        Assert.Contains("band's edge", Assert.Throws<InputException>(() => new Emulation(scenario)).Message);
    }
}
