using Wpccn.Board;
using Wpccn.Emulator;
using Wpccn.Firmware;
using Wpccn.Gateway;
using Wpccn.Hal;
using Wpccn.Model;
using Wpccn.Settings;

namespace Wpccn.Tests.Gateway;

/// <summary>An emulated AP with an outlet, and a gateway that answers on the cell's time.</summary>
public sealed class OutletTests : IStation, IBackhaulPort, ILog, IDisposable
{
    private const long SecondUs = 1_000_000;

    private readonly Hub _hub = new(
        new GatewayOptions { Listen = new(System.Net.IPAddress.Loopback, 0) }, TextWriter.Null, TextWriter.Null);

    private readonly BackhaulEnd _gateway;
    private readonly Queue<(long DueUs, byte[] Bytes)> _answers = new();
    private readonly List<string> _console = [];
    private Emulation _cell = null!;
    private Outlet _outlet = null!;
    private long _roundTripUs;
    private bool _isAway;

    public OutletTests() => _gateway = new BackhaulEnd(_hub, key: null);

    private static Scenario Sensors => JsonFile.Read<Scenario>(Repository.PathOf("examples/sensors.json"));

    public void Dispose() => _hub.Dispose();

    [Fact]
    public void SlowGatewayDelaysNoBlockOfAPacedCell()
    {
        var scenario = new Scenario { NoiseDbmPerHz = -120, PeriodS = 10 };
        var alone = new Emulation(scenario);
        _roundTripUs = 300_000;
        Start(scenario);

        // Only the first block waits, for the gateway's first answer.
        double[] expected = [.. Enumerable.Range(0, 20).Select(_ => alone.RunBlock().StartS)];
        double[] startsS = [.. Enumerable.Range(0, 20).Select(_ => _cell.RunBlock().StartS)];

        Assert.Equal(expected[1..], startsS[1..]);
        Assert.InRange(_hub.Stored, 5 * 19, 5 * 21);
    }

    [Fact]
    public void WithTheGatewayAwayTheApRestsAndAcknowledgesNothingThatIsNotStored()
    {
        Start(new Scenario());
        _cell.RunBlock();
        _isAway = true;
        _cell.RunBlock();
        long pulsedUs = _cell.Cell.Power.TotalUs;

        _cell.RunBlock(limitUs: _cell.Cell.NowUs + 600 * SecondUs);

        Assert.Equal(pulsedUs, _cell.Cell.Power.TotalUs);
        Assert.Equal(5, _hub.Stored);
        Assert.All(_cell.Cell.Ports[1..6], port => Assert.Equal(1, ((Source)port.Station!).QueuedPayloads));
        Assert.Single(_console, "gateway: no answer; resting until there is one");
        _isAway = false;
        _cell.RunBlock();
        Assert.Equal(15, _hub.Stored);
    }

    [Fact]
    public void FullOutboxLeavesPayloadsWithTheirSourcesAndSharesItsRoom()
    {
        Start(new Scenario { NoiseDbmPerHz = -140, Bits = 3 * 1_600 });

        for (int block = 0; block < 10; block++) _cell.RunBlock();

        Assert.True(_outlet.AccessPoint!.Events.CountOf(BlockEvent.PayloadRefused) > 0);
        Assert.Equal(0, _cell.Violations);
        Assert.DoesNotContain("missing readings", _hub.Journal.Counts.Keys);
        Assert.Equal(
            [10, 10, 10, 10, 10], _hub.Database.Query("SELECT count(*) FROM readings GROUP BY source", row => row[0])
                .Select(Convert.ToInt32));
    }

    [Fact]
    public void EveryNodeOfAFullCellGetsItsStateOut()
    {
        Start(new Scenario { NoiseDbmPerHz = -120, Layout = new() { Sources = 64, Relays = 16 } });

        _cell.RunBlock();

        Assert.Equal(80, _hub.State.Nodes.Count(node => node is { SilentBlocks: 0, DownlinkDb: < 0 }));
    }

