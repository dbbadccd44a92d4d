namespace Wpccn.StandIns;

/// <summary>How an emulated board is built: its chip, and what is soldered to which GPIO. -1 is no pin.</summary>
internal sealed class Wiring
{
    /// <summary>An ESP32-S3, or else a classic ESP32.</summary>
    public bool IsS3;

    /// <summary>How long a turn of an empty loop takes.</summary>
    public int TurnNs = 19_000;

    // The SX1262's wires.
    public int Clock = -1;
    public int Miso = -1;
    public int Mosi = -1;
    public int ChipSelect = -1;
    public int Reset = -1;
    public int Busy = -1;

    // The power transmitter's gate, and how long the transmitter takes to follow it.
    public int Gate = -1;
    public bool GateActiveLow;
    public int GateDelayUs;

    /// <summary>ESP-IDF's SOC_GPIO_VALID_GPIO_MASK.</summary>
    public bool HasPin(int pin) => IsS3
        ? pin is (>= 0 and <= 21) or (>= 26 and <= 48)
        : pin is (>= 0 and <= 23) or (>= 25 and <= 27) or (>= 32 and <= 39);

    /// <summary>A classic ESP32's last six pins are inputs only.</summary>
    public bool CanDrive(int pin) => HasPin(pin) && (IsS3 || pin < 34);
}
