using System.Net;
using System.Net.Sockets;
using Wpccn.Model;

namespace Wpccn.Gateway;

/// <summary>The backhaul's UDP socket.</summary>
internal sealed class BackhaulInput : IInput
{
    private static readonly TimeSpan Nap = TimeSpan.FromMilliseconds(100);

    private readonly Socket _socket;
    private readonly byte[]? _key;

    public BackhaulInput(IPEndPoint address, byte[]? key)
    {
        if (!MayListen(address.Address, key))
        {
            throw new InputException(
                $"--listen {address} takes datagrams from other machines, which needs the cell's key: give --key-file, "
                + "or a --cell that has protocol.key");
        }
        _key = key;
        try
        {
            _socket = new Socket(address.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
            _socket.Bind(address);
        }
        catch (SocketException error)
        {
            _socket?.Dispose();
            throw new InputException($"--listen {address}: {error.Message}", error);
        }
    }

    public IPEndPoint Address => (IPEndPoint)_socket.LocalEndPoint!;

    public static bool MayListen(IPAddress address, byte[]? key) => key is not null || IPAddress.IsLoopback(address);

    public bool Run(Hub hub, CancellationToken stop)
    {
        var end = new BackhaulEnd(hub, _key);
        hub.Journal.Say($"listening for an AP on {Address}");
        while (!stop.IsCancellationRequested)
        {
            try
            {
                if (!_socket.Poll(Nap, SelectMode.SelectRead)) continue;
                EndPoint sender = Address;
                int length = _socket.ReceiveFrom(end.Buffer, ref sender);
                length = end.Answer(length, sender);
                if (length > 0) _socket.SendTo(end.Buffer, length, SocketFlags.None, sender);
            }
            catch (SocketException error)
            {
                // The network is down, or Windows reports an overlong datagram or an AP that is gone.
                hub.Journal.Tally("network errors", $"the backhaul: {error.Message}");
            }
        }
        return true;
    }

    public void Dispose() => _socket.Dispose();
}
