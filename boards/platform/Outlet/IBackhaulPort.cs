namespace Wpccn.Board;

/// <summary>A UDP socket to the gateway. It is used only between blocks, and no call waits or throws.</summary>
public interface IBackhaulPort
{
    /// <summary>Sends one datagram, or loses it.</summary>
    void Send(byte[] buffer, int length);

    /// <summary>Takes one datagram, as much of it as fits.</summary>
    /// <returns>The bytes copied; -1 if none waits.</returns>
    int Receive(byte[] buffer);
}
