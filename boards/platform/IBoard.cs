using Wpccn.Firmware;
using Wpccn.Hal;

namespace Wpccn.Board;

/// <summary>What the <see cref="Supervisor"/> needs from a board. Any call may throw.</summary>
public interface IBoard : IClock, ILog
{
    /// <summary>Gives the pin that keys the power transmitter, not yet opened.</summary>
    IPulsePin GatePin(int pin, bool activeLow);

    /// <summary>Gives the pin that triggers a scope, not yet opened.</summary>
    IPulsePin ScopePin(int pin);

    /// <summary>Starts the radio and builds the station. It is called again after every fault.</summary>
    /// <param name="settings">The settings in use.</param>
    /// <param name="boot">Higher than at any earlier start.</param>
    /// <param name="gate">The power transmitter.</param>
    /// <param name="status">An AP's application, which must also be told to watch it.</param>
    /// <returns>Null if this image does not hold the radio or the role that the settings ask for.</returns>
    IStation? StartStation(BoardSettings settings, int boot, PowerGate gate, StatusLog status);

    /// <summary>
    /// Silences the radio and releases whatever <see cref="StartStation"/> took, even if that failed.
    /// </summary>
    void StopStation();

    /// <summary>Returns at the deadline, or sooner if the station may have something to do.</summary>
    void WaitUntil(long deadlineUs);
}
