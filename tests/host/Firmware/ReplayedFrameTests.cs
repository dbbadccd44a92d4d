using Wpccn.Emulator;
using Wpccn.Firmware;
using Wpccn.Hal;
using Wpccn.Medium;
using Wpccn.Model;

namespace Wpccn.Tests.Firmware;

/// <summary>
/// An AP and one source with a key. A recorder takes either's place and plays its frames with their old timing.
/// </summary>
public sealed class ReplayedFrameTests : ICellObserver, IApplication
{
    private readonly AirSettings _air = new() { Key = [.. Enumerable.Range(1, 16).Select(i => (byte)i)] };
    private readonly Cell _cell = new(sources: 1, relays: 0, new Physics());
    private readonly List<(int Port, RadioFrame Frame)> _heard = [];
    private AccessPoint _ap;
    private Source _source;
    private int _blocks;
    private int _delivered;

    public ReplayedFrameTests()
    {
        _cell.Observer = this;
        _cell.SetGain(0, 1, -40);
        _cell.SetGain(1, 0, -40);
        _cell.Ports[1].Supply.HarvestW = 2e-4;
        _ap = StartAp(boot: 1);
        _source = StartSource(entropy: 1);
    }

    [Theory]
    [InlineData(2, false)]
    [InlineData(1, true)]
    public void RestartedNodeObeysAnOldBeaconOnlyIfItsNonceRepeats(int entropy, bool obeys)
    {
        RadioFrame[] recording = Record(port: 0, blocks: 3);
        _source = StartSource(entropy);
        Assert.True(_source.TrySend(new byte[7], 50));
        Play(port: 0, recording);
        Assert.Equal(obeys, _heard.Any(heard => Sniffer.TypeOf(heard.Frame) == FrameType.Data));

        // The third block acknowledges a payload that this source never had, which ends its trust.
        Assert.Equal(obeys ? 1 : 3, _source.Events.CountOf(BlockEvent.BeaconMissed));
        Assert.Equal(obeys ? 0 : 50, _source.QueuedBits);
    }

    [Fact]
    public void NodeIgnoresEarlierBlocksOfThisBoot()
    {
        RadioFrame[] recording = Record(port: 0, blocks: 3);
        Play(port: 0, recording);
        Assert.DoesNotContain(_heard, heard => heard.Port == 1);
        Assert.Equal(recording.Length, _source.Events.CountOf(BlockEvent.StaleFrame));
    }

    [Fact]
    public void NodeIgnoresHigherBlocksOfAnEarlierBoot()
    {
        RadioFrame[] recording = Record(port: 0, blocks: 6)[4..];
        _ap = StartAp(boot: 2);
        Record(port: 0, blocks: 1);
        Play(port: 0, recording);
        Assert.DoesNotContain(_heard, heard => heard.Port == 1);
        Assert.Equal(recording.Length, _source.Events.CountOf(BlockEvent.StaleFrame));
    }

    [Fact]
    public void RestartedApIgnoresTheSameBlocksOfItsLastBoot()
    {
        RadioFrame[] recording = Record(port: 1, blocks: 1);
        _cell.Ports[1].Start(null);
        _ap = StartAp(boot: 2);
        _heard.Clear();
        while (_heard.Count == 0) _cell.Advance();
        foreach (RadioFrame frame in recording) _cell.Ports[0].Receive(frame);
        Record(port: 0, blocks: 1);
        Assert.Equal((2, 1, 0), (_ap.Events.CountOf(BlockEvent.StaleFrame), _delivered, _ap.Plan.SlotCount));
    }

    [Fact]
    public void ApThatLostItsBootCounterIsTrustedAgainAfterTwoMinutesAndAnEcho()
    {
        _ap = StartAp(boot: 9);
        Record(port: 0, blocks: 2);
        _ap = StartAp(boot: 1);
        long restartUs = _cell.NowUs;
        _delivered = 0;
        while (_delivered == 0 && _cell.NowUs < restartUs + 130_000_000) Record(port: 0, blocks: 100);
        Assert.InRange(_cell.NowUs - restartUs, 120_000_000, 125_000_000);
    }

    [Fact]
    public void NodeWithAnotherKeyOrNoneNeverSpeaks()
    {
        foreach (byte[]? key in new[] { new byte[16], null })
        {
            _source = StartSource(entropy: 1, new AirSettings { Key = key });
            Assert.Empty(Record(port: 1, blocks: 2));
            Assert.InRange(_source.Events.CountOf(BlockEvent.ForgedFrame), 3, 4);
        }
    }

    void ICellObserver.Judged(Port sender, RadioFrame frame, Verdict verdict)
    {
        var copy = new RadioFrame { Length = frame.Length, StartUs = frame.StartUs, RateBps = frame.RateBps };
        frame.Bytes.CopyTo(copy.Bytes, 0);
        _heard.Add((sender.Index, copy));
    }

    bool ICellObserver.Passes(Port receiver, RadioFrame frame) => true;

    void ICellObserver.PulseEnded()
    {
    }

    void ICellObserver.BrownedOut(Port port) => Assert.Fail("The paper's nodes do not reset.");

    void IApplication.Deliver(int source, int stream, int sequence, byte[] buffer, int offset, int bits) =>
        _delivered++;

    void IApplication.BlockEnded(int block) => _blocks++;

    private AccessPoint StartAp(int boot)
    {
        Port port = _cell.Ports[0];
        var ap = new AccessPoint(_air, new() { Sources = 1, Relays = 0 }, boot, port.Clock, port, _cell.Power, this);
        port.Start(ap);
        return ap;
    }

    private Source StartSource(int entropy, AirSettings? air = null)
    {
        Port port = _cell.Ports[1];
        var source =
            new Source(air ?? _air, new(), port.Clock, port, new SeededEntropy(new SeededRandom(entropy)), null);
        port.Start(source);
        return source;
    }

    private RadioFrame[] Record(int port, int blocks)
    {
        _heard.Clear();
        for (int end = _blocks + blocks; _blocks < end;)
        {
            _source.TrySend(new byte[7], 50);
            for (int block = _blocks; _blocks == block;) _cell.Advance();
        }
        return [.. _heard.Where(heard => heard.Port == port).Select(heard => heard.Frame)];
    }

    private void Play(int port, RadioFrame[] recording)
    {
        _heard.Clear();
        Port player = _cell.Ports[port];
        player.Start(null);
        long shiftUs = _cell.NowUs + 1_000 - recording[0].StartUs;
        foreach (RadioFrame frame in recording)
        {
            frame.StartUs += shiftUs;
            Assert.Equal(RadioStatus.Ok, player.Transmit(frame));
            int played = Played();
            while (Played() == played) _cell.Advance();
        }
        for (long endUs = _cell.NowUs + 1_000_000; _cell.NowUs < endUs;) _cell.Advance();

        int Played() => _heard.Count(heard => heard.Port == port);
    }
}
