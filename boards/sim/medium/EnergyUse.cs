namespace Wpccn.Medium;

/// <summary>What a node spends energy on.</summary>
public enum EnergyUse
{
    /// <summary>Sending payloads.</summary>
    Data,

    /// <summary>Sending reports.</summary>
    Reports,

    /// <summary>Listening.</summary>
    Listening,

    /// <summary>Waking the radio, and keeping it ready.</summary>
    Standby,

    /// <summary>The rest of the node, and sleep.</summary>
    Circuit,
}
