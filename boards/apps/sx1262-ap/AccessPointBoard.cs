using Wpccn.Board;
using Wpccn.Firmware;

namespace Wpccn.Esp32;

/// <summary>An ESP32 with an SX1262, as an AP.</summary>
internal sealed class AccessPointBoard : Sx1262Board
{
    private UdpSocket? _gateway;

    public static void Main() => new AccessPointBoard().RunForever();

    public override IStation? StartStation(BoardSettings settings, int boot, PowerGate gate, StatusLog status)
    {
        if (settings.Role != Role.AccessPoint || StartRadio(settings) is not { } radio) return null;
        if (settings.GatewayPort != 0)
        {
            Wifi.Join(settings.GatewaySsid, settings.GatewayPassword);
            _gateway = new UdpSocket();
            _gateway.Connect(settings.GatewayAddress, settings.GatewayPort);
            WriteLine("on Wi-Fi; calling the gateway");
        }
        var outlet = new Outlet(settings, boot, this, this, _gateway, status);
        return status.Watch(new(settings.Air, settings.AccessPoint, boot, this, radio, gate, outlet), outlet);
    }

    public override void StopStation()
    {
        base.StopStation();
        UdpSocket? gateway = _gateway;
        _gateway = null;
        gateway?.Dispose();
    }
}
