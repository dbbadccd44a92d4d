using System.Net;
using System.Net.Sockets;
using Wpccn.Board;

namespace Wpccn.Link;

/// <summary>A socket to the rig. The loopback board compiles this same file against .NET.</summary>
internal sealed class UdpPort : IDatagramPort, System.IDisposable
{
    private readonly Socket _socket = new(AddressFamily.InterNetwork, SocketType.Dgram, ProtocolType.Udp);

    /// <summary>From here on the network stack drops datagrams from anyone but the rig.</summary>
    public void Connect(BoardSettings settings) =>
        _socket.Connect(new IPEndPoint(new IPAddress(settings.RigAddress), settings.RigPort));

    public void Send(byte[] buffer, int length)
    {
        try
        {
            _socket.Send(buffer, length, SocketFlags.None);
        }
        catch (SocketException)
        {
            // The network is down, or no rig listens yet. Both ends repeat themselves.
        }
    }

    public int Receive(byte[] buffer)
    {
        try
        {
            return _socket.Poll(0, SelectMode.SelectRead) ? _socket.Receive(buffer) : -1;
        }
        catch (SocketException)
        {
            return -1;
        }
    }

    /// <summary>Returns when a datagram waits, or after that long.</summary>
    public void Wait(int timeoutUs) => _socket.Poll(timeoutUs, SelectMode.SelectRead);

    public void Dispose() => _socket.Close();
}
