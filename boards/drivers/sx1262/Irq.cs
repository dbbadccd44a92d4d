namespace Wpccn.Sx1262;

/// <summary>The interrupt flags that the driver polls.</summary>
internal static class Irq
{
    public const int TxDone = 0x001;
    public const int RxDone = 0x002;
    public const int CrcError = 0x040;
    public const int Timeout = 0x200;
    public const int All = TxDone | RxDone | CrcError | Timeout;
}
