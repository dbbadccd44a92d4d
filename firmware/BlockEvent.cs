namespace Wpccn.Firmware;

/// <summary>What a station counts and records, with the value that goes with it.</summary>
public enum BlockEvent
{
    /// <summary>A frame had the wrong version, length or content. The value is its length.</summary>
    MalformedFrame,

    /// <summary>A frame's tag was wrong, missing or unexpected. The value is the sender that it claimed.</summary>
    ForgedFrame,

    /// <summary>A frame was repeated, late or replayed. The value is its sender.</summary>
    StaleFrame,

    /// <summary>The radio refused a call. The value is its status.</summary>
    RadioRefused,

    /// <summary>The power transmitter refused a pulse. The value is its length in microseconds.</summary>
    PulseRefused,

    /// <summary>The solve overran and the block had no beacon. The value is by how many microseconds.</summary>
    BeaconLate,

    /// <summary>The solver stopped at its budget, which is the value.</summary>
    BudgetSpent,

    /// <summary>A source with bits got no slot. The value is its address.</summary>
    SourceDeferred,

    /// <summary>
    /// A source has asked in eight more blocks in a row, with nothing arriving. The value is its address.
    /// </summary>
    SourceStarving,

    /// <summary>A node reported for the first time, or again after it had left. The value is its address.</summary>
    NodeJoined,

    /// <summary>A node has been silent for sixteen blocks. The value is its address.</summary>
    NodeLeft,

    /// <summary>A payload came twice or out of turn, and was not delivered. The value is its source.</summary>
    PayloadIgnored,

    /// <summary>
    /// A relay had no room for all of a data frame. The value is its sender, which still holds the payloads.
    /// </summary>
    RelayFull,

    /// <summary>
    /// A node stayed silent for lack of this block's beacon, or of its nonce in it. The value is the block.
    /// </summary>
    BeaconMissed,

    /// <summary>A frame named another cell, which is the value.</summary>
    ForeignFrame,

    /// <summary>Two nodes have one number. The value is their address.</summary>
    AddressInUse,

    /// <summary>A node slept through a block that would have emptied it. The value is what it held, in µJ.</summary>
    EnergyLow,

    /// <summary>
    /// A relay could not afford to hear all the sources that may need it. The value is how many must wait.
    /// </summary>
    RelayBusy,

    /// <summary>The duty limit held a block back. The value is for how many milliseconds.</summary>
    DutyLimited,

    /// <summary>The application refused a payload, which stays with its source. The value is that source.</summary>
    PayloadRefused,
}
