using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.RegularExpressions;
using MQTTnet;
using Wpccn.Tests.Gateway;

namespace Wpccn.Tests.Manual;

/// <summary>Runs the README's commands, and looks for what its text says that the reader will see.</summary>
public class WalkthroughTests
{
    [Fact]
    public void EmulatedCellGivesASummaryAndAReport()
    {
        using var steps = new Walkthrough("Emulate a cell and read its report");

        string summary = steps.RunAll()[0].Out;

        Assert.Matches(@"(?s)Delivered .*\(99\.\d+%\).*latency.*Transmitter", summary);
        string page = File.ReadAllText(steps.Folder.PathOf("cell.html"));
        Assert.Contains("Longest", page);
        Assert.Contains("Bits by node", page);
    }

    [Fact]
    public void PlannedCellDeliversAndItsApWouldGetTheSettingsThatWereMade()
    {
        using var steps = new Walkthrough("Plan a cell and flash it");

        CommandResult[] results = steps.RunAll();

        Assert.Equal(11, Directory.GetFiles(steps.Folder.PathOf("cell")).Length);
        Assert.Matches(@"Delivered .*\(100%\)", results[1].Out);
        string checksum = Regex.Match(results[0].Out, @"AP\.json.*(checksum \w{8})").Groups[1].Value;
        Assert.Contains("--image wpccn-esp32s3-sx1262-ap.bin", results[2].Out);
        Assert.Contains($"read {checksum} on its console", results[2].Out);
    }

    [SkippableFact]
    public async Task EverySourcesReadingsReachTheBrokerAndTheLivePage()
    {
        using var steps = new Walkthrough("Get readings into MQTT");

        // The one change: free ports, since the README's may be those of a broker that is in use.
        int mqtt = Mosquitto.FreePort(), http = Mosquitto.FreePort();
        Dictionary<string, int> ports = new() { ["1883"] = mqtt, ["8080"] = http, ["4730"] = Mosquitto.FreePort() };
        Assert.All(ports.Keys, port => Assert.Contains(port, string.Concat(steps.Commands)));
        string[] commands =
            [.. steps.Commands.Select(line => Regex.Replace(line, @"\b\d{4}\b", port => $"{ports[port.Value]}"))];
        Assert.Equal(3, commands.Length);

        Process broker = steps.Start(commands[0]);
        await Says(broker, " running");
        ConcurrentBag<string> topics = [];
        using IMqttClient client = new MqttClientFactory().CreateMqttClient();
        client.ApplicationMessageReceivedAsync += received =>
        {
            topics.Add(received.ApplicationMessage.Topic);
            return Task.CompletedTask;
        };
        await client.ConnectAsync(new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", mqtt).Build());
        await client.SubscribeAsync("wpccn/sensors/+/up");
        Process gateway = steps.Start(commands[1]);
        gateway.BeginOutputReadLine();
        await Says(gateway, "publishing to");
        steps.Run(commands[2]);

        RunningGateway.Await(() => topics.Distinct().Count() == 5, () => string.Join(' ', topics));
        Assert.Contains("wpccn/sensors/S1/up", topics);
        using var browser = new HttpClient(new HttpClientHandler { UseProxy = false });
        Assert.Contains("cupboard", await browser.GetStringAsync(new Uri($"http://127.0.0.1:{http}/state")));
    }

    [SkippableFact]
    public void OwnSchedulerIsComparedWithTheOptimum()
    {
        OutsideProgram.Find("PYTHON", "python3");
        using var steps = new Walkthrough("Compare a scheduler of your own");

        CommandResult[] results = steps.RunAll();

        Assert.Contains("external", results[0].Out);
        Assert.Matches("(?s)rstma.*exact.*external", results[1].Out);
        Assert.NotEmpty(Directory.GetFiles(steps.Folder.PathOf("results"), "*.svg"));
    }

    private static async Task Says(Process process, string text)
    {
        using var hang = new CancellationTokenSource(TimeSpan.FromSeconds(120));
        string said = "";
        while (!said.Contains(text, StringComparison.Ordinal))
        {
            said += await process.StandardError.ReadLineAsync(hang.Token)
                ?? throw new InvalidOperationException($"It ended after: {said}");
        }
    }
}
