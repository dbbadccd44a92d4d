namespace Wpccn.Firmware;

/// <summary>
/// Chooses the sources whose reports a relay can afford to hear in a block. The others get later turns.
/// </summary>
/// <remarks>
/// A node has no table of what its radio draws, so the cost is what the capacitor lost in the last block, scaled to
/// what it holds now. That cost has a fixed part, so scaling up errs on the safe side; scaling down goes by the square.
/// </remarks>
internal sealed class ListeningPlan
{
    // Hearing a report is one unit. Passing it on is about two more, since sending draws several times as much.
    private const int ForwardUnits = 2;

    // Before any block has been measured, a unit is taken to be this power for one mini-slot: five times an SX1262's.
    private const double FirstGuessW = 0.07;

    private readonly SupplyGauge _gauge;
    private int _lastUnits;
    private int _units;
    private int _nextMarked;
    private int _nextUnmarked;

    public ListeningPlan(SupplyGauge gauge) => _gauge = gauge;

    /// <param name="sounding">The block.</param>
    /// <param name="listenUs">For how long the relay listens to one source.</param>
    public long Choose(SoundingFrame sounding, int listenUs)
    {
        if (!_gauge.HasCapacitor) return sounding.Sources;
        double units = _gauge.UsableUj / (FirstGuessW * listenUs);
        if (_lastUnits > 0 && _gauge.ControlUj > 0)
        {
            double ratio = (double)_gauge.UsableUj / _gauge.ControlUj;
            units = _lastUnits * (ratio < 1 ? ratio * ratio : ratio);
        }
        int all = sounding.SourceSlots + ForwardUnits * sounding.Forwarded;
        _units = 0;
        if (!(units < all)) return sounding.Sources;

        // Sources that may need the relay come first, and one of them always.
        int left = units < 1 + ForwardUnits ? 1 + ForwardUnits : (int)units;
        long chosen = Take(sounding.Marks, left / (1 + ForwardUnits), ref _nextMarked);
        left -= (1 + ForwardUnits) * NodeSet.Count(chosen);
        return chosen | Take(sounding.Sources & ~sounding.Marks, left, ref _nextUnmarked);
    }

    public void NoteListened(int sources) => _units += sources;

    /// <summary>Ends a block whose cost the gauge has just measured.</summary>
    public void Close(int forwarded) => _lastUnits = _units + ForwardUnits * forwarded;

    private static long Take(long set, int count, ref int next)
    {
        long taken = 0;
        for (int i = 0; i < Address.MaxSources && count > 0; i++, next = (next + 1) % Address.MaxSources)
        {
            if (!NodeSet.Has(set, next)) continue;
            taken |= 1L << next;
            count--;
        }
        return taken;
    }
}
