namespace Wpccn.Board;

/// <summary>A sensor that also takes the commands which the gateway sends to its source.</summary>
public interface ICommandTarget
{
    /// <summary>Acts on a command, within <see cref="ISensor.LongestReadUs"/>. Each comes once.</summary>
    /// <param name="command">Holds the command during this call only.</param>
    /// <param name="length">Its length in bytes.</param>
    void Obey(byte[] command, int length);
}
