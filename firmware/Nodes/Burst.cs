namespace Wpccn.Firmware;

/// <summary>How many payloads a source asks to send.</summary>
/// <remarks>
/// A source that was left out halves that, or its growing queue would make it costlier in every block. After a slot it
/// doubles it again. Each doubling that is refused wastes a block, so the next waits twice as long.
/// </remarks>
internal sealed class Burst
{
    private const int LongestHold = 64;

    public int Payloads;

    private readonly int _most;

    // The blocks until the burst may double, and that wait as it was last set.
    private int _hold;
    private int _patience = 1;
    private bool _hasDoubled;

    public Burst(int most) => Payloads = _most = most;

    /// <summary>Learns what the AP made of a request that it has heard, with so many payloads in the queue.</summary>
    public void Learn(bool hasSlot, int queued)
    {
        int asked = Payloads;
        if (_hasDoubled && hasSlot) _patience = 1;
        else if (_hasDoubled) _hold = _patience = _patience < LongestHold ? 2 * _patience : LongestHold;
        _hasDoubled = false;

        if (!hasSlot && queued > 0) Payloads = ((asked < queued ? asked : queued) + 1) / 2;
        else if (_hold > 0) _hold--;
        else if (asked < _most)
        {
            Payloads = 2 * asked < _most ? 2 * asked : _most;
            _hasDoubled = queued > asked;
        }
    }
}
