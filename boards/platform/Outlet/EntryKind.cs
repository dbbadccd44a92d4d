namespace Wpccn.Board;

/// <summary>
/// What an entry says, and its numbers in order. A reader skips kinds that it does not know, and numbers after the
/// last that it knows.
/// </summary>
internal enum EntryKind
{
    /// <summary>Source, stream, sequence and bits; and the payload.</summary>
    Reading = 'R',

    /// <summary>
    /// Address, downlink and uplink in 0.01 dB, stored µJ or -1, the receiver's address or -1, and the blocks of
    /// silence; as <see cref="Firmware.NodeState"/> has them.
    /// </summary>
    Node = 'N',

    /// <summary>Since boot: milliseconds, those with the transmitter on, and the payloads refused. All wrap.</summary>
    Totals = 'T',

    /// <summary>A <see cref="Firmware.BlockEvent"/> and its value.</summary>
    Event = 'E',

    /// <summary>To the AP: source, id and the milliseconds left to deliver it; and the payload.</summary>
    Command = 'C',

    /// <summary>A command's source and id, and a <see cref="CommandOutcome"/>.</summary>
    Outcome = 'O',
}

/// <summary>What became of a command.</summary>
internal enum CommandOutcome
{
    Confirmed,
    Expired,

    /// <summary>The cell's frames carry no commands, or the AP has no room for that source.</summary>
    Unsupported,
}
