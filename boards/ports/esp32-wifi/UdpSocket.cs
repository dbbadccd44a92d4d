using System.Net;
using System.Net.Sockets;
using Wpccn.Board;

namespace Wpccn.Esp32;

/// <summary>A socket to one peer. The rig's loopback board compiles this same file against .NET.</summary>
public sealed class UdpSocket : IBackhaulPort, System.IDisposable
{
    private const int NapMs = 10;

    private readonly Socket _socket = new(AddressFamily.InterNetwork, SocketType.Dgram, ProtocolType.Udp);

    /// <summary>From here on the network stack drops datagrams from anyone but this IPv4 address and port.</summary>
    public void Connect(byte[] address, int port) => _socket.Connect(new IPEndPoint(new IPAddress(address), port));

    /// <inheritdoc/>
    public void Send(byte[] buffer, int length)
    {
        try
        {
            _socket.Send(buffer, length, SocketFlags.None);
        }
        catch (SocketException)
        {
            // The network is down, or nobody listens yet. The sender repeats itself.
        }
    }

    /// <inheritdoc/>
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

    /// <summary>Returns when a datagram waits, or after that long at most.</summary>
    public void Wait(int timeoutUs)
    {
        try
        {
            _socket.Poll(timeoutUs, SelectMode.SelectRead);
        }
        catch (SocketException)
        {
            // It throws at once, and may do so until the network is back, so the caller's loop must not spin.
            System.Threading.Thread.Sleep(timeoutUs < 1_000 * NapMs ? 0 : NapMs);
        }
    }

    /// <summary>Closes the socket.</summary>
    public void Dispose() => _socket.Close();
}
