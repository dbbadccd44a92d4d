using Wpccn.Emulator;
using Wpccn.Firmware;
using Wpccn.Hal;
using Wpccn.Medium;

namespace Wpccn.Rig;

/// <summary>
/// The same AP firmware on this machine. It hears the frames that the board took, and sends into the void.
/// </summary>
internal sealed class HostTwin : IClock, IRadio, IPulseKindTransmitter, IApplication
{
    private readonly AccessPoint _accessPoint;
    private Queue<(RadioFrame Frame, int SentBefore)> _frames = [];
    private bool _listens;
    private bool _blockEnded;

    public HostTwin(CellSetup setup, int boot) =>
        _accessPoint = new AccessPoint(setup.Air, setup.Ap, boot, this, this, this, this);

    public long NowUs { get; private set; }

    /// <summary>The latest block's schedule.</summary>
    public BlockPlan Plan => _accessPoint.Plan;

    /// <summary>What else it did in that block.</summary>
    public Conduct Conduct { get; private set; } = new();

    /// <summary>Runs the block that the board has just run.</summary>
    public void Follow(Conduct board)
    {
        (_frames, Conduct) = (new(board.Heard), new());
        for (_blockEnded = false; !_blockEnded;) NowUs = Math.Max(NowUs, _accessPoint.RunStep());
    }

    // The two schedules may differ a little, so frames keep their order among those sent, and not their times.
    public bool TryReceive(RadioFrame frame)
    {
        if (!_listens || !_frames.TryPeek(out var next) || next.SentBefore > Conduct.Sent) return false;
        Port.Copy(_frames.Dequeue().Frame, frame);
        return true;
    }

    public RadioStatus Transmit(RadioFrame frame)
    {
        Conduct.Sent++;
        _listens = false;
        return RadioStatus.Ok;
    }

    public RadioStatus Listen(int rateBps)
    {
        _listens = true;
        return RadioStatus.Ok;
    }

    public bool Pulse(long startUs, int durationUs, PulseKind kind)
    {
        Conduct.Pulses.Add((durationUs, kind));
        return true;
    }

    public bool Pulse(long startUs, int durationUs) => Pulse(startUs, durationUs, PulseKind.Harvest);

    public void Deliver(int source, int stream, int sequence, byte[] buffer, int offset, int bits) =>
        Conduct.Delivered.Add((source, sequence));

    public void BlockEnded(int block) => _blockEnded = true;

    public RadioStatus Standby() => RadioStatus.Ok;

    public void Sleep() => _listens = false;

    public void Cancel()
    {
    }
}
