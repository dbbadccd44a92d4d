using System.Buffers;
using System.IO.Pipelines;
using System.Text;
using System.Text.RegularExpressions;
using Wpccn.Firmware;
using Wpccn.Model;

namespace Wpccn.Emulator;

/// <summary>Streams the blocks of a log or of a capture of a board's console, and tells which by its content.</summary>
public static partial class Recording
{
    private const int HeadBytes = 1 << 12;

    // The line of the largest cell takes under 14,000.
    private const int LongestLine = 1 << 16;

    /// <summary>Reads the blocks.</summary>
    /// <param name="path">The file. It may be gzipped, or a pipe.</param>
    /// <param name="onDamage">Is told of each console line that is cut or garbled, which is then passed over.</param>
    /// <exception cref="InputException">The file holds no block, or it is a log with a bad line.</exception>
    public static IEnumerable<RecordedBlock> Read(string path, Action<InputException> onDamage) =>
        Read(path, onDamage, onDamage);

    /// <summary>The same, but <paramref name="onCut"/> is told if a log's last line is cut short.</summary>
    public static IEnumerable<RecordedBlock> Read(
        string path, Action<InputException> onDamage, Action<InputException> onCut)
    {
        using var file = InputFile.Open(path);

        // A pipe cannot seek back, so the head is looked at in a buffer.
        PipeReader buffered = PipeReader.Create(file, new StreamPipeReaderOptions(bufferSize: 1 << 16));
        ReadOnlySequence<byte> head = buffered.ReadAtLeastAsync(HeadBytes).AsTask().GetAwaiter().GetResult().Buffer;
        bool isLog = LogKey().IsMatch(Encoding.Latin1.GetString(head));
        buffered.AdvanceTo(head.Start);

        using Stream text = buffered.AsStream();
        IEnumerable<RecordedBlock> blocks = isLog
            ? BlockLog.Read(text, path, Recorded, null, onCut)
            : ReadConsole(text, path, onDamage);
        foreach (RecordedBlock block in blocks) yield return block;
    }

    private static RecordedBlock Recorded(BlockRecord block) =>
        new(block.Block, block.Input, block.Schedule, IsFromConsole: false) { SinglePrecision = block.SinglePrecision };

    [GeneratedRegex("""
        "(network|offeredBits|bandwidthHz|longestBlockUs)"\s*:
        """, RegexOptions.IgnoreCase)]
    private static partial Regex LogKey();

    // Prose may name the prefix too, but not before a number or at the end of a line.
    [GeneratedRegex(InputLine.Prefix + @"(?=\s+\d|\s*$)(?<numbers>(?:\s+-?[0-9]+)*)")]
    private static partial Regex PrintedInput();

    private static IEnumerable<RecordedBlock> ReadConsole(Stream text, string path, Action<InputException> onDamage)
    {
        bool found = false;
        foreach (var (number, line) in Lines(text))
        {
            foreach (Match match in PrintedInput().Matches(line))
            {
                found = true;
                if (Parse(match.Groups["numbers"].Value, $"{path}: line {number}", onDamage) is { } block)
                {
                    yield return block;
                }
            }
        }
        if (found) yield break;
        throw new InputException(
            $"{path}: is neither a log from wpccn run --log, nor a console capture with a {InputLine.Prefix} line");
    }

    private static RecordedBlock? Parse(string numbers, string place, Action<InputException> onDamage)
    {
        try
        {
            return InputLineReader.Parse(numbers);
        }
        catch (FormatException error)
        {
            onDamage(new InputException($"{place}: {error.Message}", error));
            return null;
        }
    }

    /// <summary>Of a very long line, such as noise at the wrong baud rate, only the end is kept.</summary>
    private static IEnumerable<(long Number, string Text)> Lines(Stream stream)
    {
        using var reader = new StreamReader(stream, Encoding.UTF8, bufferSize: 1 << 16);
        var line = new StringBuilder();
        long number = 1;
        for (int letter, previous = 0; (letter = reader.Read()) >= 0; previous = letter)
        {
            if (letter is not ('\r' or '\n'))
            {
                if (line.Length == 2 * LongestLine) line.Remove(0, LongestLine);
                line.Append((char)letter);
            }
            else if (previous != '\r' || letter == '\r')
            {
                yield return (number++, line.ToString());
                line.Clear();
            }
        }
        yield return (number, line.ToString());
    }
}
