using Wpccn.Model;

namespace Wpccn.Emulator;

/// <summary>Decides when each source takes a reading: in every block, or on its period in the cell's time.</summary>
internal sealed class Sensors
{
    private readonly CellSetup _setup;
    private readonly Action<int, int, long> _offer;
    private readonly PriorityQueue<int, long> _due = new();

    /// <summary>Sensors do not keep time with one another, so each starts anywhere in its first period.</summary>
    public Sensors(CellSetup setup, Action<int, int, long> offer, SeededRandom random)
    {
        (_setup, _offer) = (setup, offer);
        for (int source = 0; source < setup.SourceCount; source++)
        {
            double phase = random.NextDouble();
            if (PeriodUs(source) is { } periodUs) _due.Enqueue(source, (long)(phase * periodUs));
        }
    }

    /// <summary>When the next periodic reading is due; <c>long.MaxValue</c> if there are none.</summary>
    public long DueUs => _due.TryPeek(out _, out long dueUs) ? dueUs : long.MaxValue;

    /// <summary>Takes the reading that is due.</summary>
    public void ReadDue()
    {
        long dueUs = DueUs;
        int source = _due.Dequeue();
        _offer(source, _setup.DemandOf(source), dueUs);
        _due.Enqueue(source, dueUs + PeriodUs(source)!.Value);
    }

    /// <summary>Takes a block's reading at each source that has no period.</summary>
    public void ReadForBlock(long nowUs)
    {
        for (int source = 0; source < _setup.SourceCount; source++)
        {
            if (PeriodUs(source) is null) _offer(source, _setup.DemandOf(source), nowUs);
        }
    }

    private long? PeriodUs(int source) =>
        _setup.PeriodOf(source) is { } periodS ? (long)Math.Round(periodS * 1e6) : null;
}
