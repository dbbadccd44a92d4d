using System;

namespace Wpccn.StandIns.Packages;

// System.Net's connected UDP socket. The refusals are those of nf-interpreter's
// sys_net_native_System_Net_Sockets_NativeSocket.cpp, and of lwIP beneath it.

public enum AddressFamily
{
    InterNetwork = 2,
}

public enum SocketType
{
    Dgram = 2,
}

public enum ProtocolType
{
    Udp = 17,
}

public enum SocketFlags
{
    None,
}

public enum SelectMode
{
    SelectRead,
}

public class SocketException : Exception
{
    internal SocketException(string message) : base(message)
    {
    }
}

public sealed class IPAddress
{
    internal readonly byte[] Bytes;

    public IPAddress(byte[] address) =>
        Bytes = address.Length == 4 ? address : throw new NotSupportedException("not an IPv4 address");
}

public abstract class EndPoint
{
}

public sealed class IPEndPoint : EndPoint
{
    internal readonly IPAddress Address;
    internal readonly int Port;

    public IPEndPoint(IPAddress address, int port)
    {
        Address = address;
        Port = port;
    }
}

public sealed class Socket
{
    // lwIP on an ESP32 does not reassemble fragments.
    private const int LongestDatagram = 1_472;
    private const int CallUs = 200;

    // How often a waiting socket looks at the network.
    private const int LookUs = 2_000;

    private IPEndPoint? _peer;
    private byte[]? _waiting;
    private bool _isClosed;

    public Socket(AddressFamily addressFamily, SocketType socketType, ProtocolType protocolType)
    {
        if (addressFamily != AddressFamily.InterNetwork || socketType != SocketType.Dgram
            || protocolType != ProtocolType.Udp)
        {
            throw new NotSupportedException("the stand-in has only UDP over IPv4");
        }
    }

    public void Connect(EndPoint remoteEP)
    {
        Call();
        _peer = (IPEndPoint)remoteEP;
    }

    public int Send(byte[] buffer, int size, SocketFlags socketFlags)
    {
        INetwork? network = Call();
        if (size < 0 || size > buffer.Length) throw new IndexOutOfRangeException();
        if (network == null || _peer == null) throw new SocketException("no route to a peer");
        if (size > LongestDatagram) throw new SocketException("the datagram is too long");
        var datagram = new byte[size];
        Array.Copy(buffer, datagram, size);
        network.Send(_peer.Address.Bytes, _peer.Port, datagram);
        return size;
    }

    public bool Poll(int microSeconds, SelectMode mode)
    {
        Processor processor = Esp32.Current.Processor;
        long endUs = microSeconds < 0 ? long.MaxValue : processor.NowUs + microSeconds;
        for (INetwork? network = Call(); (_waiting ??= network?.Receive()) == null; Esp32.Current.CatchUp())
        {
            long leftUs = endUs - processor.NowUs;
            if (leftUs <= 0) return false;
            processor.Spend(leftUs < LookUs ? leftUs : LookUs);
        }
        return true;
    }

    /// <summary>Waits for a datagram, and drops what does not fit.</summary>
    public int Receive(byte[] buffer)
    {
        Poll(-1, SelectMode.SelectRead);
        int length = _waiting!.Length < buffer.Length ? _waiting.Length : buffer.Length;
        Array.Copy(_waiting, buffer, length);
        _waiting = null;
        return length;
    }

    public void Close() => _isClosed = true;

    /// <returns>The network, if the board has joined it.</returns>
    private INetwork? Call()
    {
        if (_isClosed) throw new ObjectDisposedException(nameof(Socket));
        Esp32 board = Esp32.Current;
        board.Processor.Spend(turns: 8, CallUs);
        board.CatchUp();
        return board.Peripherals.Wifi == NetworkHelperStatus.NetworkIsReady ? board.Network : null;
    }
}
