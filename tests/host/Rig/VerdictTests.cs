using Wpccn.Emulator;
using Wpccn.Firmware;
using Wpccn.Link;
using Wpccn.Model;
using Wpccn.Rig;
using Wpccn.Scheduler;

namespace Wpccn.Tests.Rig;

/// <summary>The rig passes a sound board on any scenario, and fails a wrong one with the reason.</summary>
public class VerdictTests
{
    private static readonly RigScenario Paper = new("paper", new Scenario());

    private readonly FakeNetwork _network = new();

    [Fact]
    public void SuiteRunsInTurnOnOneBootAndFillsTheBoardsOwnCapacity()
    {
        using RigSession rig = _network.OpenRig();
        ScenarioResult[] results = [.. RigScenario.Suite.Select(rig.Run)];

        Assert.All(results, result => Assert.Null(result.Message));
        Assert.Equal(
            [(5, 2), (8, 3), (5, 2), (5, 2), (3, 1), (3, 1)],
            results.Select(result => (result.Sources, result.Relays)));
        Assert.All(results, result => Assert.Equal(50L * result.Sources * result.Blocks, result.DeliveredBits));
        Assert.Equal(
            Directory.GetFiles(Repository.PathOf("tests/rig")).Select(Path.GetFileNameWithoutExtension).Order(),
            results.Select(result => result.Name).Order());
        Assert.Contains("block 2: SourceDeferred 2", _network.Console);
        Assert.Contains(_network.Console, line => line.EndsWith("NodeLeft 1", StringComparison.Ordinal));
        Assert.Single(_network.Console, line => line.StartsWith("boot", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("paper.json")]
    [InlineData("obstructed.json")]
    [InlineData("hardware.json")]
    [InlineData("faults.json")]
    public void BoardDeliversExactlyWhatTheEmulatorsOwnApDoes(string example)
    {
        // The emulator's own AP is the only one whose solve it can make overrun.
        Scenario scenario = JsonFile.Read<Scenario>(Repository.PathOf($"examples/{example}"));
        scenario = scenario with { Blocks = 60, Faults = scenario.Faults with { Overrun = 0, NearWrap = false } };
        var emulation = new Emulation(scenario);
        long expectedBits = Enumerable.Range(0, scenario.Blocks).Sum(_ => emulation.RunBlock().DeliveredBits);

        ScenarioResult result = Run(new RigScenario(example, scenario));

        Assert.Null(result.Message);
        Assert.Equal(expectedBits, result.DeliveredBits);
    }

    [Fact]
    public void KeyedCellWithFullFramesOfSmallPayloadsPasses()
    {
        var scenario = new Scenario
        {
            Bits = 1,
            Blocks = 22,
            Layout = new() { Sources = 12, Relays = 1 },
            Protocol = new() { Key = new string('7', 32) },
            Faults = new()
            {
                Outages = [.. Enumerable.Range(1, 12).Select(i => new Outage { Node = $"S{i}", Blocks = 18 })],
            },
        };
        ScenarioResult result = Run(new RigScenario("keyed", scenario));
        Assert.Null(result.Message);
        Assert.Equal(12 * 22, result.DeliveredBits);
    }

    [Theory]
    [InlineData(-5, 4, "infeasible on the true channel: S. sends faster than its link can carry")]
    [InlineData(0, 4.1, "infeasible on the true channel: .. runs out of energy")]
    [InlineData(10, 4, "the schedule takes .* where the host's takes")]
    [InlineData(0, 3.9, "the schedule takes .* where the host's takes")]
    public void BoardThatMiscalculatesByAFewPercentFails(int noiseCentiDb, double apPowerW, string reason)
    {
        _network.ToBoard = Tamper.Settings((air, ap) =>
        {
            ap.NoiseCentiDbmPerHz += noiseCentiDb;
            air.ApPowerW = apPowerW;
        });
        AssertFails(reason);
    }

    [Fact]
    public void BoardWithinTheToleranceIsPassedAndItsExcessReported()
    {
        _network.ToBoard = Tamper.Settings((_, ap) => ap.NoiseCentiDbmPerHz += 1);
        ScenarioResult result = Run(Paper);
        Assert.Null(result.Message);
        Assert.InRange(result.WorstExcess, 0.001, 0.005);
    }

    [Fact]
    public void BoardThatRunsAWorseAlgorithmFails()
    {
        _network.ToBoard = Tamper.Settings((_, ap) => ap.Algorithm = Algorithm.OrMaxEh);
        AssertFails("the schedule takes");
    }

    [Fact]
    public void BoardThatShortensItsScheduleByLeavingOutASourceFails()
    {
        _network.ToBoard = Tamper.Settings((_, ap) => ap.LongestBlockUs = 5_000);
        AssertFails("gets a slot for 0 bits, where the host gives it 50");
    }

    [Fact]
    public void BoardThatCutsItsHarvestShortFails()
    {
        _network.ToRig = Tamper.Calls(calls => calls is [(byte)HalCall.Sleep, (byte)HalCall.Pulse, ..]
            ? [.. calls[..^4], .. BitConverter.GetBytes(BitConverter.ToInt32(calls.AsSpan(^4)) / 2)]
            : calls);
        AssertFails("runs out of energy");
    }

    [Fact]
    public void BoardThatSendsNoBeaconFails()
    {
        _network.ToRig = Tamper.Calls(calls =>
            calls is [(byte)HalCall.Transmit, _, _, (byte)FrameType.Beacon, ..] ? [] : calls);
        AssertFails("sent no beacon");
    }

    [Theory]
    [InlineData(true, "a payload arrived altered")]
    [InlineData(false, "of the 250 scheduled bits arrived")]
    public void BoardThatAltersOrLosesAPayloadFails(bool alters, string reason)
    {
        const int payloadAt = 11;
        _network.ToRig = Tamper.Calls(calls => calls is not [(byte)HalCall.Receive, (byte)HalCall.Deliver, ..] ? calls
            : alters ? [.. calls[..payloadAt], (byte)~calls[payloadAt], .. calls[(payloadAt + 1)..]]
            : [calls[0], .. calls[(payloadAt + 7)..]]);
        AssertFails(reason);
    }

    [Theory]
    [InlineData(0, "does not end its block")]
    [InlineData(long.MaxValue, "hours away")]
    public void BoardThatAnswersButGetsNowhereFails(long deadlineUs, string reason)
    {
        _network.ToRig = Tamper.Calls(_ => [], deadlineUs);
        AssertFails(reason);
    }

    [Fact]
    public void FailedScenarioDoesNotSpoilTheNext()
    {
        using RigSession rig = _network.OpenRig();
        _network.ToBoard = Tamper.Settings((air, _) => air.ApPowerW = 8);
        Assert.Equal(Outcome.Failed, rig.Run(Paper).Outcome);
        _network.ToBoard = datagram => [datagram];
        Assert.Equal(Outcome.Passed, rig.Run(Paper).Outcome);
    }

    [Theory]
    [InlineData(1_000, 0)]
    [InlineData(1_001, 10)]
    public void SolveTimeIsTheBoardsAndIsHeldAgainstItsOwnWindow(int solveUs, int missed)
    {
        _network.ClockReadUs = solveUs;
        ScenarioResult result = Run(Paper);
        Assert.Equal((Outcome.Passed, solveUs, missed), (result.Outcome, result.MedianSolveUs, result.MissedDeadlines));
    }

    [Theory]
    [InlineData(-1, 10_000_000, false)]
    [InlineData(25, 100, false)]
    [InlineData(25, 10_000_000, true)]
    public void RigKeysTheRealGateOnlyIfTheBoardsSettingsNameOneAndOnlyWithinItsLimit(int pin, int limitUs, bool keyed)
    {
        var network = new FakeNetwork(settings => (settings.GatePin, settings.GateLimitUs) = (pin, limitUs));
        using RigSession rig = network.OpenRig();
        Assert.Null(rig.Run(Paper).Message);

        long firstHarvestUs = (long)Math.Round(new Emulation(Paper.Scenario).RunBlock().Schedule!.HarvestS * 1e6);
        Assert.Equal(keyed ? [firstHarvestUs] : [], network.Gate.Pulses.Take(1).Select(on => on.EndUs - on.StartUs));
    }

    private ScenarioResult Run(RigScenario scenario)
    {
        using RigSession rig = _network.OpenRig();
        return rig.Run(scenario);
    }

    private void AssertFails(string reason)
    {
        ScenarioResult result = Run(Paper);
        Assert.Equal(Outcome.Failed, result.Outcome);
        Assert.Matches($"^block \\d+: .*{reason}", result.Message);
    }
}
