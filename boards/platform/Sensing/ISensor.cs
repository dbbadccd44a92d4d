namespace Wpccn.Board;

/// <summary>Where a source's readings come from.</summary>
public interface ISensor
{
    /// <summary>
    /// The longest that <see cref="Read"/> may take. It is called only when the node has that long to spare.
    /// </summary>
    int LongestReadUs { get; }

    /// <summary>Takes one reading. It may allocate and print, within its time.</summary>
    /// <param name="reading">Takes the reading. It is as long as the settings' <c>node.maxPayloadBytes</c>.</param>
    /// <returns>The reading's length in bits, or 0 if there is nothing to send.</returns>
    int Read(byte[] reading);
}