    [Theory]
    [InlineData(2, 3, 0.2, CommandState.Confirmed)]
    [InlineData(2, 3, 1, CommandState.Expired)]
    [InlineData(2, 9, 0, CommandState.Expired)]
    [InlineData(1, 3, 0, CommandState.Expired)]
    internal void CommandArrivesOnceOrExpires(int version, int source, double loss, CommandState state)
    {
        Start(new Scenario
        {
            NoiseDbmPerHz = -120,
            PeriodS = 2,
            Protocol = new() { Version = version },
            Faults = new() { Loss = loss, ApRestart = state == CommandState.Confirmed ? 0.3 : 0 },
        });
        _hub.Commands.Submit(source, """{"id": 1, "payload": "C0DE", "lifeS": 600}"""u8.ToArray());
        List<string> obeyed = [];
        byte[] command = new byte[32];

        while (_cell.Cell.NowUs < 620 * SecondUs)
        {
            _cell.RunBlock();
            if (!((Source)_cell.Cell.Ports[3].Station!).TryTakeCommand(command, out int length)) continue;
            obeyed.Add(Convert.ToHexString(command, 0, length));
        }

        Assert.Equal(state, Assert.Single(_hub.Commands.Unpublished()).Answer!.State);
        Assert.Equal(state == CommandState.Confirmed ? ["C0DE"] : [], obeyed);
    }

    [Fact]
    public void TransmittersDutyIsTheMediums()
    {
        Start(Sensors);
        List<(long NowUs, long OnUs)> ends = [];
        while (_cell.Cell.NowUs < 200 * SecondUs)
        {
            _cell.RunBlock();
            ends.Add((_cell.Cell.NowUs, _cell.Cell.Power.TotalUs));
        }

        var from = ends.MinBy(end => Math.Abs(ends[^1].NowUs - end.NowUs - 1e6 * _hub.State.Ap!.DutyWindowS!.Value));
        Assert.Equal(
            (double)(ends[^1].OnUs - from.OnUs) / (ends[^1].NowUs - from.NowUs), _hub.State.Ap!.Duty!.Value, 0.02);
    }

    [Theory]
    [InlineData("\"key\": \"000102030405060708090a0b0c0d0e0f\"", "\"ssid\": \"lab\",", null)]
    [InlineData("", "\"ssid\": \"lab\",", "a gateway needs air.key")]
    [InlineData("", "", "a gateway needs gateway.ssid")]
    public void GatewaysSettingsComeBackFromFlashOrAreRefused(string air, string ssid, string? fault)
    {
        using var folder = new TempFolder();
        string path = folder.Write(
            "AP.json", $$"""{"air": { {{air}} }, "gateway": { {{ssid}} "address": "192.0.2.7:4730"} }""");
        if (fault is not null)
        {
            Assert.Contains(fault, Assert.Throws<InputException>(() => SettingsConverter.ReadJson(path)).Message);
            return;
        }

        SettingsConverter.Decode(SettingsConverter.ToStored(SettingsConverter.ReadJson(path)), out BoardSettings read);

        Assert.Matches(
            "\"gateway\": {\\s+\"ssid\": \"lab\",\\s+\"address\": \"192.0.2.7:4730\"",
            SettingsConverter.ToJson(read));
        Assert.Equal(read.Air.Key, SecretFile.ReadKey(path));
    }

    long IStation.RunStep() => _outlet.Serve(_outlet.AccessPoint!.RunStep());

    void ILog.WriteLine(string line)
    {
        Assert.True(_outlet.AccessPoint!.IsBetweenBlocks);
        _console.Add(line);
    }

    void IBackhaulPort.Send(byte[] buffer, int length)
    {
        Assert.True(_outlet.AccessPoint!.IsBetweenBlocks);
        buffer.CopyTo(_gateway.Buffer, 0);
        if (_isAway || _gateway.Answer(length, "the test") is not (> 0 and int answered)) return;
        _answers.Enqueue((_cell.Cell.NowUs + _roundTripUs, _gateway.Buffer[..answered]));
    }

    int IBackhaulPort.Receive(byte[] buffer)
    {
        Assert.True(_outlet.AccessPoint!.IsBetweenBlocks);
        if (!_answers.TryPeek(out var answer) || answer.DueUs > _cell.Cell.NowUs) return -1;
        _answers.Dequeue().Bytes.CopyTo(buffer, 0);
        return answer.Bytes.Length;
    }

    private void Start(Scenario scenario) =>
        _cell = new Emulation(scenario, new EmulationOptions { AccessPoint = Boot });

    private OutletTests Boot(ApBoard board)
    {
        var (air, ap) = (board.Setup.Air, board.Setup.Ap);
        var settings = new BoardSettings
        {
            Air = { Version = air.Version },
            AccessPoint = { MaxSources = ap.MaxSources, MaxRelays = ap.MaxRelays },
        };
        _outlet = new Outlet(settings, board.Boot, board.Clock, this, this, board.Application);
        _outlet.AccessPoint = new AccessPoint(air, ap, board.Boot, board.Clock, board.Radio, board.Power, _outlet);
        return this;
    }
}
