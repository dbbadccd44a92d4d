using Wpccn.Board;
using Wpccn.Emulator;
using Wpccn.Model;

namespace Wpccn.Tests.Boards;

public class SupervisorTests
{
    private const string Key = "00112233445566778899aabbccddeeff";
    private const int LimitUs = 10_000_000;

    private static readonly Scenario Cell = new()
    {
        Layout = new() { Sources = 2, Relays = 1, InnerRadiusM = 1.2, OuterRadiusM = 1.5, RelayRadiusM = 1 },
        Channel = new() { ShadowingVarianceDb2 = 0, Fading = Fading.None },
        Hardware = new(),
        Protocol = new() { SolveWindowS = 0.05 },
    };

    private EmulatedBoard _board = null!;
    private Emulation _emulation = null!;

    private long NowUs => _emulation.Cell.Ports[0].Clock.NowUs;

    [Fact]
    public void BoardDeliversDataAndMarksEachTimeZeroButNoCharge()
    {
        Boot(Cell);
        BlockRecord[] blocks = Run(4);

        Assert.True(blocks[^1].DeliveredBits > 0);
        long[] harvestsUs =
            [.. blocks.Select(block => (long)Math.Round(block.Schedule!.HarvestS * 1e6)).Where(us => us > 0)];
        var marked = _board.Gate.Pulses
            .Where(pulse => _board.Scope.Pulses.Exists(mark => mark.StartUs == pulse.StartUs));
        Assert.Equal(harvestsUs, marked.Select(pulse => pulse.EndUs - pulse.StartUs));
        Assert.Equal(harvestsUs.Length, _board.Scope.Pulses.Count);
        Assert.Equal(harvestsUs.Length + blocks.Length, _board.Gate.Pulses.Count);
        Assert.Contains(
            $"block 3: {blocks[3].Schedule!.Slots.Count} slots, harvest {harvestsUs[^1]} us", _board.Lines[^1]);
        Assert.Contains($"so far {blocks.Sum(block => block.DeliveredBits)} bits, 0 late", _board.Lines[^1]);
    }

    [Fact]
    public void ExceptionFromAnyCallTurnsTheGateOffAtOnceAndTheApStartsAgain()
    {
        List<string> calls = CallsOfBootAndTwoBlocks();
        Assert.Superset(
            new HashSet<string>
            {
                "NowUs", "Read", "Write", "WriteLine", "GatePin", "Open", "StartStation", "WaitUntil", "Standby",
                "Transmit", "Listen", "TryReceive", "Sleep", "Play", "Deliver", "BlockEnded",
            },
            calls.ToHashSet());

        for (int failing = 0; failing < calls.Count; failing++)
        {
            Boot(Cell);
            int left = failing, checks = 0;
            _board.BeforeCall = name =>
            {
                if (left-- == 0) throw new InvalidOperationException($"in {name}");
            };
            _board.AfterTurn = () =>
            {
                if (left >= 0 || checks++ > 0) return;
                Assert.DoesNotContain(_board.Gate.Pulses, pulse => pulse.EndUs > NowUs);
            };

            BlockRecord[] blocks = Run(6);

            Assert.True(checks > 0);
            Assert.Contains($"fault: InvalidOperationException: in {calls[failing]}", _board.Lines);
            Assert.True(blocks[^1].DeliveredBits > 0, $"no data after a fault in call {failing}, {calls[failing]}");
            string[] boots = [.. _board.Lines.Where(line => line.StartsWith("boot ", StringComparison.Ordinal))];
            Assert.Distinct(boots);
        }
    }

    [Fact]
    public void WhenEveryCallFailsFromSomePointOnThePeripheralStillEndsThePulse()
    {
        int calls = CallsOfBootAndTwoBlocks().Count, caughtOn = 0;
        for (int failing = 0; failing < calls; failing++)
        {
            Boot(Cell);
            Run(1);
            int left = failing;
            _board.BeforeCall = _ =>
            {
                if (left-- <= 0) throw new InvalidOperationException();
            };
            AdvanceUntil(() => left < 0);
            long failedUs = NowUs;
            int pulses = _board.Gate.Pulses.Count;
            if (pulses > 0 && _board.Gate.Pulses[^1].EndUs > failedUs) caughtOn++;

            AdvanceTo(failedUs + 2 * LimitUs);

            Assert.Equal(pulses, _board.Gate.Pulses.Count);
            Assert.False(_emulation.Cell.Power.IsPending);
            Assert.All(_board.Gate.Pulses, pulse => Assert.InRange(pulse.EndUs - pulse.StartUs, 1, LimitUs));
        }
        Assert.True(caughtOn > 0);
    }

    [Fact]
    public void LoopThatStopsInMidHarvestLeavesTheTransmitterOffOnTime()
    {
        Boot(Cell);
        Run(1);
        int marks = _board.Scope.Pulses.Count;
        AdvanceUntil(() => _board.Scope.Pulses.Count > marks);
        (long startUs, long endUs) = _board.Gate.Pulses[^1];
        _board.Stalled = true;
        Assert.True(_board.Gate.IsOnAt((startUs + endUs) / 2));

        AdvanceTo(startUs + 2 * LimitUs);

        Assert.Equal((startUs, endUs), _board.Gate.Pulses[^1]);
        Assert.False(_board.Gate.IsOnAt(endUs));
        Assert.False(_emulation.Cell.Power.IsPending);
    }

    [Fact]
    public void FaultsThatKeepComingAreSpacedOutToSpareTheFlash()
    {
        Boot(Cell);
        List<long> startsUs = [];
        _board.BeforeCall = name =>
        {
            if (name != "StartStation") return;
            startsUs.Add(NowUs);
            throw new InvalidOperationException();
        };
        AdvanceUntil(() => startsUs.Count == 10);
        Assert.Equal(
            [1, 2, 4, 8, 16, 32, 64, 64, 64],
            startsUs.Zip(startsUs.Skip(1), (earlier, later) => Math.Round((later - earlier) / 1e6)));
    }

