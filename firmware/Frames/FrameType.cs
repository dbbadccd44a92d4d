namespace Wpccn.Firmware;

/// <summary>The low bits of a frame's second byte.</summary>
internal enum FrameType
{
    /// <summary>Not a frame to act on.</summary>
    None,
    Sounding,
    SourceReport,
    RelayReport,
    Forward,
    Join,
    Beacon,
    Data,

    /// <summary>A beacon that opens its block and acknowledges. Version 2 only.</summary>
    Steady,
}
