namespace Wpccn.StandIns;

/// <summary>What lies beyond an emulated board's Wi-Fi.</summary>
internal interface INetwork
{
    /// <summary>Whether the board may join.</summary>
    bool Admits(string ssid, string password);

    /// <summary>Takes a UDP datagram for an IPv4 address.</summary>
    void Send(byte[] address, int port, byte[] datagram);

    /// <summary>Gives the next datagram for the board, or null, without waiting.</summary>
    byte[]? Receive();
}
