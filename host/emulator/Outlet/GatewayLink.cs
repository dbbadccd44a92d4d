using System.Net;
using System.Net.Sockets;
using Wpccn.Board;

namespace Wpccn.Emulator;

/// <summary>An emulated AP's real socket to a gateway.</summary>
/// <remarks>
/// While the gateway answers, the cell's time stands still until it has. So a round trip takes none of that time at
/// any speed, and the run stays repeatable.
/// </remarks>
internal sealed class GatewayLink : IBackhaulPort, IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);

    private readonly Socket _socket;
    private bool _expectsAnswer = true;

    public GatewayLink(IPEndPoint gateway)
    {
        _socket = new Socket(gateway.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
        _socket.Connect(gateway);
    }

    public void Send(byte[] buffer, int length)
    {
        try
        {
            _socket.Send(buffer, length, SocketFlags.None);
            if (_expectsAnswer) _expectsAnswer = _socket.Poll(Patience, SelectMode.SelectRead);
        }
        catch (SocketException)
        {
            // No gateway listens yet. The AP repeats itself.
        }
    }

    public int Receive(byte[] buffer)
    {
        try
        {
            if (!_socket.Poll(0, SelectMode.SelectRead)) return -1;
            int length = _socket.Receive(buffer);
            _expectsAnswer = true;
            return length;
        }
        catch (SocketException)
        {
            return -1;
        }
    }

    public void Dispose() => _socket.Dispose();
}
