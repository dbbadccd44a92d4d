namespace Wpccn.StandIns;

/// <summary>
/// The comparisons of 64-bit numbers, which times are, in the last two passes through an image's loop. From how each
/// moved between them follows how many more passes will go the same way.
/// </summary>
internal sealed class Comparisons
{
    // A pass that makes more is not an idle one.
    private const int Most = 48;

    private long[] _latest = new long[Most];
    private long[] _before = new long[Most];
    private int _latestCount;
    private int _beforeCount;

    public void Note(long difference)
    {
        if (_latestCount < Most) _latest[_latestCount] = difference;
        _latestCount++;
    }

    /// <summary>
    /// Ends a pass, and gives how many more, up to a limit, cannot bring a comparison to another result.
    /// </summary>
    public long EndPass(long most)
    {
        long[] latest = _latest;
        if (_latestCount != _beforeCount || _latestCount > Most) most = 0;
        for (int i = 0; most > 0 && i < _latestCount; i++)
        {
            // A pass is no whole number of microseconds, so a step may be off by one, and a fixed span may wobble.
            long left = latest[i], step = left - _before[i];
            if (step is >= -1 and <= 1 || (left > 0 && step > 0) || (left < 0 && step < 0)) continue;
            long passes = -(left / (step > 0 ? step + 1 : step - 1)) - 1;
            if (passes < most) most = passes;
        }
        _latest = _before;
        _before = latest;
        _beforeCount = _latestCount;
        _latestCount = 0;
        return most;
    }
}
