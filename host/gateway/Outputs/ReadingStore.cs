using Microsoft.Data.Sqlite;

namespace Wpccn.Gateway;

/// <summary>Stores each reading once, and remembers how far they have been published.</summary>
/// <remarks>
/// A sequence number has 16 bits, so each reading also gets a position, which counts on where the number wraps. A
/// reading is a repeat if the table holds its like at the same position, as after an AP's restart, or from the same
/// block of the same boot, as when a console's file is read again.
/// </remarks>
internal sealed class ReadingStore(Database database)
{
    // An acknowledgement has seven bits, so an AP cannot repeat a reading from further back.
    private const int FurthestRepeat = 128;

    // A temporary table keeps this many published readings, to know their repeats by.
    private const int TemporaryRows = 100_000;

    private readonly Dictionary<int, Place> _places = [];
    private long _lastId = (long)database.Run("SELECT coalesce(max(id), 0) FROM readings")!;
    private long _publishedId = (long)database.Run("SELECT coalesce(max(id), 0) FROM published")!;

    /// <summary>How many stored readings have yet to be published.</summary>
    public long Backlog => Math.Max(0, Volatile.Read(ref _lastId) - Volatile.Read(ref _publishedId));

    /// <summary>Stores those that are new, all or none.</summary>
    /// <returns>The new ones, each with how many of its stream are missing just before it.</returns>
    /// <exception cref="SqliteException">None was stored.</exception>
    public List<(Reading Reading, long Missing)> Add(List<(Reading Reading, int Boot, int Block)> readings)
    {
        List<(Reading, long)> added = [];
        if (readings.Count == 0) return added;
        try
        {
            long lastId = 0;
            database.Transact(() =>
            {
                foreach (var (reading, boot, block) in readings)
                {
                    if (TryAdd(reading, boot, block, out long missing)) added.Add((reading, missing));
                }
                lastId = (long)database.Run("SELECT coalesce(max(id), 0) FROM readings")!;
            });
            Volatile.Write(ref _lastId, lastId);
            return added;
        }
        catch (SqliteException)
        {
            _places.Clear();
            throw;
        }
    }

    /// <summary>The oldest readings that have yet to be published.</summary>
    public List<(long Id, Reading Reading)> Unpublished(int limit) => database.Query(
        """
        SELECT id, time, source, name, stream, sequence, bits, payload FROM readings WHERE id > $0 ORDER BY id LIMIT $1
        """,
        row => (row.GetInt64(0), new Reading(
            row.GetString(1), row.GetInt32(2), row.GetString(3), row.GetInt32(4), row.GetInt32(5), row.GetInt32(6),
            row.GetString(7))),
        _publishedId, limit);

    /// <summary>
    /// Notes that all up to <paramref name="id"/> are published. To lose this note only repeats some.
    /// </summary>
    public void MarkPublished(long id)
    {
        Volatile.Write(ref _publishedId, id);
        Tidy("UPDATE published SET id = $0", id);
    }

    /// <summary>Keeps a temporary table from growing.</summary>
    public void Prune(bool keepUnpublished)
    {
        long doneId = keepUnpublished ? Volatile.Read(ref _publishedId) : _lastId;
        if (database.Path is null && doneId > TemporaryRows)
        {
            Tidy("DELETE FROM readings WHERE id <= $0", doneId - TemporaryRows);
        }
    }

    private void Tidy(string sql, long id)
    {
        try
        {
            database.Transact(() => database.Run(sql, id), durable: false);
        }
        catch (SqliteException)
        {
            // The next call does this one's work too, and the next reading reports the disk.
        }
    }

    private bool TryAdd(Reading reading, int boot, int block, out long missing)
    {
        var (time, source, name, stream, sequence, bits, payload) = reading;
        Place place = PlaceOf(reading, boot, block);
        // An earlier block is from an older capture, or an AP that was flashed again, so it may lie on either side.
        int furthestBack = (boot, block).CompareTo(place.LatestAt) < 0 ? short.MaxValue : FurthestRepeat;
        long position = place.Latest + (ushort)(sequence - place.Latest + furthestBack) - furthestBack;
        long? held = (long?)database.Run(
            """
            SELECT position FROM readings WHERE source = $0 AND stream = $1 AND sequence = $2 AND payload = $3
            AND (position = $4 OR (boot = $5 AND block = $6))
            """,
            source, stream, sequence, payload, position, boot, block);
        position = held ?? position;
        missing = Math.Max(0, position - place.Highest - 1);
        _places[source] = new Place(stream, position, (boot, block), Math.Max(position, place.Highest));
        if (held is not null) return false;
        database.Run(
            """
            INSERT INTO readings (time, source, name, stream, sequence, bits, payload, position, boot, block)
            VALUES ($0, $1, $2, $3, $4, $5, $6, $7, $8, $9)
            """,
            time, source, name, stream, sequence, bits, payload, position, boot, block);
        return true;
    }

    private Place PlaceOf(Reading reading, int boot, int block)
    {
        if (_places.TryGetValue(reading.Source, out Place place) && place.Stream == reading.Stream) return place;
        return database.Query(
            "SELECT position, boot, block FROM readings WHERE source = $0 AND stream = $1 ORDER BY 1 DESC LIMIT 1",
            row => new Place(reading.Stream, row.GetInt64(0), (row.GetInt32(1), row.GetInt32(2)), row.GetInt64(0)),
            reading.Source, reading.Stream)
            .FirstOrDefault(new Place(reading.Stream, reading.Sequence, (boot, block), reading.Sequence));
    }

    /// <summary>A source's present stream, with the positions of its latest reading and of its highest.</summary>
    private readonly record struct Place(int Stream, long Latest, (int Boot, int Block) LatestAt, long Highest);
}
