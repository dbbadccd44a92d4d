namespace Wpccn.Link;

/// <summary>The way to the rig. Datagrams may be lost, repeated, late or out of order. No call waits.</summary>
public interface IDatagramPort
{
    /// <summary>Sends one datagram, or loses it.</summary>
    void Send(byte[] buffer, int length);

    /// <summary>Takes one datagram, as much of it as fits.</summary>
    /// <returns>The bytes copied; -1 if none waits.</returns>
    int Receive(byte[] buffer);
}
