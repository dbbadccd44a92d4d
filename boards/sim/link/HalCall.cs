namespace Wpccn.Link;

/// <summary>What the AP did during a step. In a reply, each is followed by its arguments.</summary>
internal enum HalCall
{
    /// <summary>The step returned: its deadline, its real time, and the datagrams skipped.</summary>
    Return,
    Standby,
    Transmit,
    Listen,
    Receive,
    Sleep,
    Pulse,
    Cancel,
    Deliver,
    BlockEnded,
}
