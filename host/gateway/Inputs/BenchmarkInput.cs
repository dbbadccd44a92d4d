using System.Diagnostics;
using System.Net;
using Wpccn.Board;
using Wpccn.Emulator;

namespace Wpccn.Gateway;

/// <summary>
/// Measures a gateway: the AP's own backhaul code sends it full datagrams over the loopback address, first of some
/// readings and then of ten times as many.
/// </summary>
internal sealed class BenchmarkInput(int readings, bool publishes) : IInput
{
    private const int Sources = 16;
    private const int PayloadBytes = 12;

    private static readonly byte[] Key = "benchmark's key."u8.ToArray();

    private readonly BackhaulInput _input = new(new IPEndPoint(IPAddress.Loopback, 0), Key);
    private readonly Entries _outbox = new(BackhaulDatagram.MaxEntryBytes);
    private readonly byte[] _payload = new byte[PayloadBytes];
    private readonly Random _random = new(1);
    private int _made;

    public bool Run(Hub hub, CancellationToken stop)
    {
        using var over = CancellationTokenSource.CreateLinkedTokenSource(stop);
        Task ap = Task.Factory.StartNew(() => Measure(hub, stop), TaskCreationOptions.LongRunning);
        Task ended = ap.ContinueWith(_ => over.Cancel(), TaskScheduler.Default);
        _input.Run(hub, over.Token);
        ended.Wait(CancellationToken.None);
        ap.GetAwaiter().GetResult();
        return hub.Stored == _made;
    }

    public void Dispose() => _input.Dispose();

    private void Measure(Hub hub, CancellationToken stop)
    {
        using var link = new GatewayLink(_input.Address);
        var backhaul = new Backhaul(link, Key, boot: 1);
        var (rate, heap, process) = Time(readings);
        var (laterRate, laterHeap, laterProcess) = Time(10 * readings);
        hub.Journal.Say($"ten times the readings: {laterRate / rate:F2} times the rate, {laterHeap / heap:F2} times "
            + $"the live heap, {laterProcess / process:F2} times the process");

        (double Rate, double HeapMb, double ProcessMb) Time(int count)
        {
            var clock = Stopwatch.StartNew();
            for (int end = _made + count; _made < end;)
            {
                Fill(end);
                backhaul.Open(_outbox, _made, clock.Elapsed.Ticks / 10);
                Await(() => backhaul.Poll(_outbox, _made, clock.Elapsed.Ticks / 10), stop);
            }
            if (publishes) Await(() => hub.Store.Backlog == 0, stop);
            double perS = count / clock.Elapsed.TotalSeconds;
            double processMb = Environment.WorkingSet / 1e6;
            double heapMb = GC.GetTotalMemory(forceFullCollection: true) / 1e6;
            hub.Journal.Say($"{count:N0} readings stored{(publishes ? " and published" : "")} at {perS:N0} a second; "
                + $"live heap {heapMb:F2} MB, process {processMb:F0} MB");
            return (perS, heapMb, processMb);
        }
    }

    private static void Await(Func<bool> condition, CancellationToken stop)
    {
        for (stop.ThrowIfCancellationRequested(); !condition(); stop.ThrowIfCancellationRequested()) Thread.Sleep(1);
    }

    private void Fill(int end)
    {
        for (; _made < end && _outbox.TryBegin(EntryKind.Reading, 4, PayloadBytes); _made++)
        {
            _random.NextBytes(_payload);
            _outbox.Put(1 + _made % Sources, 1);
            _outbox.Put((ushort)(_made / Sources), 8 * PayloadBytes);
            _outbox.Put(_payload, 0, PayloadBytes);
        }
    }
}
