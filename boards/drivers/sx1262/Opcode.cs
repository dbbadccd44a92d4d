namespace Wpccn.Sx1262;

/// <summary>The commands that the driver uses.</summary>
internal static class Opcode
{
    public const int ClearIrqStatus = 0x02;
    public const int ClearDeviceErrors = 0x07;
    public const int SetDioIrqParams = 0x08;
    public const int WriteRegister = 0x0D;
    public const int WriteBuffer = 0x0E;
    public const int GetIrqStatus = 0x12;
    public const int GetRxBufferStatus = 0x13;
    public const int GetPacketStatus = 0x14;
    public const int GetDeviceErrors = 0x17;
    public const int ReadRegister = 0x1D;
    public const int ReadBuffer = 0x1E;
    public const int SetStandby = 0x80;
    public const int SetRx = 0x82;
    public const int SetTx = 0x83;
    public const int SetSleep = 0x84;
    public const int SetRfFrequency = 0x86;
    public const int Calibrate = 0x89;
    public const int SetPacketType = 0x8A;
    public const int SetModulationParams = 0x8B;
    public const int SetPacketParams = 0x8C;
    public const int SetTxParams = 0x8E;
    public const int SetBufferBaseAddress = 0x8F;
    public const int SetFallbackMode = 0x93;
    public const int SetPaConfig = 0x95;
    public const int SetRegulatorMode = 0x96;
    public const int SetDio3AsTcxoControl = 0x97;
    public const int SetDio2AsRfSwitch = 0x9D;
    public const int GetStatus = 0xC0;
}
