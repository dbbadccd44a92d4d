namespace Wpccn.Hal;

/// <summary>What a pulse of the power transmitter is for.</summary>
public enum PulseKind
{
    /// <summary>It opens a block, and pays for the control frames.</summary>
    Charge,

    /// <summary>It starts at a schedule's time zero, and pays for the slots.</summary>
    Harvest,
}
