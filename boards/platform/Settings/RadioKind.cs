namespace Wpccn.Board;

/// <summary>A board's radio, and with it the chip and the pins that are taken. Settings store these numbers.</summary>
public enum RadioKind
{
    /// <summary>No radio: the board idles.</summary>
    None = 0,

    /// <summary>The rig's link, over the Wi-Fi of a plain ESP32.</summary>
    Rig = 1,

    /// <summary>The SX1262 of a Heltec WiFi LoRa 32 V3, on an ESP32-S3.</summary>
    HeltecV3 = 2,

    /// <summary>The SX1262 of a LilyGO T3-S3, on an ESP32-S3.</summary>
    LilygoT3S3 = 3,

    /// <summary>The SX1262 of a LilyGO T-Beam, on an ESP32.</summary>
    LilygoTBeam = 4,
}
