using System.Text;
using System.Text.RegularExpressions;
using Wpccn.Board;

namespace Wpccn.Gateway;

/// <summary>
/// Finds the entries in the bytes of a console, as <see cref="ConsoleLine"/> spells them, and names the gaps.
/// </summary>
internal sealed partial class ConsoleReader(Journal journal)
{
    // Far more than any entry takes. Of a longer line the end is kept, where a good entry may follow the noise.
    private const int LongestLine = 8_192;

    private readonly StringBuilder _line = new();
    private readonly ConsoleLine _decoded = new(boot: 0);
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

    [GeneratedRegex(@"\A (?<version>[0-9]{1,3}) (?:[a-z]+ (?<bytes>[A-Za-z0-9+/]+={0,2}))?")]
    private static partial Regex AfterPrefix();

    // A terminal program may put a time before a line, and a line that was cut runs on into the next.
    private void EndLine(List<Entry> entries)
    {
        string[] parts = _line.ToString().Split(ConsoleLine.Prefix);
        _line.Clear();
        if (parts.Length == 1) TakeOther(parts[0]);
        foreach (string part in parts.AsSpan(1))
        {
            Match match = AfterPrefix().Match(part);
            if (match.Groups["version"] is { Success: true, Value: not ConsoleLine.Version and var version })
            {
                journal.Tally("lines of another version", $"skipped a line of version {version}; update wpccn");
            }
            else if (Convert.TryFromBase64Chars(match.Groups["bytes"].ValueSpan, _decoded.Body.Bytes, out int length)
                && _decoded.Open(length))
            {
                Follow(_decoded.Boot, _decoded.Line);
                entries.Add(Entry.At(_decoded.Body, ConsoleLine.HeaderLength, _decoded.Boot, _decoded.Block));
            }
            else
            {
                journal.Tally("damaged lines", "skipped a console line that is cut or garbled");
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
