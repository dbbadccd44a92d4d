using System.Collections.Concurrent;
using Wpccn.Board;

namespace Wpccn.Gateway;

/// <summary>
/// A console's bytes, wherever they come from. A thread of its own reads them, since a read may never return.
/// </summary>
internal abstract class ConsoleInput : IInput
{
    /// <summary>The most that one read takes.</summary>
    protected const int ChunkBytes = 32_768;

    // The AP has acknowledged what it prints, so while the disk is full this many readings wait in memory.
    private const int MostHeld = 200_000;
    private const int RetryMs = 500;

    private readonly Queue<(List<Entry> Entries, string Time)> _held = new();
    private int _heldCount;

    /// <summary>The file's name, if it can be read again; null if what is not taken now is lost.</summary>
    protected abstract string? RereadablePath { get; }

    public bool Run(Hub hub, CancellationToken stop)
    {
        var reader = new ConsoleReader(hub.Journal);
        var chunks = new BlockingCollection<byte[]>(boundedCapacity: RereadablePath is null ? 1_024 : 4);
        using var over = CancellationTokenSource.CreateLinkedTokenSource(stop);
        CancellationToken token = over.Token;
        Task reading = Task.Factory.StartNew(
            () => Pump(hub.Journal, chunks, token), token, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        try
        {
            while (!chunks.IsCompleted && !stop.IsCancellationRequested)
            {
                Hold(hub, reader, chunks, stop);
                if (TryStore(hub)) continue;
                if (RereadablePath is not null) break;
                Shed(hub);
            }
        }
        finally
        {
            over.Cancel();
        }
        // What a port has given by now cannot be read again.
        while (RereadablePath is null && chunks.Count > 0) Hold(hub, reader, chunks, CancellationToken.None);
        if (!TryStore(hub)) return GiveUp(hub);
        if (stop.IsCancellationRequested) return RereadablePath is null;
        reading.GetAwaiter().GetResult();
        if (!reader.HasHeardAp) hub.Journal.Say($"the console held no good {ConsoleLine.Prefix} line; is it an AP's?");
        return reader.HasHeardAp;
    }

    public abstract void Dispose();

    /// <summary>Hands on the bytes as they come, until they end.</summary>
    protected abstract void Read(Journal journal, Action<byte[]> take, CancellationToken stop);

    private void Pump(Journal journal, BlockingCollection<byte[]> chunks, CancellationToken stop)
    {
        try
        {
            Read(journal, chunk => chunks.Add(chunk, stop), stop);
            chunks.Add([(byte)'\n'], stop);
        }
        finally
        {
            chunks.CompleteAdding();
        }
    }

    // A port gives a few bytes at a time, so all that has come meanwhile goes into one transaction.
    private void Hold(Hub hub, ConsoleReader reader, BlockingCollection<byte[]> chunks, CancellationToken stop)
    {
        List<Entry> entries = [];
        try
        {
            for (int bytes = 0; bytes < ChunkBytes
                && chunks.TryTake(out byte[]? chunk, bytes == 0 ? RetryMs : 0, stop); bytes += chunk.Length)
            {
                entries.AddRange(reader.Read(chunk));
            }
        }
        catch (OperationCanceledException)
        {
            // What has been read is still stored.
        }
        if (_held.Count > 0) entries.RemoveAll(entry => entry.Kind != EntryKind.Reading);
        if (entries.Count > 0) _held.Enqueue((entries, hub.Now));
        _heldCount += entries.Count;
    }

    private bool TryStore(Hub hub)
    {
        while (_held.TryPeek(out var next) && hub.TryTake(next.Entries, next.Time))
        {
            _heldCount -= _held.Dequeue().Entries.Count;
        }
        return _held.Count == 0;
    }

    private void Shed(Hub hub)
    {
        while (_heldCount > MostHeld) PrintOldest(hub);
    }

    private bool GiveUp(Hub hub)
    {
        if (RereadablePath is { } path) hub.Journal.Say($"stopped; read {path} again once the database can be written");
        else while (_held.Count > 0) PrintOldest(hub);
        return false;
    }

    private void PrintOldest(Hub hub)
    {
        var (entries, time) = _held.Dequeue();
        _heldCount -= entries.Count;
        foreach (Entry entry in entries.Where(entry => entry is { Kind: EntryKind.Reading, IsWellFormed: true }))
        {
            hub.Journal.Tally("readings not stored", "a reading could not be stored, and is only on standard output");
            hub.Print([hub.ReadingOf(entry, time)]);
        }
    }
}
