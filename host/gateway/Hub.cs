using System.Text;
using System.Text.Json;
using Microsoft.Data.Sqlite;
using Wpccn.Board;
using Wpccn.Model;

namespace Wpccn.Gateway;

/// <summary>Where the inputs meet the outputs: it stores what an AP says, and only then shows it.</summary>
internal sealed class Hub : IDisposable
{
    private readonly GatewayOptions _options;
    private readonly TextWriter _output;

    public Hub(GatewayOptions options, TextWriter output, TextWriter error)
    {
        (_options, _output) = (options, output);
        Database = new Database(options.DatabasePath);
        Journal = new Journal(error, options.Clock);
        State = new CellState(options.Names, Journal);
        try
        {
            Store = new ReadingStore(Database);
            Commands = new Commands(Database, Journal, options.Clock, hasBackhaul: options.Listen is not null);
        }
        catch (SqliteException damage)
        {
            Database.Dispose();
            throw new InputException(Database.Explain(damage), damage);
        }
    }

    /// <summary>Raised when there may be something new to publish.</summary>
    public event Action? Changed;

    public CellNames Names => _options.Names;

    public TimeProvider Clock => _options.Clock;

    public Database Database { get; }

    public Journal Journal { get; }

    public CellState State { get; }

    public ReadingStore Store { get; }

    public Commands Commands { get; }

    /// <summary>How many new readings this run has stored.</summary>
    public long Stored { get; private set; }

    /// <summary>
    /// Whether all that was taken would outlive this process. Without a file, it must reach the broker.
    /// </summary>
    public bool IsSafe => _options.DatabasePath is not null || _options.Mqtt is null || Store.Backlog == 0;

    public string Now => Reading.Stamp(Clock.GetUtcNow());

    /// <summary>
    /// Takes all the entries, as having come at <paramref name="time"/>; or says why not and takes none.
    /// </summary>
    public bool TryTake(IReadOnlyList<Entry> entries, string time)
    {
        var readings = entries.Where(entry => entry is { Kind: EntryKind.Reading, IsWellFormed: true })
            .Select(entry => (ReadingOf(entry, time), entry.Boot, entry.Block)).ToList();
        List<(Reading Reading, long Missing)> added;
        try
        {
            added = Store.Add(readings);
        }
        catch (SqliteException error)
        {
            Journal.Fail(nameof(Store), $"{Database.Explain(error)}; readings wait until it can be written");
            return false;
        }
        if (readings.Count > 0) Journal.Recover(nameof(Store), "the database can be written again");
        foreach (Entry entry in entries) TakeNews(entry, time);
        for (int repeats = readings.Count - added.Count; repeats > 0; repeats--)
        {
            Journal.Tally(
                "repeated readings",
                "skipped a reading that is already stored: the AP has restarted, a file is read again, or an emulated "
                + "run has an earlier one's --seed");
        }
        if (added.Count > 0) Show(added);
        Changed?.Invoke();
        return true;
    }

    public Reading ReadingOf(Entry entry, string time) => new(
        time, entry.Numbers[0], Names.NameOf(entry.Numbers[0]), entry.Numbers[1], entry.Numbers[2], entry.Numbers[3],
        Convert.ToHexString(entry.Payload));

    /// <summary>Writes readings to standard output.</summary>
    public void Print(IEnumerable<Reading> readings)
    {
        var text = new StringBuilder();
        foreach (Reading reading in readings)
        {
            text.AppendLine(_options.Json ? JsonSerializer.Serialize(reading, JsonFile.Options) : Describe(reading));
        }
        _output.Write(text.ToString());
        _output.Flush();
    }

    public void Dispose() => Database.Dispose();

    private static string Describe(Reading reading)
    {
        string id = CellNames.IdOf(reading.Source);
        string name = reading.Name == id ? "" : $"  {CellNames.Printable(reading.Name)}";
        return $"{reading.Time}  {id,-3}  #{reading.Sequence,-5} {reading.Bits,4} bits  {reading.Payload}{name}";
    }

    private void TakeNews(Entry entry, string time)
    {
        State.Hear(entry.Boot, entry.Block, time);
        if (!entry.IsWellFormed) Journal.Tally("malformed entries", "skipped an entry whose numbers are out of range");
        else if (entry.Kind == EntryKind.Outcome) Commands.Settle(entry.Numbers[1], (CommandOutcome)entry.Numbers[2]);
        else State.Take(entry, time);
    }

    private void Show(List<(Reading Reading, long Missing)> added)
    {
        Stored += added.Count;
        foreach (var (reading, missing) in added)
        {
            State.Update(reading.Source, node => node with { LastReading = reading });
            if (missing == 0) continue;
            int first = (ushort)(reading.Sequence - missing), last = (ushort)(reading.Sequence - 1);
            Journal.Count("missing readings", missing);
            Journal.Say($"gap: {CellNames.IdOf(reading.Source)} is missing "
                + (missing == 1 ? $"reading {last}" : $"{missing} readings, {first} to {last}"));
        }
        Print(added.Select(one => one.Reading));
        Store.Prune(keepUnpublished: _options.Mqtt is not null);
    }
}
