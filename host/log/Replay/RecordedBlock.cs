using Wpccn.Model;

namespace Wpccn.Emulator;

/// <summary>A block as a log or a board's console recorded it.</summary>
/// <param name="Block">Its place in the log's run, or the AP's own number for it on a console.</param>
/// <param name="Input">What it was planned from; null if the log does not say.</param>
/// <param name="Schedule">Its beacon; null if none was sent, and on a console.</param>
/// <param name="IsFromConsole">Whether a board printed it.</param>
public sealed record RecordedBlock(int Block, InputSpec? Input, ScheduleSpec? Schedule, bool IsFromConsole)
{
    /// <summary>Whether its schedule was planned in an ESP32's single precision.</summary>
    public bool SinglePrecision { get; init; }
}
