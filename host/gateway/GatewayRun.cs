namespace Wpccn.Gateway;

/// <summary>Opens a gateway's input and outputs, runs it, and winds it up.</summary>
internal static class GatewayRun
{
    // How long the broker may make no progress, at the end of a file and after Ctrl-C.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan Haste = TimeSpan.FromSeconds(1);

    /// <summary>
    /// Runs until the input ends or <paramref name="interrupt"/> is set. False if work was left undone.
    /// </summary>
    public static bool Run(GatewayOptions options, TextWriter output, TextWriter error, CancellationToken interrupt)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(interrupt);
        using IInput input = options.Listen is { } address ? new BackhaulInput(address, options.Key)
            : options.SerialPort is { } port ? new SerialInput(port, options.Baud)
            : options.BenchmarkReadings is { } count ? new BenchmarkInput(count, publishes: options.Mqtt is not null)
            : new FileInput(options.ConsolePath!);
        using LivePage? page = options.Http is null ? null : new LivePage(options.Http);
        using var hub = new Hub(options, options.BenchmarkReadings is null ? output : TextWriter.Null, error);
        using Publisher? publisher = options.Mqtt is null ? null : new Publisher(hub, options.Mqtt, stop.Cancel);
        page?.Serve(hub, publisher);

        bool isComplete = input.Run(hub, stop.Token);
        if (page is not null && isComplete && !stop.IsCancellationRequested)
        {
            hub.Journal.Say("the console has ended; the page stays until Ctrl-C");
            stop.Token.WaitHandle.WaitOne();
        }
        bool wasStopped = stop.IsCancellationRequested;
        publisher?.Finish(wasStopped ? Haste : Patience, wasStopped ? default : stop.Token);
        hub.Journal.Say(string.Join("; ", hub.Journal.Counts.Select(count => $"{count.Key}: {count.Value}")
            .Prepend($"new readings: {hub.Stored}")));
        if (publisher is null || hub.Store.Backlog == 0) return isComplete;
        hub.Journal.Say($"readings not published: {hub.Store.Backlog}"
            + (options.DatabasePath is { } path ? $"; they wait in {path} for the next start" : ""));
        return false;
    }
}
