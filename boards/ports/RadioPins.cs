namespace Wpccn.Board;

/// <summary>The GPIOs that a board wires to its SX1262.</summary>
public sealed class RadioPins
{
    /// <summary>The bus's clock.</summary>
    public readonly int Clock;

    /// <summary>Data from the chip.</summary>
    public readonly int Miso;

    /// <summary>Data to the chip.</summary>
    public readonly int Mosi;

    /// <summary>Selects the chip.</summary>
    public readonly int ChipSelect;

    /// <summary>Holds the chip in reset while low.</summary>
    public readonly int Reset;

    /// <summary>High while the chip takes no command.</summary>
    public readonly int Busy;

    // The driver polls over SPI and never reads DIO1, but the chip drives that pin all the same.
    internal readonly long Mask;

    internal RadioPins(int clock, int miso, int mosi, int select, int reset, int busy, int dio1)
    {
        Clock = clock;
        Miso = miso;
        Mosi = mosi;
        ChipSelect = select;
        Reset = reset;
        Busy = busy;
        Mask = 1L << clock | 1L << miso | 1L << mosi | 1L << select | 1L << reset | 1L << busy | 1L << dio1;
    }
}
