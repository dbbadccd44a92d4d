namespace Wpccn.Board;

/// <summary>The AP's end of the backhaul: it repeats one batch of entries until the gateway has stored it.</summary>
internal sealed class Backhaul
{
    // Longer than a round trip with Wi-Fi's modem asleep.
    private const int ResendUs = 500_000;
    private const int AwayUs = 3_000_000;

    // A call takes this many datagrams at most, so that a flood cannot hold the loop.
    private const int DatagramsPerCall = 8;

    private readonly IBackhaulPort _port;
    private readonly BackhaulDatagram _datagram;
    private readonly int _boot;
    private long _session;
    private int _count;
    private int _batch;
    private int _batchLength;
    private long _openedUs;
    private long _sentUs;
    private bool _hasAnswered;

    public Backhaul(IBackhaulPort port, byte[]? key, int boot)
    {
        _port = port;
        _datagram = new BackhaulDatagram(key);
        _boot = boot;
    }

    /// <summary>Whether a batch awaits its answer.</summary>
    public bool IsWaiting { get; private set; }

    /// <summary>Whether that batch has waited for long.</summary>
    public bool IsAway { get; private set; }

    /// <summary>Whether the gateway has answered since boot, and is not away.</summary>
    public bool IsConnected => _hasAnswered && !IsAway;

    /// <summary>The latest answer, whose entries start at <see cref="BackhaulDatagram.HeaderLength"/>.</summary>
    public Entries Answer => _datagram.Body;

    /// <summary>Sends the front of the outbox, which may be empty, in place of any batch that still waits.</summary>
    public void Open(Entries outbox, int block, long nowUs)
    {
        IsWaiting = true;
        _batch = _count + 1;
        _batchLength = outbox.Measure(BackhaulDatagram.MaxEntryBytes);
        _openedUs = nowUs;
        Send(outbox, block, nowUs);
    }

    /// <summary>Looks for the answer. True if the batch is now stored, and so gone from the outbox.</summary>
    public bool Poll(Entries outbox, int block, long nowUs)
    {
        BackhaulDatagram answer = _datagram;
        for (int i = 0, length; i < DatagramsPerCall && (length = _port.Receive(answer.Body.Bytes)) >= 0; i++)
        {
            // No boot and batch come twice, so an answer that names both is not a recording.
            if (answer.Open(length) != DatagramFault.None || answer.Boot != _boot || answer.Batch != _batch) continue;
            if (answer.Type == DatagramType.Stored && answer.Session == _session)
            {
                outbox.RemoveFront(_batchLength);
                IsWaiting = IsAway = false;
                return _hasAnswered = true;
            }
            if (answer.Type != DatagramType.Challenge || answer.Session == _session) continue;
            _session = answer.Session;
            Send(outbox, block, nowUs);
        }
        if (nowUs - _openedUs >= AwayUs) IsAway = true;
        if (nowUs - _sentUs >= ResendUs) Send(outbox, block, nowUs);
        return false;
    }

    private void Send(Entries outbox, int block, long nowUs)
    {
        BackhaulDatagram batch = _datagram;
        batch.Boot = _boot;
        batch.Block = block;
        batch.Count = ++_count;
        batch.Batch = _batch;
        batch.Session = _session;
        batch.Begin(DatagramType.Batch);
        batch.Body.Put(outbox.Bytes, 0, _batchLength);
        _port.Send(batch.Body.Bytes, batch.Seal());
        _sentUs = nowUs;
    }
}
