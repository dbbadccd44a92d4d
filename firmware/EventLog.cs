namespace Wpccn.Firmware;

/// <summary>Counts every event, and keeps the oldest unread ones as numbers, to be printed between blocks.</summary>
public sealed class EventLog
{
    private const int Capacity = 16;

    private readonly int[] _totals = new int[(int)BlockEvent.PayloadRefused + 1];

    // Pairs of an event and its value. One pair always stays free, so that equal cursors mean an empty ring.
    private readonly int[] _ring = new int[2 * (Capacity + 1)];
    private int _read;
    private int _write;

    /// <summary>Events that were counted but found the ring full.</summary>
    public int OverflowCount { get; private set; }

    /// <summary>An event's name, which the device cannot take from the enum. This allocates.</summary>
    public static string NameOf(BlockEvent what) => (
        "MalformedFrame ForgedFrame StaleFrame RadioRefused PulseRefused BeaconLate BudgetSpent SourceDeferred " +
        "SourceStarving NodeJoined NodeLeft PayloadIgnored RelayFull BeaconMissed ForeignFrame AddressInUse " +
        "EnergyLow RelayBusy DutyLimited PayloadRefused").Split(' ')[(int)what];

    /// <summary>How often <paramref name="what"/> has happened since boot. The count wraps.</summary>
    public int CountOf(BlockEvent what) => _totals[(int)what];

    /// <summary>Takes the oldest unread event.</summary>
    /// <returns>False if there is none.</returns>
    public bool TryTake(out BlockEvent what, out int value)
    {
        what = (BlockEvent)_ring[_read];
        value = _ring[_read + 1];
        if (_read == _write) return false;
        _read = After(_read);
        return true;
    }

    internal void Record(BlockEvent what, int value)
    {
        _totals[(int)what]++;
        _ring[_write] = (int)what;
        _ring[_write + 1] = value;
        int next = After(_write);
        if (next == _read) OverflowCount++;
        else _write = next;
    }

    private int After(int cursor) => (cursor + 2) % _ring.Length;
}
