using Wpccn.Emulator;
using Wpccn.Firmware;
using Wpccn.Model;

namespace Wpccn.Tests.Emulator;

/// <summary>What an application on the AP can do: refuse payloads, make it rest, and send commands.</summary>
public class ApplicationTests
{
    private readonly byte[] _taken = new byte[AccessPoint.MaxCommandBytes];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ARefusedPayloadStaysWithItsSource(bool steady)
    {
        Stand stand = null!;
        var run = new Run(CellOf("hardware", steady), 5, Stand.Before(books => stand = new Stand(books)));
        stand.Refused = 2;
        run.Continue(10);
        Assert.Equal(10 * 50, run.Blocks[^1].QueuedBits);
        Assert.NotEqual(0, run.Emulation.CountOf(BlockEvent.PayloadRefused));

        stand.Refused = 0;
        run.Continue(10);
        Assert.Equal(1, run.DeliveredShare);
    }

    [Theory]
    [InlineData(false, 0)]
    [InlineData(false, 5)]
    [InlineData(true, 5)]
    public void NothingIsPulsedOrSentWhileTheApplicationIsNotReady(bool steady, int blocks)
    {
        Stand stand = null!;
        int frames = 0;
        EmulationOptions options = Stand.Before(books => stand = new Stand(books));
        var run = new Run(CellOf("hardware", steady), blocks, options with { OnFrame = (_, _, _) => frames++ });
        var (cell, before) = (run.Emulation.Cell, (run.Emulation.Cell.Power.TotalUs, frames));

        stand.IsReady = false;
        for (long endUs = cell.NowUs + 60_000_000; cell.NowUs < endUs;) cell.Advance();
        Assert.Equal(before, (cell.Power.TotalUs, frames));

        stand.IsReady = true;
        run.Continue(5);
        Assert.Equal(1, run.DeliveredShare);
    }

    [Theory]
    [InlineData("hardware", false)]
    [InlineData("obstructed", false)]
    [InlineData("obstructed", true)]
    public void EachCommandArrivesOnceThroughLossAndIsConfirmed(string example, bool steady)
    {
        var run = new Run(CellOf(example, steady) with { Faults = new() { Loss = 0.2, Repetition = 0.1 } }, 10);
        for (int id = 0; id <= AccessPoint.MaxCommandBytes; id++)
        {
            int number = 1 + id % 3;
            byte[] command = [.. Enumerable.Range(id, id).Select(value => (byte)value)];
            Assert.True(run.Ap.TrySendCommand(number, id, command, 0, command.Length, lifeMs: 1_000_000));
            var (result, taken) = Await(run, number);
            Assert.Equal((number, id, true), result);
            Assert.Equal(command, Assert.Single(taken));
        }
    }

    [Fact]
    public void ACommandThatIsSentAgainUnderItsIdIsConfirmedAndNotRepeated()
    {
        var run = new Run(CellOf("hardware", steady: false), 3);
        foreach (int times in (int[])[1, 0])
        {
            Assert.True(run.Ap.TrySendCommand(1, 9, [7], 0, 1, 60_000));
            var (result, taken) = Await(run, 1);
            Assert.Equal(((1, 9, true), times), (result, taken.Count));
        }
    }

    [Fact]
    public void ACommandForASilentSourceExpires()
    {
        Outage silence = new() { Node = "S1", FromBlock = 3 };
        var run = new Run(CellOf("hardware", steady: true) with { Faults = new() { Outages = [silence] } }, 3);
        long sentUs = run.Emulation.Cell.NowUs;
        Assert.True(run.Ap.TrySendCommand(1, 9, [7], 0, 1, lifeMs: 30_000));
        Assert.False(run.Ap.TrySendCommand(1, 10, [7], 0, 1, lifeMs: 30_000));

        var (result, taken) = Await(run, 1);
        Assert.Equal(((1, 9, false), 0), (result, taken.Count));
        Assert.InRange(run.Emulation.Cell.NowUs - sentUs, 29_990_000, 50_000_000);
    }

    [Fact]
    public void OnlyABlockWithACommandPaysForOne()
    {
        List<(int Sounding, int Report)> lengths = [];
        int sounding = 0;
        var run = new Run(CellOf("hardware", steady: false), 1, new()
        {
            OnFrame = (sender, frame, _) =>
            {
                if (Sniffer.TypeOf(frame) == FrameType.Sounding) sounding = frame.Length;
                if (Sniffer.TypeOf(frame) != FrameType.SourceReport || sender.Index != 1) return;
                lengths.Add((sounding, frame.Length));
            },
        });
        run.Ap.TrySendCommand(1, 9, [7], 0, 1, 60_000);
        run.Continue(2);

        // A header of 12, 10 fixed bytes, 5 acknowledgements and the marks; and a header of 5 and a body of 24.
        Assert.Equal([(28, 29), (28 + 12, 29 + 6), (28, 29)], lengths);
    }

    [Fact]
    public void Version1HasNoCommands() =>
        Assert.False(new Run(new Scenario(), 1).Ap.TrySendCommand(1, 9, [7], 0, 1, 60_000));

    private static Scenario CellOf(string example, bool steady)
    {
        Scenario cell = Run.Example(example);
        return steady ? Run.Steady(cell) : cell with { Protocol = cell.Protocol with { Version = 2 } };
    }

    /// <summary>Runs until a command has a result, and gives that and what the source's application took.</summary>
    private ((int Source, int Id, bool Confirmed) Result, List<byte[]> Taken) Await(Run run, int number)
    {
        List<byte[]> taken = [];
        for (int block = 0; block < 100; block++)
        {
            run.Continue(1);
            var source = run.Emulation.Cell.Ports[number].Station as Source;
            if (source is not null && source.TryTakeCommand(_taken, out int length)) taken.Add(_taken[..length]);
            if (!run.Ap.TryTakeCommandResult(out int from, out int id, out bool confirmed)) continue;
            return ((from, id, confirmed), taken);
        }
        throw new InvalidOperationException("The command has no result.");
    }
}
