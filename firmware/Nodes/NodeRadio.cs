using Wpccn.Hal;

namespace Wpccn.Firmware;

/// <summary>A node's radio, with the state that the node has put it in. A refusal is counted and passed over.</summary>
internal sealed class NodeRadio
{
    public bool IsAsleep = true;

    private readonly IRadio _radio;
    private readonly EventLog _events;

    // The rate at which it listens, or -1.
    private int _rateBps = -1;

    public NodeRadio(IRadio radio, EventLog events)
    {
        _radio = radio;
        _events = events;
    }

    public void Standby()
    {
        IsAsleep = false;
        _rateBps = -1;
        Check(_radio.Standby());
    }

    public void Listen(int rateBps)
    {
        _rateBps = rateBps;
        Check(_radio.Listen(rateBps));
    }

    public bool ListensAt(int rateBps) => _rateBps == rateBps;

    public bool TryReceive(RadioFrame frame) => _rateBps >= 0 && _radio.TryReceive(frame);

    public void Transmit(RadioFrame frame) => Check(_radio.Transmit(frame));

    public void Sleep()
    {
        if (!IsAsleep) _radio.Sleep();
        IsAsleep = true;
        _rateBps = -1;
    }

    private void Check(RadioStatus status)
    {
        if (status != RadioStatus.Ok) _events.Record(BlockEvent.RadioRefused, (int)status);
    }
}
