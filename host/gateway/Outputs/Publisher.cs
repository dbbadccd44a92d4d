using System.Buffers;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Threading.Channels;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Formatter;
using MQTTnet.Protocol;
using Wpccn.Model;

namespace Wpccn.Gateway;

/// <summary>
/// Publishes from the database, and so misses nothing while the broker is away. It also takes commands.
/// </summary>
internal sealed partial class Publisher : IDisposable
{
    private const MqttQualityOfServiceLevel AtLeastOnce = MqttQualityOfServiceLevel.AtLeastOnce;

    // Readings in flight. A lost connection repeats at most these.
    private const int Window = 200;

    private static readonly TimeSpan Nap = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private readonly Hub _hub;
    private readonly Broker _broker;
    private readonly string _root;
    private readonly CancellationTokenSource _stop = new();
    private readonly Task _running;
    private readonly Channel<bool> _work =
        Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });

    private volatile bool _isFinishing;

    public Publisher(Hub hub, Broker broker, Action onDefect)
    {
        (_hub, _broker) = (hub, broker);
        _root = $"wpccn/{NotInTopics().Replace(hub.Names.Cell, "_")}";
        hub.Changed += () => _work.Writer.TryWrite(true);
        _running = Task.Run(RunAsync);
        _running.ContinueWith(_ => onDefect(), default, TaskContinuationOptions.OnlyOnFaulted, TaskScheduler.Default);
    }

    public bool IsConnected { get; private set; }

    private string Availability => $"{_root}/availability";

    /// <summary>
    /// Publishes what is left and signs off. It gives up after <paramref name="patience"/> without progress.
    /// </summary>
    public void Finish(TimeSpan patience, CancellationToken stop)
    {
        _isFinishing = true;
        _work.Writer.TryWrite(true);
        for (long backlog = long.MaxValue; _hub.Store.Backlog < backlog && !_running.IsCompleted;)
        {
            backlog = _hub.Store.Backlog;
            Task.WaitAny([_running, Task.Delay(patience, stop)], CancellationToken.None);
        }
        _stop.Cancel();
        _running.GetAwaiter().GetResult();
    }

    public void Dispose()
    {
        _stop.Cancel();
        Task.WaitAny(_running);
        _stop.Dispose();
    }

    // Wildcards, the separator, and what brokers refuse as not text.
    [GeneratedRegex(@"[+#/\p{Cc}\p{Cn}]")]
    private static partial Regex NotInTopics();

    [GeneratedRegex(@"/S([1-9][0-9]?)/down\z")]
    private static partial Regex DownTopic();

    private async Task RunAsync()
    {
        for (TimeSpan pause = Nap; !_stop.IsCancellationRequested;)
        {
            using IMqttClient client = new MqttClientFactory().CreateMqttClient();
            client.ApplicationMessageReceivedAsync += TakeCommand;
            try
            {
                await ConnectAsync(client);
                pause = Nap;
                await ServeAsync(client);
                return;
            }
            catch (Exception error) when (error is MqttCommunicationException or OperationCanceledException
                or Microsoft.Data.Sqlite.SqliteException)
            {
                if (_stop.IsCancellationRequested) return;
                string cause = error is OperationCanceledException ? "no answer" : error.GetBaseException().Message;
                _hub.Journal.Fail(nameof(Publisher), IsConnected && error is not Microsoft.Data.Sqlite.SqliteException
                    ? $"lost the broker at {_broker.Address}; trying again"
                    : $"cannot publish to {_broker.Address}: {cause.TrimEnd('.')}; trying again");
            }
            IsConnected = false;
            await Task.Delay(pause, _stop.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (pause < LongestPause) pause *= 2;
        }
    }

    private async Task ConnectAsync(IMqttClient client)
    {
        // The same id each time, so that the broker ends a dead connection, and sends its will, before the new one.
        MqttClientOptionsBuilder options = new MqttClientOptionsBuilder()
            .WithTcpServer(_broker.Address.Host, _broker.Address.Port).WithProtocolVersion(MqttProtocolVersion.V311)
            .WithClientId($"{_root.Replace('/', '-')}-{Environment.MachineName}").WithTimeout(Patience)
            .WithWillTopic(Availability).WithWillPayload("offline").WithWillRetain()
            .WithWillQualityOfServiceLevel(AtLeastOnce);
        if (_broker.User is not null) options.WithCredentials(_broker.User, _broker.Password);
        if (_broker.UsesTls)
        {
            options.WithTlsOptions(tls =>
            {
                tls.UseTls().WithTargetHost(_broker.Address.Host).WithRevocationMode(X509RevocationMode.NoCheck);
                if (_broker.Authorities is { } authorities) tls.WithTrustChain(authorities);
            });
        }
        using CancellationTokenSource limit = Limit();
        MqttClientConnectResultCode result = (await client.ConnectAsync(options.Build(), limit.Token)).ResultCode;
        if (result != MqttClientConnectResultCode.Success)
        {
            throw new MqttCommunicationException($"the broker refuses the login ({result})");
        }
        var granted = await client.SubscribeAsync($"{_root}/+/down", AtLeastOnce, limit.Token);
        if (granted.Items.Any(item => item.ResultCode > MqttClientSubscribeResultCode.GrantedQoS2))
        {
            _hub.Journal.Say($"the broker does not let this login read {_root}/+/down, so no command will come");
        }
        await SendAsync(client, Availability, "online"u8.ToArray(), retain: true, limit.Token);
        IsConnected = true;
        string news = $"publishing to {_broker.Address} under {_root}/";
        if (!_hub.Journal.Recover(nameof(Publisher), news)) _hub.Journal.Say(news);
    }

    private async Task ServeAsync(IMqttClient client)
    {
        // A broker that has restarted may have forgotten what was retained.
        for (bool isFirst = true; client.IsConnected; isFirst = false)
        {
            bool isLast = _isFinishing;
            using CancellationTokenSource limit = Limit();
            var readings = _hub.Store.Unpublished(Window);
            await Task.WhenAll(readings.Select(row =>
                PublishAsync(client, row.Reading.Source, "up", row.Reading, limit.Token)));
            if (readings.Count > 0) _hub.Store.MarkPublished(readings[^1].Id);
            await PublishStatusAsync(client, isFirst, limit.Token);
            if (readings.Count == Window) continue;
            if (isLast)
            {
                await SendAsync(client, Availability, "offline"u8.ToArray(), retain: true, limit.Token);
                await client.DisconnectAsync(cancellationToken: limit.Token);
                return;
            }
            await NapAsync();
        }
        throw new MqttClientNotConnectedException();
    }

    private async Task PublishStatusAsync(IMqttClient client, bool all, CancellationToken limit)
    {
        await Task.WhenAll(_hub.State.TakeChanged(all).Select(node =>
            PublishAsync(client, node.Address, "status", node, limit)));
        foreach (SourceCommand command in _hub.Commands.Unpublished())
        {
            NodeStatus node = _hub.State.Update(command.Source, node => node with { Command = command.Answer });
            await PublishAsync(client, node.Address, "status", node, limit);
            _hub.Commands.MarkPublished(command);
        }
    }

    private async Task NapAsync()
    {
        using var nap = new CancellationTokenSource(Nap);
        await ((Task)_work.Reader.ReadAsync(nap.Token).AsTask()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _stop.Token.ThrowIfCancellationRequested();
    }

    private CancellationTokenSource Limit()
    {
        var limit = CancellationTokenSource.CreateLinkedTokenSource(_stop.Token);
        limit.CancelAfter(Patience);
        return limit;
    }

    private Task<MqttClientPublishResult> PublishAsync<T>(
        IMqttClient client, int address, string leaf, T value, CancellationToken limit) => SendAsync(
            client, $"{_root}/{CellNames.IdOf(address)}/{leaf}",
            JsonSerializer.SerializeToUtf8Bytes(value, JsonFile.Options), retain: value is NodeStatus, limit);

    private static Task<MqttClientPublishResult> SendAsync(
        IMqttClient client, string topic, byte[] payload, bool retain, CancellationToken limit) =>
        client.PublishBinaryAsync(topic, payload, AtLeastOnce, retain, limit);

    private Task TakeCommand(MqttApplicationMessageReceivedEventArgs received)
    {
        MqttApplicationMessage message = received.ApplicationMessage;
        string topic = message.Topic;
        if (!int.TryParse(DownTopic().Match(topic).Groups[1].Value, out int source) || !CellNames.IsNode(source))
        {
            _hub.Journal.Tally("commands to no source", $"ignored a command on {topic}: that is not a source");
        }
        else if (message.Retain)
        {
            _hub.Journal.Tally("retained commands", $"ignored the retained command on {topic}, which may be old");
        }
        else if (message.Payload.Length > 0)
        {
            _hub.Commands.Submit(source, message.Payload.ToArray());
            _work.Writer.TryWrite(true);
        }
        return Task.CompletedTask;
    }
}
