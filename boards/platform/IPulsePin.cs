namespace Wpccn.Board;

/// <summary>A pin that a peripheral drives from its own memory, and leaves off when that runs out.</summary>
public interface IPulsePin
{
    /// <summary>How many runs the peripheral's memory holds, so that no software is needed to finish them.</summary>
    int MaxRuns { get; }

    /// <summary>Takes the pin, which stays off, and sets the length of a tick: 1, 2 or 3 µs.</summary>
    void Open(int tickUs);

    /// <summary>Starts to play runs, without waiting.</summary>
    /// <param name="runs">
    /// Little-endian 16-bit words, as the ESP32's RMT takes them: the top bit for on, and 15 bits of ticks. A word of
    /// zero ends them.
    /// </param>
    void Play(byte[] runs);

    /// <summary>Turns the pin off at once, and stays ready for <see cref="Play"/>.</summary>
    void Abort();
}
