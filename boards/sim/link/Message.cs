namespace Wpccn.Link;

/// <summary>The kinds of datagram.</summary>
internal enum Message
{
    /// <summary>From a board that has heard nothing for a while: its capacity and its solve window.</summary>
    Hello,

    /// <summary>From the rig: the virtual time, the boot number and the settings of a new AP.</summary>
    Start,

    /// <summary>From the rig: the virtual time and the frames that have arrived.</summary>
    Step,

    /// <summary>From the board: the calls that a start or a step made, and its outcome.</summary>
    Reply,
}
