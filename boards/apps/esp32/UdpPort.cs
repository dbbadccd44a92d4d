using Wpccn.Board;
using Wpccn.Esp32;

namespace Wpccn.Link;

/// <summary>A socket to the rig. The loopback board compiles this same file against .NET.</summary>
internal sealed class UdpPort : IDatagramPort, System.IDisposable
{
    private readonly UdpSocket _socket = new();

    public void Connect(BoardSettings settings) => _socket.Connect(settings.RigAddress, settings.RigPort);

    public void Send(byte[] buffer, int length) => _socket.Send(buffer, length);

    public int Receive(byte[] buffer) => _socket.Receive(buffer);

    public void Wait(int timeoutUs) => _socket.Wait(timeoutUs);

    public void Dispose() => _socket.Dispose();
}
