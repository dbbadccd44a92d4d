using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;

namespace Wpccn.Model;

/// <summary>The columns of a K7 file that we use.</summary>
internal enum K7Column
{
    DateTime,
    Src,
    Dst,
    Channel,
    MeanRssi,
    Pdr,
}

/// <summary>Streams the rows of a K7 file: a line of JSON, a line of column names, then CSV.</summary>
internal sealed partial class K7Table : IDisposable
{
    private const int MaxLinesAboveNames = 100;

    // By column: its name in K7, and then those that other loggers give it. The first that a file has counts.
    private static readonly string[][] Names =
    [
        ["datetime", "timestamp", "time", "time_s", "time_ms", "t"],
        ["src", "source", "from", "sender", "tx"],
        ["dst", "destination", "dest", "to", "receiver", "rx"],
        ["channel", "channels", "chan", "ch"],
        ["mean_rssi", "rssi", "rssi_dbm", "avg_rssi", "rssi_mean"],
        ["pdr", "prr"],
    ];

    private static readonly string[] Delimiters = [",", ";", "\t", "|"];

    private readonly RowLimitedReader _text;
    private readonly CsvParser _csv;
    private readonly int[] _positions;
    private readonly string[] _headings;
    private readonly int _namedColumns;
    private readonly int _linesAboveRows;
    private int _line;

    public K7Table(string path)
    {
        Path = path;
        _text = new RowLimitedReader(InputFile.Open(path), cause => Error(cause));
        try
        {
            (_headings, string delimiter) = ReadHead();
            _positions = [.. Enum.GetValues<K7Column>().Select(PositionOf)];
            _namedColumns = Array.FindLastIndex(_headings, heading => heading.Length > 0) + 1;
            _linesAboveRows = _line;
            _csv = OpenCsv(_text, delimiter);
        }
        catch
        {
            _text.Dispose();
            throw;
        }
    }

    public string Path { get; }

    /// <summary>The first of the header's channels.</summary>
    public int? FirstChannel { get; private set; }

    /// <summary>The day on which the header says that the trace starts.</summary>
    public DateOnly? StartDay { get; private set; }

    /// <summary>The power at which the header says that the nodes sent.</summary>
    public double? TransmitDbm { get; private set; }

    /// <summary>The current row's cell, or nothing if the file lacks the column or the row stops short of it.</summary>
    public string this[K7Column column] => Cell(_positions[(int)column]);

    /// <summary>Moves to the next row of data, past comments and the heads of files that were joined.</summary>
    public bool Next()
    {
        do
        {
            _line = _linesAboveRows + _csv.RawRow + 1;
            _text.StartRow();
            if (!_csv.Read()) return false;
        }
        while (IsComment(Cell(0)) || this[K7Column.Src] == _headings[_positions[(int)K7Column.Src]]);
        CheckShape();
        return true;
    }

    public InputException Error(string cause) => new($"{Path}: line {_line}: {cause}");

    public InputException Error(K7Column column, string cause) =>
        Error($"{_headings[_positions[(int)column]]}: \"{InputException.Excerpt(this[column])}\" {cause}");

    public void Dispose() => _csv.Dispose();

