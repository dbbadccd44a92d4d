using System.Text.Json;
using Wpccn.Emulator;
using Wpccn.Firmware;
using Wpccn.Model;
using Wpccn.Tests.Emulator;

namespace Wpccn.Tests.Imaging;

/// <summary>What a user gets from a scenario that names its boards.</summary>
public class ImageRunTests
{
    private static readonly Scenario Small =
        Cells.OnHeltecs() with { Layout = new() { Sources = 2, Relays = 1, InnerRadiusM = 1, OuterRadiusM = 1.4 } };

    [Theory]
    [InlineData(BoardKind.HeltecV3, 19, false)]
    [InlineData(BoardKind.LilygoTBeam, 6.3, true)]
    [InlineData(BoardKind.BatteryFree, 19, false)]
    public void SkippingIdlePollsChangesNoFrameAndNoLine(BoardKind nodes, double turnUs, bool steady)
    {
        Scenario scenario = Small.With(steady) with { Boards = new() { Nodes = nodes, TurnUs = turnUs } };

        Assert.Equal(Story(scenario, slowly: true), Story(scenario, slowly: false));
    }

    [Theory]
    [InlineData(BoardKind.LilygoT3S3, 915_000_000)]
    [InlineData(BoardKind.LilygoTBeam, 869_525_000)]
    public void TheOtherBoardsAndTheLowBandDeliverToo(BoardKind board, int frequencyHz)
    {
        Run run = Cells.Finish(
            Small with { Boards = new() { AccessPoint = board, Nodes = board, FrequencyHz = frequencyHz } }, blocks: 5);

        Assert.Equal(1, run.DeliveredShare);
        Assert.Empty(run.Emulation.Warnings);
    }

    [Fact]
    public void ALoggedBlockReplaysAndItsCaptureIsWritten()
    {
        using var folder = new TempFolder();
        string log = Path.Combine(folder.Root, "run.jsonl"), capture = Path.Combine(folder.Root, "run.pcap");

        var run = CommandResult.Of(
            "run", Repository.PathOf("examples/boards.json"), "--blocks", "4", "--log", log, "--pcap", capture);

        Assert.Equal(0, run.Status);
        Assert.Equal(0, CommandResult.Of("replay", log).Status);
        Assert.All(JsonFile.ReadMany<BlockRecord>(log), block => Assert.NotNull(block.Input));
        Assert.True(new FileInfo(capture).Length > 4 * 7 * 30);
    }

    [Fact]
    public void AfterEveryKindOfFaultTheBooksBalanceAndTheCellRecovers()
    {
        var console = new List<string>();
        FaultSpec faults = Run.Example("faults").Faults with
        {
            ApRestart = 0.1,
            NodeRestart = 0.1,
            Overrun = 0.1,
            Outages = [],
        };

        Run run = Cells.Finish(
            Small with { Faults = faults }, blocks: 60, new() { OnConsole = (_, line) => console.Add(line) });

        Assert.Contains("boot 3", console);
        Assert.True(run.Emulation.CountOf(BlockEvent.BeaconLate) > 0);
        Assert.Empty(run.Emulation.Warnings);
        Assert.InRange(run.DeliveredShare, 0.6, 1);
    }

    [Fact]
    public void AnApThatCannotStartEndsTheRunWithItsOwnWords()
    {
        EmulationOptions options = Cells.SettingsOf(Small);
        Scenario onAnotherBoard = Small with { Boards = Small.Boards! with { AccessPoint = BoardKind.LilygoT3S3 } };
        var emulation = new Emulation(onAnotherBoard, options);

        Assert.Contains("radio self-test failed", Assert.Throws<InputException>(emulation.RunBlock).Message);
        emulation.SwitchOff();
    }

    private static List<string> Story(Scenario scenario, bool slowly)
    {
        List<string> frames = [], lines = [];
        Run run = Cells.Finish(scenario, blocks: 5, new EmulationOptions
        {
            TakesNoShortCuts = slowly,
            OnFrame = (port, frame, verdict) => frames.Add(
                $"{port.Index} {frame.StartUs} {verdict} {Convert.ToHexString(frame.Bytes, 0, frame.Length)}"),
            OnConsole = (port, line) => lines.Add($"{port.Index} {line}"),
        });
        Assert.True(run.DeliveredBits > 0);
        return [.. frames, .. lines.Order(), .. run.Blocks.Select(block => JsonSerializer.Serialize(block.Schedule))];
    }
}