    [Fact]
    public void RadioThatCannotEvenBeStoppedIsReportedAtTheSamePace()
    {
        Boot(Cell);
        _board.BeforeCall = name =>
        {
            if (name is "Standby" or "StopStation") throw new InvalidOperationException(name);
        };
        AdvanceTo(20_000_000);
        // The first fault comes as the 10 s charge ends, and the others 1, 3 and 7 s after it.
        Assert.Equal(
            ["Standby", "StopStation", "StopStation", "StopStation"],
            _board.Lines.Where(line => line.StartsWith("fault", StringComparison.Ordinal)).Select(line => line[34..]));
    }

    [Fact]
    public void BoardWithoutSettingsTouchesNoPinAndStartsNoRadio()
    {
        Boot(Cell);
        _board.Flash.Records.Clear();
        List<string> calls = [];
        _board.BeforeCall = calls.Add;
        AdvanceTo(100_000_000);
        Assert.Equal(
            ["NowUs", "Read", "WaitUntil", "Write", "WriteLine"], calls.Distinct().Order(StringComparer.Ordinal));
        Assert.StartsWith("idle:", _board.Lines[^1]);
    }

    [Fact]
    public void ApPlansWithinWhatItsGateAllowsAlsoAfterAFault()
    {
        Boot(Cell with { Protocol = Cell.Protocol with { MaxDuty = 0.2, DutyWindowS = 20 } });
        Run(12);
        int pulsesBefore = _board.Gate.Pulses.Count;
        _board.BeforeCall = _ =>
        {
            _board.BeforeCall = _ => { };
            throw new InvalidOperationException();
        };
        AdvanceTo(NowUs + 100_000_000);

        Assert.Contains("boot 2", _board.Lines);
        Assert.DoesNotContain(_board.Lines, line => line.Contains("PulseRefused"));
        Assert.InRange(_board.Gate.Pulses.Count, pulsesBefore + 4, int.MaxValue);
        // The first pulse after the restart waits as if the whole 4 s had just been spent.
        Assert.True(_board.Gate.Pulses[pulsesBefore].StartUs - _board.Gate.Pulses[pulsesBefore - 1].EndUs > 16_000_000);
    }

    [Fact]
    public void ApWithADamagedBootCounterStaysOffTheAirAndNamesTheWayOut()
    {
        Boot(Cell);
        _board.Flash.Records[2] = _board.Flash.Records[3] = [1, 7, 0, 0, 0, 1, 2, 3, 4];
        AdvanceTo(5_000_000);
        Assert.Contains(_board.Lines, line => line.Contains("damaged; give 'wpccn flash' a --boot"));
        Assert.Empty(_board.Gate.Pulses);
    }

    [Fact]
    public void ApWhoseFlashForgetsTheBootNumberStaysOffTheAir()
    {
        Boot(Cell);
        _board.Flash.DropsWrites = true;
        AdvanceTo(5_000_000);
        Assert.Contains("fault: InvalidOperationException: flash does not keep the boot counter", _board.Lines);
        Assert.Empty(_board.Gate.Pulses);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(Key)]
    public void ApSaysAtBootWhetherItLacksAKeyAndNeverPrintsOne(string? key)
    {
        Boot(Cell with { Protocol = Cell.Protocol with { Key = key } }, settings => settings.PrintInputs = true);
        Assert.True(Run(3)[^1].DeliveredBits > 0);
        Assert.Equal(key is null, _board.Lines[2].StartsWith("no network key", StringComparison.Ordinal));
        Assert.Equal(3, _board.Lines.Count(IsInput));
        Assert.DoesNotContain("44556677", string.Concat(_board.Lines));
    }

    [Fact]
    public void OnlyALateBlockHasItsInputPrinted()
    {
        Boot(Cell, settings => settings.StatusEveryBlocks = 0);
        Run(2);
        bool listening = false;
        _board.BeforeCall = name =>
        {
            if (name == "Standby" && listening) _emulation.Cell.Ports[0].Clock.Spend(60_000);
            listening |= name == "Listen";
        };
        Assert.Null(_emulation.RunBlock().Schedule);
        _board.BeforeCall = _ => { };
        Run(1);

        Assert.StartsWith("wpccn-input 1 2 ", Assert.Single(_board.Lines, IsInput));
        Assert.Single(_board.Lines, line => line.StartsWith("block 2: BeaconLate", StringComparison.Ordinal));
        Assert.DoesNotContain(_board.Lines, line => line.Contains("slots", StringComparison.Ordinal));
    }

    private static bool IsInput(string line) => line.StartsWith("wpccn-input", StringComparison.Ordinal);

    private void Boot(Scenario scenario, Action<BoardSettings>? change = null) => _emulation = new Emulation(
        scenario, new EmulationOptions { AccessPoint = cell => _board = new EmulatedBoard(cell, change) });

    private BlockRecord[] Run(int blocks) => [.. Enumerable.Range(0, blocks).Select(_ => _emulation.RunBlock())];

    private void AdvanceTo(long timeUs) => AdvanceUntil(() => NowUs >= timeUs);

    private void AdvanceUntil(Func<bool> isDone)
    {
        for (int events = 0; !isDone(); events++)
        {
            Assert.True(events < 10_000 && _emulation.Cell.Advance(), string.Join('\n', _board.Lines.Take(20)));
        }
    }

    private List<string> CallsOfBootAndTwoBlocks()
    {
        Boot(Cell);
        List<string> calls = [];
        _board.BeforeCall = calls.Add;
        Run(2);
        return calls;
    }
}
