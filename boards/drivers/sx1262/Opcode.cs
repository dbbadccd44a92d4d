namespace Wpccn.Sx1262;

/// <summary>The commands that the driver uses: each one's opcode, and above it its length if that is fixed.</summary>
internal static class Opcode
{
    /// <summary>The place of the length, which counts the opcode too. A cast to a word drops it.</summary>
    public const int Bytes = 1 << 16;

    public const int ClearIrqStatus = 0x02 + 3 * Bytes;
    public const int ClearDeviceErrors = 0x07 + 3 * Bytes;
    public const int SetDioIrqParams = 0x08 + 9 * Bytes;
    public const int WriteRegister = 0x0D + 4 * Bytes;
    public const int WriteEightRegisters = 0x0D + 11 * Bytes;
    public const int WriteBuffer = 0x0E;
    public const int GetIrqStatus = 0x12 + 4 * Bytes;
    public const int GetRxBufferStatus = 0x13 + 4 * Bytes;
    public const int GetPacketStatus = 0x14 + 5 * Bytes;
    public const int GetDeviceErrors = 0x17 + 4 * Bytes;
    public const int ReadRegister = 0x1D + 5 * Bytes;
    public const int ReadBuffer = 0x1E;
    public const int SetStandby = 0x80 + 2 * Bytes;
    public const int SetRx = 0x82 + 4 * Bytes;
    public const int SetTx = 0x83 + 4 * Bytes;
    public const int SetSleep = 0x84 + 2 * Bytes;
    public const int SetRfFrequency = 0x86 + 5 * Bytes;
    public const int Calibrate = 0x89 + 2 * Bytes;
    public const int SetPacketType = 0x8A + 2 * Bytes;
    public const int SetModulationParams = 0x8B + 9 * Bytes;
    public const int SetPacketParams = 0x8C + 10 * Bytes;
    public const int SetTxParams = 0x8E + 3 * Bytes;
    public const int SetBufferBaseAddress = 0x8F + 3 * Bytes;
    public const int SetFallbackMode = 0x93 + 2 * Bytes;
    public const int SetPaConfig = 0x95 + 5 * Bytes;
    public const int SetRegulatorMode = 0x96 + 2 * Bytes;
    public const int SetDio3AsTcxoControl = 0x97 + 5 * Bytes;
    public const int CalibrateImage = 0x98 + 3 * Bytes;
    public const int SetDio2AsRfSwitch = 0x9D + 2 * Bytes;
    public const int GetStatus = 0xC0;
}
