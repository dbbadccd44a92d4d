namespace Wpccn.Hal;

/// <summary>A power transmitter that wants to know what each pulse is for, as to trigger a scope.</summary>
/// <remarks>An AP calls this in place of <see cref="IPowerTransmitter.Pulse"/> wherever it is there.</remarks>
public interface IPulseKindTransmitter : IPowerTransmitter
{
    /// <summary>As <see cref="IPowerTransmitter.Pulse"/>.</summary>
    bool Pulse(long startUs, int durationUs, PulseKind kind);
}
