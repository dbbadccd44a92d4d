using Wpccn.Emulator;
using Wpccn.Firmware;
using Wpccn.Hal;
using Wpccn.Model;
using Wpccn.Rig;

namespace Wpccn.Tests.Rig;

/// <summary>A board that plans well and then misbehaves fails, in either profile and under loss too.</summary>
public class BrokenBoardTests
{
    private readonly FakeNetwork _network = new();

    public static TheoryData<string, double> Cells => new()
    {
        { "paper-cell", 0 }, { "paper-cell", 0.1 }, { "real-parts", 0 }, { "real-parts", 0.1 },
        { "steady-blocks", 0 }, { "steady-blocks", 0.1 },
    };

    [Theory]
    [MemberData(nameof(Cells))]
    public void ASoundBoardPasses(string cell, double loss) => Assert.Null(Run(cell, loss, call => call).Message);

    [Theory]
    [MemberData(nameof(Cells))]
    public void OneThatSendsNoPulseFails(string cell, double loss) => Assert.Matches(
        "sends no pulse|runs out of energy", Run(cell, loss, call => call is PulseCall ? null : call).Message);

    [Theory]
    [MemberData(nameof(Cells))]
    public void OneThatPulsesTooLongFails(string cell, double loss) => Assert.Matches(
        "pulses for|overlaps",
        Run(cell, loss, call => call is PulseCall pulse ? pulse with { DurationUs = pulse.DurationUs / 9 * 10 } : call)
            .Message);

    [Theory]
    [MemberData(nameof(Cells))]
    public void OneThatKeepsBackOneSourcesPayloadsFails(string cell, double loss) => Assert.Matches(
        "from the same frames|scheduled bits arrived",
        Run(cell, loss, call => call is DeliverCall { Source: 2 } ? null : call).Message);

    [Theory]
    [MemberData(nameof(Cells))]
    public void OneThatDeliversNothingFails(string cell, double loss) => Assert.Matches(
        "delivers 0 payloads|0 of the 250", Run(cell, loss, call => call is DeliverCall ? null : call).Message);

    [Theory]
    [MemberData(nameof(Cells))]
    public void OneThatSleepsThroughTheSlotsFails(string cell, double loss)
    {
        int listens = 0;
        Call? Change(Call call)
        {
            listens = call is BlockEndedCall ? 0 : listens + (call is ListenCall ? 1 : 0);
            return call is ListenCall && listens > 1 ? null : call;
        }

        Assert.Matches("does not listen to the slot|0 of the 250", Run(cell, loss, Change).Message);
    }

    [Fact]
    public void OneThatGoesWrongOnlyInSteadyBlocksFails()
    {
        bool isSteady = false;
        Call? Change(Call call)
        {
            if (call is TransmitCall(var frame)) isSteady = Sniffer.TypeOf(frame) == FrameType.Steady;
            return isSteady && call is ListenCall ? null : call;
        }

        Assert.Contains("does not listen to the slot", Run("steady-blocks", 0, Change).Message);
    }

    [Theory]
    [InlineData(0, Address.RelayBase + 9, "S2 is sent to R9, which is no relay of this cell")]
    [InlineData(0.1, Address.RelayBase + 9, "S2 is sent to R9, which is no relay of this cell")]
    [InlineData(0, Address.Ap, "S2 takes another route than the host's, and nothing of it arrives")]
    public void OneThatMisroutesFails(double loss, int receiver, string reason)
    {
        var air = new AirSettings();
        var (beacon, plan) = (new BeaconFrame(air, capacity: 4), new BlockPlan(4));
        Call Change(Call call)
        {
            if (call is not TransmitCall(var frame) || Sniffer.TypeOf(frame) != FrameType.Beacon) return call;
            plan.Clear();
            Assert.True(beacon.Read(frame, plan, BeaconFrame.Everyone));
            int slot = Array.IndexOf(plan.Sender, (byte)2, 0, plan.SlotCount);
            if (slot >= 0) frame.Bytes[ReceiverAt(frame, beacon, slot)] = (byte)receiver;
            return call;
        }

        Assert.Contains(reason, Run("real-parts", loss, Change).Message);
    }

    [Fact]
    public void AScenarioInWhichNothingArrivesDoesNotPass()
    {
        using RigSession rig = _network.OpenRig();
        Scenario scenario = Unkeyed("real-parts") with { ApPowerW = 1e-4, Blocks = 3 };

        ScenarioResult result = rig.Run(new RigScenario("dark", scenario));

        Assert.Equal(Outcome.Failed, result.Outcome);
        Assert.StartsWith("no bit arrived", result.Message);
    }

    // Finds the byte by trying each, so that the test holds no offset.
    private static int ReceiverAt(RadioFrame frame, BeaconFrame beacon, int slot) =>
        Enumerable.Range(0, frame.Length).Single(at =>
        {
            var (changed, plan) = (new RadioFrame { Length = frame.Length }, new BlockPlan(4));
            frame.Bytes.CopyTo(changed.Bytes, 0);
            changed.Bytes[at] = Address.RelayBase + 7;
            return beacon.PartOf(changed) == 0 && beacon.Read(changed, plan, BeaconFrame.Everyone)
                && plan.Receiver[slot] == Address.RelayBase + 7;
        });

    // Without its key, so that a changed frame still counts.
    private static Scenario Unkeyed(string cell)
    {
        Scenario scenario = RigScenario.Suite.Single(known => known.Name == cell).Scenario;
        return scenario with { Protocol = scenario.Protocol with { Key = null } };
    }

    private ScenarioResult Run(string cell, double loss, Func<Call, Call?> change)
    {
        _network.ToRig = Tamper.EachCall(change);
        using RigSession rig = _network.OpenRig();
        return rig.Run(new RigScenario(cell, Unkeyed(cell) with { Faults = new() { Loss = loss } }));
    }
}
