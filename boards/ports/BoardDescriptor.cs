namespace Wpccn.Board;

/// <summary>What is particular to one make of board, for the checks, the images and the emulator alike.</summary>
public sealed class BoardDescriptor
{
    /// <summary>The last board that settings may name.</summary>
    internal const RadioKind Last = RadioKind.LilygoTBeam;

    // Outputs that serve neither flash, the console nor the boot mode, and are not driven high in reset.
    // ESP32: 4, 13, 18, 19, 21 to 23, 25 to 27, 32, 33. ESP32-S3: 1, 2, 4 to 17, 21, 38, 47, 48.
    private const long Esp32Pins = 1L << 4 | 1L << 13 | 3L << 18 | 7L << 21 | 7L << 25 | 3L << 32;
    private const long Esp32S3Pins = 3L << 1 | 0x3FFFL << 4 | 1L << 21 | 1L << 38 | 3L << 47;

    private const string Esp32 = "ESP32_REV0";
    private const string Esp32S3 = "ESP32_S3_QUAD";

    private BoardDescriptor(string runtime, long outputs, RadioPins? sx1262, int gatePin, int scopePin)
    {
        Runtime = runtime;
        FreePins = sx1262 == null ? outputs : outputs & ~sx1262.Mask;
        Sx1262 = sx1262;
        GatePin = gatePin;
        ScopePin = scopePin;
    }

    /// <summary>Whether the processor is an ESP32-S3.</summary>
    public bool IsS3 => Runtime == Esp32S3;

    /// <summary>The wires to its SX1262, or null if it has none.</summary>
    public RadioPins? Sx1262 { get; }

    /// <summary>The GPIO that <c>wpccn settings make</c> gives to the gate.</summary>
    public int GatePin { get; }

    /// <summary>The GPIO that it gives to the scope's trigger.</summary>
    public int ScopePin { get; }

    /// <summary>nanoff's name for the nanoFramework build that runs on it.</summary>
    public string Runtime { get; }

    /// <summary>The GPIOs that may carry the gate or the scope's trigger, one bit for each.</summary>
    public long FreePins { get; }

    /// <summary>Describes a board. One with no radio of its own is a plain ESP32.</summary>
    public static BoardDescriptor Of(RadioKind board) => board switch
    {
        RadioKind.HeltecV3 => new(
            Esp32S3, Esp32S3Pins, new(clock: 9, miso: 11, mosi: 10, select: 8, reset: 12, busy: 13, dio1: 14),
            gatePin: 4, scopePin: 5),
        RadioKind.LilygoT3S3 => new(
            Esp32S3, Esp32S3Pins, new(clock: 5, miso: 3, mosi: 6, select: 7, reset: 8, busy: 34, dio1: 33),
            gatePin: 15, scopePin: 16),
        RadioKind.LilygoTBeam => new(
            Esp32, Esp32Pins, new(clock: 5, miso: 19, mosi: 27, select: 18, reset: 23, busy: 32, dio1: 33),
            gatePin: 25, scopePin: 13),
        _ => new(Esp32, Esp32Pins, sx1262: null, gatePin: 25, scopePin: 26),
    };
}
