namespace Wpccn.StandIns;

/// <summary>The files on an emulated board's internal drive, which outlast a reset.</summary>
internal sealed class Flash
{
    private Entry? _first;

    /// <summary>A file's bytes, or null if there is no such file.</summary>
    public byte[]? this[string path]
    {
        get => Find(path)?.Bytes;
        set => (Find(path) ?? (_first = new Entry { Path = path, Next = _first })).Bytes = value;
    }

    private Entry? Find(string path)
    {
        Entry? entry = _first;
        while (entry != null && entry.Path != path) entry = entry.Next;
        return entry;
    }

    private sealed class Entry
    {
        public string Path = "";
        public byte[]? Bytes;
        public Entry? Next;
    }
}
