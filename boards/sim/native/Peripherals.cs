using Wpccn.StandIns.Packages;

namespace Wpccn.StandIns;

/// <summary>What the native code of one board remembers between calls.</summary>
internal sealed class Peripherals
{
    public const int Pins = 49;

    /// <summary>The pins that GPIO or SPI has reserved. RMT reserves none.</summary>
    public readonly bool[] IsReserved = new bool[Pins];

    /// <summary>The pins that a <see cref="GpioController"/> has opened.</summary>
    public readonly GpioPin?[] Opened = new GpioPin?[Pins];

    /// <summary>The RMT channel that drives each pin.</summary>
    public readonly TransmitterChannel?[] Driver = new TransmitterChannel?[Pins];

    /// <summary>MOSI, MISO and clock of the first SPI bus, then of the second.</summary>
    public readonly int[] SpiPins = { -1, -1, -1, -1, -1, -1 };

    public readonly bool[] IsSpiStarted = new bool[2];

    /// <summary>A bit for each block of RMT memory in use.</summary>
    public int RmtBlocks;

    public NetworkHelperStatus Wifi;

    /// <summary>The state of the hardware generator.</summary>
    public int Random;
}
