using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using Wpccn.Emulator;
using Wpccn.Firmware;
using Wpccn.Gateway;
using Wpccn.Model;

namespace Wpccn.Tests.Gateway;

/// <summary>From an emulated cell to the user, over real sockets.</summary>
public sealed class RunToGatewayTests : IDisposable
{
    private static readonly string Sensors = Repository.PathOf("examples/sensors.json");

    private readonly TempFolder _folder = new();

    private string Db => _folder.PathOf("cell.db");

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("sensors.json", "--seconds", "100")]
    [InlineData("faults.json", "--blocks", "200")]
    [InlineData("boards.json", "--blocks", "4")]
    public void BothWaysOutCarryWhatTheRunDelivers(string example, params string[] span)
    {
        string cell = Repository.PathOf($"examples/{example}"), console = _folder.PathOf("console.txt");
        using var gateway = new RunningGateway("--listen", "0", "--cell", cell, "--json");

        CommandResult run = CommandResult.Of([
            "run", cell, .. span, "--gateway", $"{gateway.Address}", "--speed", "1e9", "--console", console,
            "--summary", _folder.PathOf("summary.json"),
        ]);

        Assert.True(run.Status == 0, run.Error);
        List<Reading> sent = RunningGateway.ReadingsIn(gateway.Out);
        Assert.NotEmpty(sent);
        Assert.Equal(
            sent.Select(Timeless),
            RunningGateway.ReadingsIn(CommandResult.Of("gateway", "--console", console, "--cell", cell, "--json").Out)
                .Select(Timeless));

        // With faults, a source and the AP may both restart before a reading has left either.
        long delivered = (long)JsonNode.Parse(File.ReadAllText(_folder.PathOf("summary.json")))!["deliveredBits"]!;
        Assert.InRange(
            sent.Sum(reading => reading.Bits), example == "faults.json" ? 0.99 * delivered : delivered, delivered);
    }

    [Fact]
    public void GatewayLeavesTheLogAsItWas()
    {
        using var gateway = new RunningGateway("--listen", "0");
        string[] run = ["run", Sensors, "--blocks", "20", "--log"];

        CommandResult.Of([.. run, _folder.PathOf("alone")]);
        CommandResult.Of([.. run, _folder.PathOf("with"), "--gateway", $"{gateway.Address}", "--speed", "1e9"]);

        Assert.Equal(File.ReadAllLines(_folder.PathOf("alone")), File.ReadAllLines(_folder.PathOf("with")));
    }

    [Fact]
    public void RunWhoseGatewayHasAnotherKeySpendsNoPowerAndFails()
    {
        using var gateway = new RunningGateway("--listen", "0", "--key-file", _folder.Write("key", new('7', 32)));

        CommandResult run = CommandResult.Of(
            "run", Sensors, "--seconds", "20", "--gateway", $"{gateway.Address}", "--speed", "1e9", "--summary",
            _folder.PathOf("summary.json"));

        Assert.Equal(1, run.Status);
        Assert.Contains("gateway: no answer; resting", run.Error);
        Assert.Contains("\"transmitterOnS\":0,", File.ReadAllText(_folder.PathOf("summary.json")));
        gateway.Says("its tag is wrong");
    }

    [SkippableFact]
    public void CommandGoesFromMqttToTheSourceAndIsConfirmed()
    {
        using var broker = new Mosquitto();
        using var gateway = new RunningGateway("--listen", "0", "--cell", Sensors, "--mqtt", broker.Address);
        gateway.Says("publishing to");
        broker.Publish("wpccn/sensors/S5/down", """{"id": "a1", "payload": "0f", "lifeS": 600}""");
        broker.Publish("wpccn/sensors/S1/down", "a refusal shows that the one before it has come");
        broker.Hears("wpccn/sensors/S1/status", "refused");

        CommandResult run =
            CommandResult.Of("run", Sensors, "--seconds", "60", "--gateway", $"{gateway.Address}", "--speed", "1e9");

        Assert.Single(run.Error.Split('\n'), line => line.Contains("S5 got the command 0F"));
        broker.Hears("wpccn/sensors/S5/status", """ "command":{"id":"a1","state":"confirmed"} """.Trim());
    }

    [SkippableFact]
    public void WithoutADatabaseTheApWaitsForTheBroker()
    {
        using var broker = new Mosquitto();
        broker.Stop();
        using var gateway = new RunningGateway("--listen", "0", "--mqtt", broker.Address, "--json");
        using var link = new GatewayLink(gateway.Address);
        var cell = new Emulation(new Scenario(), new EmulationOptions { Gateway = link });
        cell.RunBlock();
        long pulsedUs = cell.Cell.Power.TotalUs;

        cell.RunBlock(limitUs: cell.Cell.NowUs + 1_000_000);
        Assert.Equal(pulsedUs, cell.Cell.Power.TotalUs);
        broker.Start();

        RunningGateway.Await(() =>
        {
            cell.RunBlock(limitUs: cell.Cell.NowUs + 500_000);
            return cell.Cell.Power.TotalUs > pulsedUs;
        });
        RunningGateway.Await(() => broker.Heard("/up").Count == 10);
    }

    [SkippableFact]
    public void EachAcknowledgedReadingIsStoredOnceAndPublishedThroughKillsAndRestarts()
    {
        using var broker = new Mosquitto();
        RunningGateway Start(int port) =>
            RunningGateway.InProcessOfItsOwn("--listen", $"{port}", "--db", Db, "--mqtt", broker.Address);
        RunningGateway gateway = Start(0);
        try
        {
            IPEndPoint address = gateway.Address;
            using var link = new GatewayLink(address);
            var faults = new FaultSpec { ApRestart = 0.1, Loss = 0.05, NearWrap = true };
            var scenario = new Scenario { NoiseDbmPerHz = -120, Faults = faults };
            var cell = new Emulation(scenario, new EmulationOptions { Gateway = link });
            using var stop = new CancellationTokenSource();
            int blocks = 0;
            Task running = Task.Factory.StartNew(
                () =>
                {
                    for (; !stop.IsCancellationRequested; Thread.Sleep(2))
                    {
                        cell.RunBlock(limitUs: cell.Cell.NowUs + 1_000_000);
                        if (link.IsAnswered) Interlocked.Increment(ref blocks);
                    }
                },
                TaskCreationOptions.LongRunning);
            void RunOn()
            {
                int end = Volatile.Read(ref blocks) + 150;
                RunningGateway.Await(() => running.IsCompleted || Volatile.Read(ref blocks) >= end);
            }

            // The first kill comes while the broker is there, and the second while readings wait for it.
            gateway.Says("publishing to");
            RunOn();
            gateway.Dispose();
            broker.Hears("availability", "offline");
            gateway = Start(address.Port);
            gateway.Says("publishing to");
            RunOn();
            broker.Stop();
            RunOn();
            gateway.Dispose();
            gateway = Start(address.Port);
            gateway.Says("cannot publish");
            RunOn();
            broker.Start();
            gateway.Says("publishing to");
            RunOn();
            stop.Cancel();
            running.GetAwaiter().GetResult();

            AssertHoldsWhatTheSourcesHaveLetGo(cell, RunningGateway.Rows(Db));
            RunningGateway.Await(() => RunningGateway.ReadingsIn(string.Join('\n', broker.Heard("/up")))
                .ToHashSet().SetEquals(RunningGateway.Rows(Db)));
        }
        finally
        {
            gateway.Dispose();
        }
    }

    [Fact]
    public void BenchmarkStoresAllThatItMakesUp()
    {
        CommandResult result = CommandResult.Of("gateway", "--benchmark", "50", "--db", Db);

        Assert.Equal(0, result.Status);
        Assert.Contains("ten times the readings", result.Error);
        Assert.Equal(550, RunningGateway.Rows(Db).Count);
    }

    [Fact]
    public void PortThatIsTakenIsNamed()
    {
        using var taken = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));

        CommandResult result = CommandResult.Of("gateway", "--listen", $"{taken.Client.LocalEndPoint}");

        Assert.Equal(2, result.Status);
        Assert.StartsWith($"wpccn: --listen {taken.Client.LocalEndPoint}: ", result.Error);
    }

    private static Reading Timeless(Reading reading) => reading with { Time = "" };

    private static void AssertHoldsWhatTheSourcesHaveLetGo(Emulation cell, List<Reading> rows)
    {
        Assert.True(cell.Repeats > 0, "No restart of the AP repeated a reading.");
        Assert.Equal(0, cell.Violations);
        foreach (var port in cell.Cell.Ports[1..6])
        {
            var source = (Source)port.Station!;
            int acknowledged = (ushort)(source.NextSequence - source.QueuedPayloads - source.Stream);
            int[] stored = [.. rows.Where(row => row.Source == port.Index).Select(row => row.Sequence)];
            Assert.InRange(stored.Length, Math.Max(acknowledged, 50), acknowledged + source.QueuedPayloads);
            Assert.Equal(stored.Select((_, i) => (source.Stream + i) & 0xFFFF), stored);
            Assert.Contains(0, stored);
        }
    }
}
