using Wpccn.Emulator;
using Wpccn.Firmware;
using Wpccn.Hal;
using Wpccn.Link;

namespace Wpccn.Rig;

/// <summary>
/// Stands in the emulator for the AP on the board: it passes each step on, and repeats the board's calls.
/// </summary>
internal sealed class RemoteAccessPoint : IStation
{
    // Far more than the firmware ever needs. Past them a faulty board would keep the rig waiting for ever.
    private const int MaxIdleSteps = 1_000;
    private const long LongestWaitUs = 5_000_000_000;

    private readonly BoardLink _link;
    private readonly ApBoard _cell;
    private readonly List<RadioFrame> _arrived = [];
    private Conduct _conduct = new();
    private int _idleSteps;
    private Conduct? _ended;

    public RemoteAccessPoint(BoardLink link, ApBoard cell)
    {
        (_link, _cell) = (link, cell);
        Twin = new HostTwin(cell.Setup, cell.Boot);
        Repeat(link.Start(cell.Clock.NowUs, cell.Boot, cell.Setup.Air, cell.Setup.Ap));
    }

    /// <summary>It has followed the board to the end of its last block.</summary>
    public HostTwin Twin { get; }

    /// <summary>What the board did in the block that has just ended; null if none has.</summary>
    public Conduct? TakeEndedBlock()
    {
        Conduct? ended = _ended;
        _ended = null;
        return ended;
    }

    public long RunStep()
    {
        for (var frame = new RadioFrame(); _cell.Radio.TryReceive(frame); frame = new()) _arrived.Add(frame);
        long nowUs = _cell.Clock.NowUs;
        int waiting = _arrived.Count;
        Reply reply = _link.Step(nowUs, _arrived[..Math.Min(waiting, Datagram.MaxFrames)]);
        if (waiting > 0 && _conduct.Listens && !reply.Calls.Any(call => call.Kind == HalCall.Receive))
        {
            throw new RigException("the board listens, but does not take the frames that come");
        }
        Repeat(reply);

        bool tookFrames = _arrived.Count < waiting;
        if (!tookFrames && ++_idleSteps > MaxIdleSteps) throw new RigException("the board does not end its block");
        if (reply.DeadlineUs - nowUs > LongestWaitUs) throw new RigException("the board's next step is hours away");
        return tookFrames && _arrived.Count > 0 ? nowUs : reply.DeadlineUs;
    }

    private void Repeat(Reply reply)
    {
        _conduct.SolveUs = Math.Max(_conduct.SolveUs, reply.TookUs);
        foreach (Call call in reply.Calls)
        {
            if (call.Kind is HalCall.Listen or HalCall.Standby or HalCall.Transmit or HalCall.Sleep)
            {
                _conduct.Listen((call as ListenCall)?.RateBps, _cell.Clock.TrueUs);
            }
            RadioStatus status = Repeat(call);
            if (status != RadioStatus.Ok) throw new RigException($"the board's {call.Kind} was refused: {status}");
        }
    }

    private RadioStatus Repeat(Call call)
    {
        switch (call)
        {
            case { Kind: HalCall.Standby }:
                return _cell.Radio.Standby();
            case TransmitCall(var frame):
                _conduct.Sent++;
                return _cell.Radio.Transmit(frame);
            case ListenCall(var rateBps):
                return _cell.Radio.Listen(rateBps);
            case PulseCall(var startUs, var durationUs):
                _conduct.Pulses.Add((durationUs, null));
                return _cell.Power.Pulse(startUs, durationUs) ? RadioStatus.Ok : RadioStatus.TooLate;
            case { Kind: HalCall.Receive }:
                TakeFrame();
                break;
            case { Kind: HalCall.Sleep }:
                _arrived.Clear();
                _cell.Radio.Sleep();
                break;
            case { Kind: HalCall.Cancel }:
                _cell.Power.Cancel();
                break;
            case DeliverCall(var source, var stream, var sequence, var payload, var bits):
                _conduct.Delivered.Add((source, sequence));
                _cell.Application.Deliver(source, stream, sequence, payload, 0, bits);
                break;
            case BlockEndedCall(var block):
                _cell.Application.BlockEnded(block);
                EndBlock();
                break;
        }
        return RadioStatus.Ok;
    }

    private void TakeFrame()
    {
        if (_arrived.Count == 0) throw new RigException("the board took a frame that it was never given");
        _conduct.Heard.Add((_arrived[0], _conduct.Sent));
        _arrived.RemoveAt(0);
    }

    private void EndBlock()
    {
        Twin.Follow(_conduct);
        (_ended, _conduct, _idleSteps) = (_conduct, new Conduct(), 0);
    }
}
