namespace Wpccn.Sx1262;

/// <summary>The interrupt flags that the driver polls, as they arrive: with the chip's two bytes swapped.</summary>
internal static class Irq
{
    public const int TxDone = 0x0100;
    public const int RxDone = 0x0200;
    public const int CrcError = 0x4000;
    public const int Timeout = 0x0002;

    /// <summary>The first byte of all four flags in a command.</summary>
    public const int AllHigh = Timeout;

    /// <summary>The second.</summary>
    public const int AllLow = (TxDone | RxDone | CrcError) >> 8;
}
