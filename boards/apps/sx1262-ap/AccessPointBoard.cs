using Wpccn.Board;
using Wpccn.Firmware;

namespace Wpccn.Esp32;

/// <summary>An ESP32 with an SX1262, as an AP.</summary>
internal sealed class AccessPointBoard : Sx1262Board
{
    public static void Main() => new AccessPointBoard().RunForever();

    public override IStation? StartStation(BoardSettings settings, int boot, PowerGate gate, StatusLog status)
    {
        if (settings.Role != Role.AccessPoint || StartRadio(settings) is not { } radio) return null;
        return status.Watch(new AccessPoint(settings.Air, settings.AccessPoint, boot, this, radio, gate, status));
    }
}
