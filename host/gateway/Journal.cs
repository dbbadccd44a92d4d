namespace Wpccn.Gateway;

/// <summary>Tells the user what happens, counts what goes wrong, and keeps the latest of both for the page.</summary>
internal sealed class Journal(TextWriter error, TimeProvider clock)
{
    private const int KeptNotes = 100;

    private readonly Lock _lock = new();
    private readonly Queue<Note> _notes = new();
    private readonly SortedDictionary<string, long> _counts = new(StringComparer.Ordinal);
    private readonly SortedDictionary<string, string> _troubles = new(StringComparer.Ordinal);

    /// <summary>The latest notes, newest first.</summary>
    public Note[] Notes => Locked(() => _notes.Reverse().ToArray());

    public Dictionary<string, long> Counts => Locked(() => new Dictionary<string, long>(_counts));

    /// <summary>What is wrong at this moment.</summary>
    public string[] Troubles => Locked(() => _troubles.Values.ToArray());

    /// <summary>Notes something on the page and, unless it is routine, on standard error.</summary>
    public void Say(string text, bool routine = false)
    {
        text = CellNames.Printable(text);
        lock (_lock)
        {
            if (_notes.Count == KeptNotes) _notes.Dequeue();
            _notes.Enqueue(new Note(Reading.Stamp(clock.GetUtcNow()), text));
            if (!routine) error.WriteLine($"wpccn: {text}");
        }
    }

    public long Count(string what, long more = 1) =>
        Locked(() => _counts[what] = _counts.GetValueOrDefault(what) + more);

    /// <summary>Counts what may come in floods, and describes the first, the tenth, the hundredth and so on.</summary>
    public void Tally(string what, string description)
    {
        long count = Count(what);
        if (double.IsInteger(Math.Log10(count))) Say(count == 1 ? description : $"{description} ({count} so far)");
    }

    /// <summary>Says what is wrong with a part, unless that is what it said last.</summary>
    public void Fail(string part, string trouble)
    {
        lock (_lock)
        {
            if (_troubles.GetValueOrDefault(part) != trouble) Say(_troubles[part] = trouble);
        }
    }

    /// <summary>Says that a part works again, if it had failed.</summary>
    public bool Recover(string part, string news)
    {
        bool hadFailed = Locked(() => _troubles.Remove(part));
        if (hadFailed) Say(news);
        return hadFailed;
    }

    private T Locked<T>(Func<T> work)
    {
        lock (_lock) return work();
    }

    internal sealed record Note(string Time, string Text);
}
