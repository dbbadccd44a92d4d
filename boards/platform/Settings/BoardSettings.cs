using Wpccn.Firmware;

namespace Wpccn.Board;

/// <summary>All that a board keeps in flash. The defaults name no radio, no pin and no address, so it idles.</summary>
public sealed class BoardSettings
{
    /// <summary>In place of a pin's number: there is none.</summary>
    public const int NoPin = -1;

    /// <summary>What the whole cell agrees on, the key included.</summary>
    public readonly AirSettings Air = new();

    /// <summary>What an AP uses.</summary>
    public readonly AccessPointSettings AccessPoint = new();

    /// <summary>What a source or a relay uses.</summary>
    public readonly NodeSettings Node = new();

    /// <summary>Which station the board is.</summary>
    public Role Role;

    /// <summary>Which radio it has.</summary>
    public RadioKind Radio;

    /// <summary>A real radio's carrier.</summary>
    public int FrequencyHz = 915_000_000;

    /// <summary>The GPIO that keys the power transmitter.</summary>
    public int GatePin = NoPin;

    /// <summary>Whether a low level keys it.</summary>
    public bool GateActiveLow;

    /// <summary>From an edge on the gate to the same edge on air. The gate moves this much early.</summary>
    public int GateDelayUs;

    /// <summary>The longest pulse.</summary>
    public int GateLimitUs = 10_000_000;

    /// <summary>The GPIO that rises when a pulse is due on air.</summary>
    public int ScopePin = NoPin;

    /// <summary>How many blocks pass between two status lines; 0 for none.</summary>
    public int StatusEveryBlocks = 1;

    /// <summary>Whether the solver's input is printed for every block, and not only for one that was late.</summary>
    public bool PrintInputs;

    /// <summary>The Wi-Fi network that leads to the rig, in UTF-8.</summary>
    public byte[] WifiSsid = new byte[0];

    /// <summary>Its password, in UTF-8. Never print it.</summary>
    public byte[] WifiPassword = new byte[0];

    /// <summary>The rig's IPv4 address: four bytes, or none.</summary>
    public byte[] RigAddress = new byte[0];

    /// <summary>The rig's UDP port.</summary>
    public int RigPort;
}
