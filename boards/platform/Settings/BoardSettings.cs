using Wpccn.Firmware;
using static Wpccn.Firmware.SettingsWalk;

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

    /// <summary>Its radio: the rig's link, or the SX1262 of a named board.</summary>
    public RadioKind Radio;

    /// <summary>A real radio's carrier.</summary>
    public int FrequencyHz = 915_000_000;

    /// <summary>The GPIO that keys the power transmitter. Without one, the board drives no gate.</summary>
    public int GatePin = NoPin;

    /// <summary>Whether a low level keys the power transmitter.</summary>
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

    /// <summary>The turn of an empty loop for which the times were made. A slower board warns, unless 0.</summary>
    public int TurnNs;

    /// <summary>The Wi-Fi network that leads to the gateway, in UTF-8.</summary>
    public byte[] GatewaySsid = new byte[0];

    /// <summary>Its password, in UTF-8. Never print it.</summary>
    public byte[] GatewayPassword = new byte[0];

    /// <summary>The gateway's IPv4 address: four bytes, or none.</summary>
    public byte[] GatewayAddress = new byte[0];

    /// <summary>The gateway's UDP port; 0 for no backhaul.</summary>
    public int GatewayPort;

    /// <summary>
    /// The bytes in which an AP holds one block's readings of each source, at 19 more than a payload.
    /// </summary>
    public int OutboxBytesPerSource = 256;

    /// <summary>How many stored settings were skipped, because they are a later firmware's.</summary>
    public int SkippedCount { get; internal set; }

    /// <summary>Each setting's tag and range. A new one goes last: see <see cref="SettingsWalk"/>.</summary>
    /// <remarks>A file has a field whose name starts with a section's, such as <c>Gate</c>, in that section.</remarks>
    internal void Declare(SettingsWalk walk)
    {
        Role = (Role)walk.Choice(Untagged, nameof(Role), (int)Role, (int)Role.Relay);
        Radio = (RadioKind)walk.Choice(Untagged, nameof(Radio), (int)Radio, (int)BoardDescriptor.Last);
        FrequencyHz = walk.Whole(Untagged, nameof(FrequencyHz), FrequencyHz, 150_000_000, 960_000_000);
        GatePin = walk.Optional(Untagged, nameof(GatePin), GatePin, 48);
        GateActiveLow = walk.Flag(Untagged, nameof(GateActiveLow), GateActiveLow);
        GateDelayUs = walk.Whole(Untagged, nameof(GateDelayUs), GateDelayUs, 0, 100_000);
        GateLimitUs = walk.Whole(Untagged, nameof(GateLimitUs), GateLimitUs, 1, PowerGate.MaxLimitUs);
        ScopePin = walk.Optional(Untagged, nameof(ScopePin), ScopePin, 48);
        StatusEveryBlocks = walk.Whole(Untagged, nameof(StatusEveryBlocks), StatusEveryBlocks, 0, 1_000_000);
        PrintInputs = walk.Flag(Untagged, nameof(PrintInputs), PrintInputs);
        WifiSsid = walk.Bytes(Untagged, WifiSsid, 32);
        WifiPassword = walk.Bytes(Untagged, WifiPassword, 63);
        RigAddress = walk.Bytes(Untagged, RigAddress, 4);
        RigPort = walk.Whole(Untagged, nameof(RigPort), RigPort, 0, 65_535);
        TurnNs = walk.Whole(1, nameof(TurnNs), TurnNs, 0, 1_000_000);
        GatewaySsid = walk.Bytes(2, GatewaySsid, 32);
        GatewayPassword = walk.Bytes(3, GatewayPassword, 63);
        GatewayAddress = walk.Bytes(4, GatewayAddress, 4);
        GatewayPort = walk.Whole(5, nameof(GatewayPort), GatewayPort, 0, 65_535);
        OutboxBytesPerSource = walk.Whole(6, nameof(OutboxBytesPerSource), OutboxBytesPerSource, 219, 16_384);
    }
}
