using Wpccn.Hal;
using Wpccn.Medium;

namespace Wpccn.Tests.Emulator;

/// <summary>A station's radio, which may refuse to send, and change or lose those that arrive.</summary>
internal sealed class TamperedRadio(Port port) : IRadio
{
    public Func<RadioFrame, bool> Sends { get; init; } = _ => true;

    public Func<RadioFrame, bool> Receives { get; init; } = _ => true;

    public RadioStatus Standby() => port.Standby();

    public RadioStatus Transmit(RadioFrame frame) => Sends(frame) ? port.Transmit(frame) : RadioStatus.Fault;

    public RadioStatus Listen(int rateBps) => port.Listen(rateBps);

    public void Sleep() => port.Sleep();

    public bool TryReceive(RadioFrame frame)
    {
        while (port.TryReceive(frame))
        {
            if (Receives(frame)) return true;
        }
        return false;
    }
}
