using System.Net;
using System.Net.Sockets;
using Wpccn.Board;
using Wpccn.StandIns;

namespace Wpccn.Emulator;

/// <summary>An emulated AP's real socket to a gateway.</summary>
/// <remarks>
/// While the gateway answers, the cell's time stands still until it has. So a round trip takes none of that time at
/// any speed, and the run stays repeatable.
/// </remarks>
internal sealed class GatewayLink : IBackhaulPort, INetwork, IDisposable
{
    // A busy host can stall a gateway for seconds, in which a fast run would rest through its whole span.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(6);

    private readonly Socket _socket;
    private readonly byte[] _received = new byte[BackhaulDatagram.MaxLength];

    public GatewayLink(IPEndPoint gateway)
    {
        _socket = new Socket(gateway.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
        _socket.Connect(gateway);
    }

    /// <summary>Whether the gateway answered the latest datagram.</summary>
    public bool IsAnswered { get; private set; } = true;

    /// <summary>
    /// Gives an image's settings a backhaul. Whatever it sends then goes to this link's gateway alone.
    /// </summary>
    public static BoardSettings WithBackhaul(BoardSettings settings)
    {
        if (settings.GatewayPort != 0) return settings;
        settings.GatewaySsid = "emulator"u8.ToArray();
        (settings.GatewayAddress, settings.GatewayPort) = (IPAddress.Loopback.GetAddressBytes(), 1);
        return settings;
    }

    public void Send(byte[] buffer, int length)
    {
        try
        {
            _socket.Send(buffer, length, SocketFlags.None);
            if (IsAnswered) IsAnswered = _socket.Poll(Patience, SelectMode.SelectRead);
        }
        catch (SocketException)
        {
            // No gateway listens yet. The AP repeats itself.
            IsAnswered = false;
        }
    }

    public int Receive(byte[] buffer)
    {
        try
        {
            if (!_socket.Poll(0, SelectMode.SelectRead)) return -1;
            int length = _socket.Receive(buffer);
            IsAnswered = true;
            return length;
        }
        catch (SocketException)
        {
            return -1;
        }
    }

    public void Dispose() => _socket.Dispose();

    bool INetwork.Admits(string ssid, string password) => true;

    void INetwork.Send(byte[] address, int port, byte[] datagram) => Send(datagram, datagram.Length);

    byte[]? INetwork.Receive() => Receive(_received) is >= 0 and int length ? _received[..length] : null;
}
