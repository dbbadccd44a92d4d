using System.Globalization;
using System.Text;
using Wpccn.Board;

namespace Wpccn.Gateway;

/// <summary>
/// Finds the entries in the bytes of a console, as <see cref="ConsoleLine"/> spells them, and names the gaps.
/// </summary>
internal sealed class ConsoleReader(Journal journal)
{
    // Far more than any entry takes. Of a longer line the end is kept, where a good entry may follow the noise.
    private const int LongestLine = 8_192;

    private readonly StringBuilder _line = new();
    private (int Boot, int Line)? _last;

    /// <summary>Whether a single good line has come.</summary>
    public bool HasHeardAp => _last is not null;

    /// <summary>Takes more bytes, and gives the entries of the lines that they complete.</summary>
    public List<Entry> Read(ReadOnlySpan<byte> bytes)
    {
        List<Entry> entries = [];
        foreach (byte next in bytes)
        {
            if (next is (byte)'\n' or (byte)'\r') EndLine(entries);
            else if (next != 0) _line.Append((char)next); // Without its zeros, UTF-16 reads as ASCII.
            if (_line.Length == LongestLine) _line.Remove(0, LongestLine / 2);
        }
        return entries;
    }

    private static bool TryParse(string[] words, out int line, out Entry entry)
    {
        (line, entry) = (0, null!);
        if (words is not [_, _, _, _, [var kind], .. var rest, { Length: 8 } last]
            || !int.TryParse(last, NumberStyles.AllowHexSpecifier, null, out int given))
        {
            return false;
        }
        string hex = rest is [.., ['x', .. var digits]] ? digits : "";
        if (hex.Length % 2 != 0 || !hex.All(char.IsAsciiHexDigit)
            || Numbers(words[..4]) is not { } head || Numbers(hex == "" ? rest : rest[..^1]) is not { } numbers)
        {
            return false;
        }
        byte[] payload = Convert.FromHexString(hex);
        int[] values = [.. head, kind, .. numbers, .. payload.Select(value => (int)value)];
        (line, entry) = (head[2], new Entry(head[1], head[3], (EntryKind)kind, numbers, payload));
        return given
            == values.Aggregate(ConsoleLine.FirstCheck, (sum, next) => (sum ^ next) * ConsoleLine.CheckFactor);
    }

    private static int[]? Numbers(string[] words)
    {
        int[] numbers = new int[words.Length];
        for (int i = 0; i < words.Length; i++)
        {
            if (!int.TryParse(words[i], NumberStyles.AllowLeadingSign, null, out numbers[i])) return null;
        }
        return numbers;
    }

    // A terminal program may put a time before a line, and a line that was cut runs on into the next.
    private void EndLine(List<Entry> entries)
    {
        string[] parts = _line.ToString().Split(ConsoleLine.Prefix);
        _line.Clear();
        if (parts.Length == 1) TakeOther(parts[0]);
        foreach (string part in parts.AsSpan(1))
        {
            string text = string.Concat(part.TakeWhile(c => char.IsAsciiLetterOrDigit(c) || c is ' ' or '-'));
            string[] words = text.Split(' ', StringSplitOptions.RemoveEmptyEntries);
            if (!TryParse(words, out int line, out Entry entry))
            {
                journal.Tally("damaged lines", "skipped a console line that is cut or garbled");
            }
            else if (words[0] != $"{ConsoleLine.Version}")
            {
                journal.Tally("lines of another version", $"skipped a line of version {words[0]}; update wpccn");
            }
            else
            {
                Follow(entry.Boot, line);
                entries.Add(entry);
            }
        }
    }

    private void TakeOther(string line)
    {
        if (line.Any(c => c is (< ' ' and not ('\t' or '\e')) or > '~'))
        {
            journal.Tally("lines of noise", "skipped noise on the console; if it goes on, check the baud rate");
        }
        else if (line.Split(": ") is ["fault" or "idle", _, ..])
        {
            journal.Say($"the AP says: {line}");
        }
    }

    private void Follow(int boot, int line)
    {
        int expected = _last is not { } last ? line : last.Boot == boot ? last.Line + 1 : 0;
        _last = (boot, line);
        if (line - expected is not (> 0 and int missing)) return;
        journal.Count("missing lines", missing);
        journal.Say($"gap: the console of boot {boot} is missing "
            + (missing == 1 ? $"line {expected}" : $"{missing} lines, {expected} to {line - 1}"));
    }
}
