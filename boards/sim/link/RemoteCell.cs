using Wpccn.Board;
using Wpccn.Firmware;
using Wpccn.Hal;

namespace Wpccn.Link;

/// <summary>
/// The HAL of an AP whose cell is on the rig: it reads from the request, and lists each call in the reply.
/// </summary>
/// <remarks>Every call succeeds here. The rig fails the run if its medium refuses one.</remarks>
internal sealed class RemoteCell : IClock, IRadio, IPulseKindTransmitter, IApplication
{
    private readonly Datagram _request;
    private readonly Datagram _reply;
    private readonly IApplication _status;
    private readonly RadioFrame _scratch = new();
    private int _frames;

    public RemoteCell(Datagram request, Datagram reply, IApplication status)
    {
        _status = status;
        _request = request;
        _reply = reply;
    }

    /// <summary>The virtual time, which stands still during a step.</summary>
    public long NowUs { get; private set; }

    /// <summary>The length of the harvest that this step asked for, or 0.</summary>
    public int HarvestUs { get; private set; }

    /// <summary>
    /// Reads the time and checks the frames after it, which stay in the request until the AP takes them.
    /// </summary>
    public void ReadStep()
    {
        Codec body = _request.Body;
        HarvestUs = 0;
        NowUs = body.Number(0, 8);
        _frames = body.Small(0, Datagram.MaxFrames);
        int first = body.Position;
        for (int i = 0; i < _frames; i++) _request.ReceivedFrame(_scratch);
        if (_request.Kind == Message.Step && body.Require(body.IsComplete)) body.Position = first;
        else body.Require(_frames == 0);
    }

    public RadioStatus Standby()
    {
        Note(HalCall.Standby);
        return RadioStatus.Ok;
    }

    public RadioStatus Transmit(RadioFrame frame)
    {
        Note(HalCall.Transmit);
        _reply.SentFrame(frame);
        return RadioStatus.Ok;
    }

    public RadioStatus Listen(int rateBps)
    {
        Note(HalCall.Listen).Word(rateBps);
        return RadioStatus.Ok;
    }

    public bool TryReceive(RadioFrame frame)
    {
        if (_frames == 0) return false;
        _frames--;
        _request.ReceivedFrame(frame);
        Note(HalCall.Receive);
        return true;
    }

    public void Sleep()
    {
        _frames = 0;
        Note(HalCall.Sleep);
    }

    public bool Pulse(long startUs, int durationUs) => Pulse(startUs, durationUs, PulseKind.Harvest);

    // The kind stays on the board, so that a released rig still understands the reply.
    public bool Pulse(long startUs, int durationUs, PulseKind kind)
    {
        Note(HalCall.Pulse).Number(startUs, 8);
        _reply.Body.Word(durationUs);
        if (kind == PulseKind.Harvest) HarvestUs = durationUs;
        return true;
    }

    public void Cancel() => Note(HalCall.Cancel);

    public void Deliver(int source, int stream, int sequence, byte[] buffer, int offset, int bits)
    {
        _status.Deliver(source, stream, sequence, buffer, offset, bits);
        Codec body = Note(HalCall.Deliver);
        body.Number(source, 1);
        body.Word(stream);
        body.Number(sequence, 2);
        body.Number(bits, 2);
        body.Copy(buffer, offset, (bits + 7) / 8);
    }

    public void BlockEnded(int block)
    {
        _status.BlockEnded(block);
        Note(HalCall.BlockEnded).Word(block);
    }

    public Codec Note(HalCall call)
    {
        _reply.Body.Number((int)call, 1);
        return _reply.Body;
    }
}
