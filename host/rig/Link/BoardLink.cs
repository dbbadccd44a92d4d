using System.Net;
using Wpccn.Board;
using Wpccn.Firmware;
using Wpccn.Hal;
using Wpccn.Link;

namespace Wpccn.Rig;

/// <summary>The rig's end of the link: one request at a time, repeated until it is answered or time is up.</summary>
internal sealed class BoardLink(IWire wire, TimeSpan timeout, CancellationToken interrupt)
{
    // A board greets twice a second while it obeys nothing, and one stray datagram must not pass for a refusal.
    private const int RefusalsToBelieve = 4;

    private static readonly TimeSpan FirstRetry = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan LongestRetry = TimeSpan.FromMilliseconds(400);

    private readonly Datagram _request = new();

    // One byte over, so that an oversized datagram cannot be cut down to a good one.
    private readonly Datagram _incoming = new(Datagram.MaxBytes + 1);
    private Greeting? _board;
    private int _sequence;
    private (int Count, int Skipped)? _refusals;

    public LinkCounts Counts { get; } = new();

    /// <summary>The board that greeted the rig first. The first call waits for one.</summary>
    public Greeting Board => _board ??= AwaitGreeting();

    public Reply Start(long nowUs, int boot, AirSettings air, AccessPointSettings settings)
    {
        Codec body = Begin(Message.Start, nowUs, []);
        body.Word(boot);
        SettingsFields.Cell(body, air, settings);
        string? fault = body.FaultAt >= 0 ? "a value is out of range" : SettingsRules.CheckCell(air, settings);
        if (!SettingsFields.IsVersion1(air, settings)) _refusals = (0, -1);
        return fault is null ? Exchange() : throw new RigException($"no board can take this scenario: {fault}");
    }

    public Reply Step(long nowUs, IReadOnlyList<RadioFrame> arrived)
    {
        Begin(Message.Step, nowUs, arrived);
        return Exchange();
    }

    private Codec Begin(Message kind, long nowUs, IReadOnlyList<RadioFrame> arrived)
    {
        int boot = Board.Boot;
        _refusals = null;
        _request.StartWriting(kind, boot, _sequence + 1);
        _request.Body.Number(nowUs, 8);
        _request.Body.Number(arrived.Count, 1);
        foreach (RadioFrame frame in arrived) _request.ReceivedFrame(frame);
        return _request.Body;
    }

    private Greeting AwaitGreeting()
    {
        for (TimeSpan end = wire.Now + timeout; wire.Now < end;)
        {
            if (Receive(wire.Now + FirstRetry) is not { } from) continue;
            if (_incoming.Kind != Message.Hello) Counts.Stale++;
            else if (Greeting.Read(_incoming, from) is not { } greeting) Counts.Malformed++;
            else
            {
                _sequence = greeting.Sequence;
                return greeting;
            }
        }
        string hint = IPAddress.IsLoopback(wire.LocalAddress.Address)
            ? "a board on Wi-Fi needs --listen with this machine's address"
            : "check the board's console, its rig.address and this machine's firewall";
        throw new BoardLostException($"no board called {wire.LocalAddress} within {timeout.TotalSeconds} s; {hint}");
    }

    private Reply Exchange()
    {
        TimeSpan end = wire.Now + timeout;
        for (TimeSpan pause = FirstRetry; wire.Now < end; pause = Min(2 * pause, LongestRetry))
        {
            if (pause != FirstRetry) Counts.Resent++;
            wire.Send(_request.Body.Bytes.AsSpan(0, _request.Body.Position), Board.Address);
            TimeSpan retry = Min(wire.Now + pause, end);
            while (Receive(retry) is { } from)
            {
                if (Sort(from) is not { } reply) continue;
                _sequence++;
                Counts.Steps++;
                Counts.SkippedByBoard = reply.Skipped - Board.Skipped;
                return reply;
            }
        }
        throw new BoardLostException($"the board did not answer within {timeout.TotalSeconds} s");
    }

    /// <summary>Gives the datagram just received if it is the awaited reply, and otherwise counts it.</summary>
    private Reply? Sort(IPEndPoint from)
    {
        // A board that has restarted calls from another port.
        if (!from.Address.Equals(Board.Address.Address)) Counts.Foreign++;
        else if (_incoming.Kind == Message.Hello) CheckForRestart(from);
        else if (from.Port != Board.Address.Port) Counts.Foreign++;
        else if (_incoming.Kind != Message.Reply) Counts.Malformed++;
        else if (_incoming.Boot != Board.Boot || _incoming.Sequence != _request.Sequence) Counts.Stale++;
        else if (Reply.Read(_incoming) is { } reply) return reply;
        else Counts.Malformed++;
        return null;
    }

    private void CheckForRestart(IPEndPoint from)
    {
        if (Greeting.Read(_incoming, from) is not { } greeting) Counts.Malformed++;
        else if (greeting.Boot < Board.Boot) Counts.Stale++;
        else if (greeting.Boot > Board.Boot)
        {
            throw new BoardLostException(
                $"the board restarted (boot {Board.Boot}, now {greeting.Boot}); its console shows why");
        }
        else CheckForRefusal(greeting);
    }

    // A board does not answer a Start that it cannot read, but its greetings count each one as skipped.
    private void CheckForRefusal(Greeting greeting)
    {
        if (_refusals is not var (count, skipped) || greeting.Sequence != _sequence) return;
        if (greeting.Skipped > skipped) _refusals = (++count, greeting.Skipped);
        if (count < RefusalsToBelieve) return;
        throw new RigException("the scenario uses a setting that the board's firmware lacks; update the board");
    }

    /// <summary>
    /// Takes the next datagram with a good header and gives its sender, or null once the time has come.
    /// </summary>
    private IPEndPoint? Receive(TimeSpan until)
    {
        for (TimeSpan left; (left = until - wire.Now) > TimeSpan.Zero;)
        {
            interrupt.ThrowIfCancellationRequested();
            if (wire.Receive(_incoming.Body.Bytes, left) is not var (length, from)) return null;
            if (_incoming.StartReading(length)) return from;
            Counts.Malformed++;
        }
        return null;
    }

    private static TimeSpan Min(TimeSpan a, TimeSpan b) => a < b ? a : b;
}
