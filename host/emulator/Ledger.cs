using Wpccn.Firmware;
using Wpccn.Model;

namespace Wpccn.Emulator;

/// <summary>
/// The applications at both ends: it offers payloads, checks what arrives, and accounts for every bit.
/// </summary>
internal sealed class Ledger(int sources)
{
    public const string QueueFull = "queue full";
    public const string NodeOff = "node off";
    public const string NodeRestarted = "node restarted";
    public const string CapacitorEmpty = "capacitor empty";

    private readonly Account?[] _open = new Account?[sources];

    // A relay may still deliver for a source that has just died, so its account closes when the block ends.
    private readonly List<(Account Account, string Reason)> _closing = [];
    private readonly byte[] _payload = new byte[RecordBuffer.MaxPayloadBytes];

    /// <summary>This block's bits.</summary>
    public BlockBooks Books { get; private set; } = new(sources);

    /// <summary>
    /// Payloads, in the whole run, that came altered, out of order, or twice with no restart of the AP.
    /// </summary>
    public long Violations { get; private set; }

    /// <summary>Payloads, in the whole run, that an AP delivered again after its restart.</summary>
    public long Repeats { get; private set; }

    public void BeginBlock() => Books = new BlockBooks(sources);

    /// <summary>Whether a source holds what the AP lacks, or is off and so can hold nothing.</summary>
    public bool NeedsSlot(int source) => _open[source] is not { Undelivered.Count: 0 };

    public void Open(int source, SourceHandle node) => _open[source] = new Account(source, node);

    public void Close(int source, string reason)
    {
        if (_open[source] is { } account) _closing.Add((account, reason));
        _open[source] = null;
    }

    /// <summary>A new AP knows nothing of what the old one delivered and had yet to acknowledge.</summary>
    public void ApRestarted()
    {
        foreach (Account account in _open.OfType<Account>()) account.MayRepeat = account.Unacknowledged.Count;
    }

    /// <summary>Hands a source one reading, as one payload or several.</summary>
    public void Offer(int source, int bits, long nowUs)
    {
        Books.OfferedBits[source] += bits;
        bool isWhole = true;
        for (int left = bits; left > 0; left -= CellSetup.PayloadBits)
        {
            int size = Math.Min(left, CellSetup.PayloadBits);
            Account? account = _open[source];
            if (account is not null && account.Node.TrySend(Content(account, account.Node.NextSequence), size))
            {
                account.Undelivered.Enqueue((size, isWhole && size == left ? nowUs : null));
                continue;
            }
            Books.Drop(source, account is null ? NodeOff : QueueFull, size);
            isWhole = false;
        }
    }

    public void Deliver(int source, int stream, int sequence, ReadOnlySpan<byte> bytes, int bits, long nowUs)
    {
        Account? account = _open.ElementAtOrDefault(source) is { } open && open.Node.Stream == stream
            ? open
            : _closing.Select(entry => entry.Account).FirstOrDefault(
                old => old.Source == source && old.Node.Stream == stream);
        int length = (bits + 7) / 8;
        if (account is null || length > _payload.Length
            || !bytes.StartsWith(Content(account, sequence).AsSpan(0, length)))
        {
            Violations++;
        }
        else if (sequence == account.Expected && account.Undelivered.TryPeek(out var next) && next.Bits == bits)
        {
            account.Unacknowledged.Enqueue(account.Undelivered.Dequeue().Bits);
            account.Expected = (sequence + 1) & 0xFFFF;
            account.MayRepeat = 0;
            Books.DeliveredBits[source] += bits;
            if (next.TakenUs is { } takenUs) (Books.LatenciesS[source] ??= []).Add((nowUs - takenUs) / 1e6);
        }
        else if (((account.Expected - sequence) & 0xFFFF) is > 0 and int back && back <= account.MayRepeat)
        {
            account.MayRepeat = back - 1;
            Repeats++;
        }
        else
        {
            Violations++;
        }
    }

    /// <summary>
    /// Closes the block, and gives the bits that the sources themselves say they hold and the AP lacks.
    /// </summary>
    public long EndBlock()
    {
        foreach (var (account, reason) in _closing)
        {
            Books.Drop(account.Source, reason, account.Undelivered.Sum(payload => payload.Bits));
        }
        _closing.Clear();
        long queuedBits = 0;
        foreach (Account account in _open.OfType<Account>())
        {
            int acknowledged = account.Unacknowledged.Count + account.Undelivered.Count - account.Node.QueuedPayloads;
            while (acknowledged-- > 0) account.Unacknowledged.TryDequeue(out _);
            queuedBits += account.Node.QueuedBits - account.Unacknowledged.Sum();
        }
        return queuedBits;
    }

    /// <summary>A payload's bytes follow from its name, so checking one needs no copy of it.</summary>
    private byte[] Content(Account account, int sequence)
    {
        var random = new SeededRandom(account.Node.Stream, (account.Source << 16) + sequence);
        for (int at = 0; at < _payload.Length; at += sizeof(ulong))
        {
            System.Buffers.Binary.BinaryPrimitives.WriteUInt64LittleEndian(_payload.AsSpan(at), random.NextUInt64());
        }
        return _payload;
    }

    /// <summary>One run of one source. The queues hold payloads' sizes.</summary>
    private sealed class Account(int source, SourceHandle node)
    {
        public int Source => source;

        public SourceHandle Node => node;

        /// <summary>The last payload of a whole reading also has the time at which that was taken.</summary>
        public Queue<(int Bits, long? TakenUs)> Undelivered { get; } = new();

        public Queue<int> Unacknowledged { get; } = new();

        public int Expected { get; set; } = node.NextSequence;

        public int MayRepeat { get; set; }
    }
}
