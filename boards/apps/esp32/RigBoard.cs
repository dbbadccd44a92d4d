using System.Threading;
using Wpccn.Board;
using Wpccn.Firmware;
using Wpccn.Link;

namespace Wpccn.Esp32;

/// <summary>A bare ESP32 as an AP, with the rig at the far end of its Wi-Fi in place of a radio.</summary>
internal sealed class RigBoard : Esp32Board
{
    private const int LongestWaitUs = 1_000_000;

    private UdpPort? _port;

    private RigBoard() : base(symbolsPerBlock: 64)
    {
    }

    public static void Main() => new RigBoard().RunForever();

    public override IStation? StartStation(BoardSettings settings, int boot, PowerGate gate, StatusLog status)
    {
        if (settings.Radio != RadioKind.Rig) return null;
        Wifi.Join(settings.WifiSsid, settings.WifiPassword);
        _port = new UdpPort();
        _port.Connect(settings);
        WriteLine("on Wi-Fi; calling the rig");
        return new RigLink(settings, boot, this, _port, gate, status);
    }

    public override void StopStation()
    {
        UdpPort? port = _port;
        _port = null;
        port?.Dispose();
    }

    public override void WaitUntil(long deadlineUs)
    {
        long waitUs = deadlineUs - NowUs;
        if (waitUs <= 0) return;
        if (waitUs > LongestWaitUs) waitUs = LongestWaitUs;
        if (_port != null) _port.Wait((int)waitUs);
        else Thread.Sleep((int)waitUs / 1_000);
    }
}
