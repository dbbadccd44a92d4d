using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Runtime.InteropServices;
using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace Wpccn.Tests.Gateway;

/// <summary>
/// A broker on the loopback address, with a subscriber to every topic whose session outlives a restart.
/// </summary>
internal sealed class Mosquitto : IDisposable
{
    private const int SigTerm = 15;

    private readonly string _program = OutsideProgram.Find("WPCCN_MOSQUITTO", "mosquitto");
    private readonly TempFolder _folder = new();
    private readonly ConcurrentQueue<(string Topic, string Text)> _heard = [];
    private readonly int _port = FreePort();
    private readonly string _settings;
    private Process? _process;
    private IMqttClient? _client;

    /// <param name="secondListener">The settings of a listener at <see cref="SecondPort"/>.</param>
    public Mosquitto(string? secondListener = null)
    {
        Skip.If(OperatingSystem.IsWindows(), "Stops the broker with a signal.");
        _settings = _folder.Write("mosquitto.conf", $"""
            per_listener_settings true
            user {Environment.UserName}
            log_dest none
            persistence true
            persistence_location {_folder.Root}/
            max_queued_messages 0
            set_tcp_nodelay true
            listener {_port} 127.0.0.1
            allow_anonymous true
            {(secondListener is null ? "" : $"listener {SecondPort} 127.0.0.1\n{secondListener}")}
            """);
        Start();
    }

    public string Address => $"127.0.0.1:{_port}";

    public int SecondPort { get; } = FreePort();

    public static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }

    /// <summary>The messages so far on the topics that end so.</summary>
    public List<string> Heard(string topicEnd) =>
        [.. _heard.Where(one => one.Topic.EndsWith(topicEnd, StringComparison.Ordinal)).Select(one => one.Text)];

    /// <summary>Waits for a message that holds <paramref name="text"/>.</summary>
    public void Hears(string topic, string text) => RunningGateway.Await(
        () => Heard(topic).Any(message => message.Contains(text, StringComparison.Ordinal)),
        () => $"No {text} on {topic}: {string.Join('\n', _heard.TakeLast(10))}");

    public void Publish(string topic, string text, bool retain = false) => _client!
        .PublishStringAsync(topic, text, MqttQualityOfServiceLevel.AtLeastOnce, retain).GetAwaiter().GetResult();

    /// <summary>Forgets what was heard, and subscribes again, which brings what is retained.</summary>
    public void HearOnlyRetained()
    {
        _heard.Clear();
        Subscribe();
    }

    public void Start()
    {
        _process = Process.Start(_program, ["-c", _settings]);
        _client = new MqttClientFactory().CreateMqttClient();
        _client.ApplicationMessageReceivedAsync += received =>
        {
            // The subscription is at QoS 1, so a message comes at a lower one only if it was sent so.
            MqttApplicationMessage message = received.ApplicationMessage;
            if (message.QualityOfServiceLevel > 0) _heard.Enqueue((message.Topic, message.ConvertPayloadToString()));
            return Task.CompletedTask;
        };
        MqttClientOptions options = new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", _port)
            .WithProtocolVersion(MqttProtocolVersion.V311).WithClientId("test").WithCleanSession(false).Build();
        RunningGateway.Await(() =>
        {
            Assert.False(_process.HasExited, "Mosquitto did not start.");
            Task.WaitAny(_client.ConnectAsync(options));
            return _client.IsConnected;
        });
        Subscribe();
    }

    /// <summary>Stops the broker as its service manager would, so that it saves its queues.</summary>
    public void Stop()
    {
        if (_process is null) return;
        _client?.Dispose();
        _ = Kill(_process.Id, SigTerm);
        _process.WaitForExit();
        _process.Dispose();
        _process = null;
    }

    public void Dispose()
    {
        Stop();
        _folder.Dispose();
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Kill(int process, int signal);

    private void Subscribe() =>
        _client!.SubscribeAsync("#", MqttQualityOfServiceLevel.AtLeastOnce).GetAwaiter().GetResult();
}