    private static CsvParser OpenCsv(TextReader text, string delimiter) =>
        new(text, new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter,
            TrimOptions = TrimOptions.Trim,
            IgnoreBlankLines = false,
            BadDataFound = null,
        });

    private static string[] Split(string line, string delimiter)
    {
        using CsvParser csv = OpenCsv(new StringReader(line), delimiter);
        return csv.Read() ? [.. csv.Record!.Select(cell => cell.Trim())] : [];
    }

    // What a spreadsheet leaves of a broken formula starts like a comment.
    private static bool IsComment(string cell) =>
        cell is ['#' or '{', ..] and not ("#DIV/0!" or "#N/A" or "#NAME?" or "#NUM!" or "#REF!" or "#VALUE!");

    private static bool IsNamed(string heading, string name) => Spelling.Fold(heading) == Spelling.Fold(name);

    private static int KnownColumns(string[] cells) =>
        Names.Count(names => names.Any(name => cells.Any(cell => IsNamed(cell, name))));

    // A spreadsheet cuts the header's JSON into cells and quotes them, so it is searched and not parsed.
    [GeneratedRegex(@"\bchannels[\s"":\\]*\[[\s""]*([0-9]+)", RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex ChannelsEntry();

    [GeneratedRegex(@"\bstart_date[\s"":\\]*([0-9-]{10})", RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex StartDateEntry();

    [GeneratedRegex(
        @"\btx_?power(?:_?dbm)?[\s""\\]*:[\s""\\]*([-+−]?[0-9.]+)",
        RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex TransmitEntry();

    private (string[] Headings, string Delimiter) ReadHead()
    {
        for (_line = 1; _line <= MaxLinesAboveNames && _text.ReadLine() is { } line; _line++)
        {
            foreach (string delimiter in Delimiters)
            {
                string[] cells = Split(line, delimiter);
                if (KnownColumns(cells) >= 3) return (cells, delimiter);
            }
            FirstChannel ??= K7Field.Channel(ChannelsEntry().Match(line).Groups[1].Value);
            TransmitDbm ??= K7Field.Number(TransmitEntry().Match(line).Groups[1].Value);
            if (TransmitDbm is < -100 or > 100) throw Error($"txpower: {TransmitDbm} is not from -100 to 100 dBm");
            string start = StartDateEntry().Match(line).Groups[1].Value;
            if (DateOnly.TryParseExact(start, "yyyy-MM-dd", out DateOnly day)) StartDay ??= day;
        }
        throw new InputException(_line == 1
            ? $"{Path}: is empty"
            : $"{Path}: is not a K7 trace: no line at its top names the columns datetime, src, dst and mean_rssi");
    }

    private int PositionOf(K7Column column)
    {
        foreach (string name in Names[(int)column])
        {
            int position = Array.FindIndex(_headings, heading => IsNamed(heading, name));
            if (position < 0) continue;
            return position == Array.FindLastIndex(_headings, heading => IsNamed(heading, name))
                ? position
                : throw Error($"two columns are named {name}");
        }
        return column is K7Column.Channel or K7Column.Pdr
            ? -1
            : throw Error($"the column {Names[(int)column][0]} is missing; it may also be named "
                + string.Join(", ", Names[(int)column][1..]));
    }

    private string Cell(int position) => position >= 0 && position < _csv.Count ? _csv[position].Trim() : "";

    private void CheckShape()
    {
        if (_linesAboveRows + _csv.RawRow > _line && _csv.RawRecord.AsSpan().Count('"') % 2 == 1)
        {
            throw Error("a quote is never closed");
        }
        // A download that stops in a row can leave a wrong number, and has lost the rows after it.
        if (_csv.Count < _namedColumns && _csv.RawRecord is [.., not ('\n' or '\r')] row
            && !string.IsNullOrWhiteSpace(row))
        {
            throw Error("the file is cut short in this row");
        }
        for (int position = _headings.Length; position < _csv.Count; position++)
        {
            if (Cell(position).Length == 0) continue;
            throw Error($"has {_csv.Count} fields for {_headings.Length} columns; "
                + "a decimal comma needs quotes, or semicolons between the fields");
        }
    }

    /// <summary>Stops a row that never ends, which the CSV parser would hold in memory whole.</summary>
    private sealed class RowLimitedReader(Stream bytes, Func<string, InputException> error) : TextReader
    {
        private const int MaxRowChars = 1 << 20;

        private readonly StreamReader _text = new(bytes);
        private int _rowChars;

        public void StartRow() => _rowChars = 0;

        public override int Peek() => _text.Peek();

        public override int Read()
        {
            Count(1);
            return _text.Read();
        }

        public override int Read(char[] buffer, int index, int count) => Count(_text.Read(buffer, index, count));

        protected override void Dispose(bool disposing)
        {
            if (disposing) _text.Dispose();
            base.Dispose(disposing);
        }

        private int Count(int chars) => (_rowChars += chars) <= MaxRowChars
            ? chars
            : throw error($"is longer than the limit of {MaxRowChars >> 20} MiB, or a quote is never closed");
    }
}
