using Wpccn.Board;
using Wpccn.Firmware;
using Wpccn.Model;
using Wpccn.Tests.Emulator;

namespace Wpccn.Tests.Imaging;

/// <summary>Holds the derived timings to the images' real costs, from both sides.</summary>
public class TimingTests
{
    private static readonly BlockEvent[] Lateness =
        [BlockEvent.RadioRefused, BlockEvent.PulseRefused, BlockEvent.BeaconLate, BlockEvent.BeaconMissed];

    [Theory]
    [InlineData(6)]
    [InlineData(19)]
    public void BatteryFreeNodesLiveOnASlowApAndItsCycleIsUnderTwiceAQuickOnes(double turnUs)
    {
        Run boards = Cells.Finish(Cells.BatteryFree(turnUs), blocks: 500), quick = new(Run.Example("hardware"), 500);

        Assert.InRange(boards.DeliveredShare, 0.99, 1);
        Assert.InRange(CycleS(boards), CycleS(quick), 2 * CycleS(quick));
    }

    [Theory]
    [InlineData(6, false, 1.8)]
    [InlineData(19, false, 1.8)]
    [InlineData(19, true, 0.6)]
    public void ElevenHeltecsDeliverAndSpendLittleOfACycleOutsideItsPulses(double turnUs, bool steady, double limitS)
    {
        Run run = Cells.Finish(Cells.OnHeltecs(turnUs).With(steady), blocks: steady ? 100 : 20);

        Assert.InRange(run.DeliveredShare, 0.99, 1);
        Assert.InRange(CycleS(run) - run.Blocks.SkipLast(1).Average(b => b.ChargeS + b.Schedule!.HarvestS), 0, limitS);
    }

    /// <summary>If this fails the code has become slower: raise its cost in <see cref="ImageCosts"/>.</summary>
    [Theory]
    [InlineData(8, 2, 96, false, true)]
    [InlineData(8, 2, 96, true, true)]
    [InlineData(3, 1, 2_400, false, true)]
    [InlineData(3, 1, 2_400, true, false)]
    [InlineData(16, 4, 8, false, false)]
    public void BoardsThatUseUpTheMarginAreNeverLate(int sources, int relays, int bits, bool steady, bool keyed)
    {
        Scenario usual = Cells.OnHeltecs().With(steady), scenario = usual with
        {
            Bits = bits,
            ApPowerW = 20,
            Hardware = new() { CapacityJ = 0.1 },
            Layout = usual.Layout with { Sources = sources, Relays = relays, OuterRadiusM = 1.3 },
            Protocol = usual.Protocol with { Key = keyed ? Run.Key : null },
        };

        Run run = Cells.Finish(Cells.At(scenario, 19 * BoardTimings.Margin), blocks: 8, Cells.SettingsOf(scenario));

        Assert.Equal([0, 0, 0, 0], Lateness.Select(run.Emulation.CountOf));
        Assert.Equal(1, run.DeliveredShare);
    }

    /// <summary>Sources that each ask for another size get a full entry each. Eleven of those fill a part.</summary>
    [Theory]
    [InlineData(5, 0, 19, BoardKind.HeltecV3, true)]
    [InlineData(6, 0, 6, BoardKind.HeltecV3, true)]
    [InlineData(10, 0, 19, BoardKind.HeltecV3, true)]
    [InlineData(10, 0, 19, BoardKind.HeltecV3, false)]
    [InlineData(11, 2, 19, BoardKind.HeltecV3, true)]
    [InlineData(14, 0, 6, BoardKind.HeltecV3, false)]
    [InlineData(24, 0, 6, BoardKind.BatteryFree, false)]
    [InlineData(64, 4, 19, BoardKind.BatteryFree, true)]
    [InlineData(64, 4, 19, BoardKind.BatteryFree, false)]
    public void ALongSteadyBeaconIsNeverLate(int sources, int relays, double turnUs, BoardKind nodes, bool keyed)
    {
        Scenario usual = Cells.OnHeltecs(turnUs).With(steady: true), scenario = usual with
        {
            ApPowerW = 20,
            Hardware = new() { CapacityJ = 0.1 },
            Boards = usual.Boards! with { Nodes = nodes },
            Layout = new(),
            Sources = [.. Enumerable.Range(0, sources).Select(i => new ScenarioNode
            {
                XM = Math.Cos(i), YM = Math.Sin(i), Bits = 96 + 8 * i,
                ObstructionDb = relays > 0 && i % 4 == 1 ? 70 : 0,
            })],
            Relays = [.. Enumerable.Range(0, relays).Select(j => new ScenarioNode { XM = 0.5, YM = 0.1 * j })],
            Protocol = usual.Protocol with { Key = keyed ? Run.Key : null },
        };

        Run run = Cells.Finish(Cells.At(scenario, turnUs * BoardTimings.Margin), blocks: 8, Cells.SettingsOf(scenario));

        Assert.Equal([0, 0, 0, 0], Lateness.Select(run.Emulation.CountOf));
        Assert.All(run.Blocks.TakeLast(4), block => Assert.True(block.IsSteady));
        Assert.Equal(1, run.DeliveredShare);
    }

    /// <summary>If this fails the code has become much quicker: lower the costs, and every gap with them.</summary>
    [Fact]
    public void BoardsTwiceAsSlowAreLate()
    {
        Run run = Cells.Finish(Cells.OnHeltecs(38), blocks: 4, Cells.SettingsOf(Cells.OnHeltecs(19)));

        Assert.True(Lateness.Sum(run.Emulation.CountOf) > 0);
    }

    [Theory]
    [InlineData(6, 0)]
    [InlineData(40, 1)]
    public void MadeSettingsRunUnchangedAndOnSlowerBoardsFailWithTheCause(int turnUs, int status)
    {
        using var folder = new TempFolder();
        string Scenario(int us)
        {
            string path = Path.Combine(folder.Root, $"{us}.json");
            File.WriteAllText(path, $$"""
                {"layout": {"sources": 2, "relays": 1, "innerRadiusM": 1, "outerRadiusM": 1.4, "relayRadiusM": 1},
                 "channel": {"fading": "none"}, "boards": {"nodes": "heltecV3", "turnUs": {{us}} } }
                """);
            return path;
        }
        string cell = Path.Combine(folder.Root, "cell");
        Assert.Equal(0, CommandResult.Of("settings", "make", Scenario(6), "--out", cell).Status);

        var result = CommandResult.Of("run", Scenario(turnUs), "--settings", cell, "--blocks", "6");

        Assert.Equal(status, result.Status);
        Assert.Equal(status == 1, result.Error.Contains(
            $"AP: {SpeedCheck.Warning}: a turn takes 40.0 us, and the settings assume 6.0; "
            + "make them again with boards.turnUs 40"));
    }

    private static double CycleS(Run run) => (run.Blocks[^1].StartS - run.Blocks[0].StartS) / (run.Blocks.Count - 1);
}
