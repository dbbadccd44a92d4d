using Wpccn.Board;

namespace Wpccn.Esp32;

/// <summary>The GPIOs that a board wires to its SX1262. The driver polls over SPI, so it does not need DIO1.</summary>
internal sealed class RadioPins
{
    public readonly int Clock;
    public readonly int Miso;
    public readonly int Mosi;
    public readonly int ChipSelect;
    public readonly int Reset;
    public readonly int Busy;

    private RadioPins(int clock, int miso, int mosi, int chipSelect, int reset, int busy)
    {
        Clock = clock;
        Miso = miso;
        Mosi = mosi;
        ChipSelect = chipSelect;
        Reset = reset;
        Busy = busy;
    }

    /// <summary>A board's pins, or null if it has no SX1262.</summary>
    public static RadioPins? Of(RadioKind radio) => radio switch
    {
        RadioKind.HeltecV3 => new(clock: 9, miso: 11, mosi: 10, chipSelect: 8, reset: 12, busy: 13),
        RadioKind.LilygoT3S3 => new(clock: 5, miso: 3, mosi: 6, chipSelect: 7, reset: 8, busy: 34),
        RadioKind.LilygoTBeam => new(clock: 5, miso: 19, mosi: 27, chipSelect: 18, reset: 23, busy: 32),
        _ => null,
    };
}
