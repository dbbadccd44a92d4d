using nanoFramework.Hardware.Esp32;
using Wpccn.Board;

namespace Wpccn.Esp32;

/// <summary>The stock node image's sensor. It reads the milliseconds since boot, lowest byte first.</summary>
internal sealed class UptimeSensor : ISensor
{
    private const int Bytes = 4;

    public int LongestReadUs => 5_000;

    public int Read(byte[] reading)
    {
        ulong uptimeMs = HighResTimer.GetCurrent() / 1_000;
        int count = reading.Length < Bytes ? reading.Length : Bytes;
        for (int i = 0; i < count; i++) reading[i] = (byte)(uptimeMs >> (8 * i));
        return 8 * count;
    }
}
