using System.Net;
using Wpccn.Board;
using Wpccn.Gateway;

namespace Wpccn.Tests.Gateway;

/// <summary>Both ends of the backhaul, with no socket between them and on virtual time.</summary>
public sealed class BackhaulTests : IBackhaulPort, IDisposable
{
    private const int SecondUs = 1_000_000;

    private static readonly byte[] Key = [.. Enumerable.Range(1, 16).Select(value => (byte)value)];

    private readonly TempFolder _folder = new();
    private readonly StringWriter _error = new();
    private readonly Queue<byte[]> _answers = new();
    private readonly List<byte[]> _sent = [], _answered = [];
    private readonly Entries _outbox = new(8_000);
    private Func<byte[], IEnumerable<byte[]>> _network = datagram => [datagram];
    private Hub _hub = null!;
    private BackhaulEnd _gateway = null!;
    private Backhaul _ap;
    private long _nowUs;

    public BackhaulTests()
    {
        RestartGateway(Key);
        _ap = new Backhaul(this, Key, boot: 1);
    }

    private string Db => _folder.PathOf("cell.db");

    public void Dispose()
    {
        _hub.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public void EachReadingIsStoredOnceThroughLossCopiesDelaysAndRestarts()
    {
        var random = new Random(1);
        List<byte[]> delayed = [];
        _network = datagram =>
        {
            delayed.Add(datagram);
            if (random.Next(40) == 0) RestartGateway(Key);
            return [.. delayed.TakeLast(6).Where(_ => random.Next(3) == 0)];
        };

        for (int first = 0; first < 3_000; first += 150) Assert.True(Send(first, 150, attempts: 500));

        Assert.Equal(Enumerable.Range(0, 3_000), RunningGateway.Rows(Db).Select(row => row.Sequence));
    }

    [Fact]
    public void RecordedBatchesAreCountedAndNeverTakenEvenByANewGateway()
    {
        Send(0, 1);
        Send(1, 1);
        byte[][] recording = [.. _sent];
        RunningGateway.Open(Db, "DELETE FROM readings").Dispose();

        Array.ForEach(recording, ToGateway);
        Assert.Equal(2, _hub.Journal.Counts["replayed datagrams"]);
        RestartGateway(Key);
        Array.ForEach(recording, ToGateway);

        Assert.Empty(RunningGateway.Rows(Db));
        Assert.Equal(2, _hub.Journal.Counts["datagrams of an earlier session"]);
        Assert.True(Send(2, 1));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void RecordedAnswersConfirmNothing(int boot)
    {
        Send(0, 1);
        if (boot == 2) _ap = new Backhaul(this, Key, boot);
        _network = _ => [];
        _answered.Concat(_sent).ToList().ForEach(_answers.Enqueue);

        Assert.False(Send(1, 1));
    }

    [Theory]
    [InlineData(null, "give it with --cell or --key-file")]
    [InlineData(9, "does the AP have this key?")]
    public void GatewayWithAnotherKeySaysSoAndTakesNothing(int? fill, string advice)
    {
        RestartGateway(fill is null ? null : [.. Enumerable.Repeat((byte)fill, 16)]);

        Assert.False(Send(0, 1));
        Assert.Contains(advice, _error.ToString());
        Assert.Empty(_answered);
    }

    [Fact]
    public void EveryChangedOrCutDatagramIsCountedAndUnanswered()
    {
        Send(0, 0);
        _network = datagram => Enumerable.Range(0, datagram.Length).SelectMany(at =>
            new[] { datagram[..at], [.. datagram[..at], (byte)(datagram[at] ^ 1), .. datagram[(at + 1)..]] });
        int answered = _answered.Count;

        Assert.False(Send(0, 1, attempts: 0));

        Assert.Equal(answered, _answered.Count);
        Assert.Equal(2 * _sent[^1].Length, _hub.Journal.Counts.Values.Sum());
        Assert.InRange(_error.ToString().Split('\n').Length, 3, 10);
    }

    [Fact]
    public void FullDiskIsNamedOnceAndConfirmsNothingUntilThereIsRoom()
    {
        Send(0, 1);
        _hub.Database.Run("PRAGMA max_page_count = 1");

        Assert.False(Send(1, 200));
        Assert.False(_ap.IsConnected);
        int confirmed = 201 - _outbox.Length / Entries.LengthOf(4, 1);
        Assert.Equal(confirmed, RunningGateway.Rows(Db).Count);
        Assert.Single(_error.ToString().Split('\n'), line => line.Contains($"{Db}: database or disk is full"));

        _hub.Database.Run("PRAGMA max_page_count = 1000");
        Assert.True(Send(0, 0));
        Assert.Equal(Enumerable.Range(0, 201), RunningGateway.Rows(Db).Select(row => row.Sequence));
        Assert.Empty(_hub.Journal.Troubles);
    }

    [Fact]
    public void OnlyTheLoopbackAddressGoesWithoutAKey()
    {
        Assert.True(BackhaulInput.MayListen(IPAddress.Loopback, key: null));
        Assert.False(BackhaulInput.MayListen(IPAddress.Any, key: null));
        Assert.True(BackhaulInput.MayListen(IPAddress.Any, Key));
    }

    void IBackhaulPort.Send(byte[] buffer, int length)
    {
        _sent.Add(buffer[..length]);
        foreach (byte[] datagram in _network(_sent[^1])) ToGateway(datagram);
    }

    int IBackhaulPort.Receive(byte[] buffer)
    {
        if (!_answers.TryDequeue(out byte[]? answer)) return -1;
        answer.CopyTo(buffer, 0);
        return answer.Length;
    }

    private void ToGateway(byte[] datagram)
    {
        datagram.CopyTo(_gateway.Buffer, 0);
        if (_gateway.Answer(datagram.Length, "the test") is not (> 0 and int length)) return;
        _answered.Add(_gateway.Buffer[..length]);
        foreach (byte[] answer in _network(_answered[^1])) _answers.Enqueue(answer);
    }

    private void RestartGateway(byte[]? key)
    {
        _hub?.Dispose();
        _hub = new Hub(new GatewayOptions { DatabasePath = Db }, TextWriter.Null, _error);
        _gateway = new BackhaulEnd(_hub, key);
    }

    /// <summary>Whether the AP learns that these readings are stored, with a second for each attempt.</summary>
    private bool Send(int first, int count, int attempts = 10)
    {
        for (int i = first; i < first + count; i++) Printer.Add(_outbox, EntryKind.Reading, [1, 5, i, 8], (byte)i);
        if (!_ap.IsWaiting) _ap.Open(_outbox, block: 0, _nowUs);
        for (; attempts > 0; attempts--)
        {
            if (!_ap.Poll(_outbox, block: 0, _nowUs += SecondUs)) continue;
            if (_outbox.Length == 0) return true;
            _ap.Open(_outbox, block: 0, _nowUs);
        }
        return false;
    }
}
