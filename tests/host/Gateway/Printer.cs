using Wpccn.Board;

namespace Wpccn.Tests.Gateway;

/// <summary>Makes the console lines of one boot of an AP.</summary>
internal sealed class Printer(int boot = 1)
{
    private readonly ConsoleLine _line = new(boot);

    public int Block { get; set; }

    /// <summary>A reading of one byte.</summary>
    public string Reading(int source, int sequence, byte value = 0xA5, int stream = -7) =>
        Line(EntryKind.Reading, [source, stream, sequence & 0xFFFF, 8], value);

    public string Readings(int source, int first, int count) =>
        string.Concat(Enumerable.Range(first, count).Select(sequence => Reading(source, sequence)));

    public string Line(EntryKind kind, int[] numbers, params byte[] payload)
    {
        Entries entry = Add(new Entries(300), kind, numbers, payload);
        return _line.Spell(Block++, entry, 0, entry.Length) + "\r\n";
    }

    public static Entries Add(Entries entries, EntryKind kind, int[] numbers, params byte[] payload)
    {
        Assert.True(entries.TryBegin(kind, numbers.Length, payload.Length));
        foreach (int number in numbers) entries.Put(number);
        entries.Put(payload, 0, payload.Length);
        return entries;
    }
}
