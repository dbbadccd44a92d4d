namespace Wpccn.Firmware;

/// <summary>An application that cannot always take payloads.</summary>
/// <remarks>An AP calls <see cref="TryDeliver"/> in place of <see cref="IApplication.Deliver"/>.</remarks>
public interface ISelectiveApplication : IApplication
{
    /// <summary>
    /// Asked before every block. While it is false the AP rests, with the power transmitter off, and acknowledges
    /// nothing that it has delivered since the last block began.
    /// </summary>
    bool IsReady { get; }

    /// <summary>As <see cref="IApplication.Deliver"/>.</summary>
    /// <returns>False to leave the payload, and those after it, with their source.</returns>
    bool TryDeliver(int source, int stream, int sequence, byte[] buffer, int offset, int bits);
}
