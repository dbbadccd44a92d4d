using System.Globalization;

namespace Wpccn.Model;

/// <summary>Reads a trace's cells as loggers, pandas and spreadsheets spell them.</summary>
internal static class K7Field
{
    private const int MostChannels = 1024;

    private static readonly HashSet<string> Blanks =
        new(["", "-", "none", "null", "nan", "na", "n/a", "#n/a"], StringComparer.OrdinalIgnoreCase);

    public static bool IsBlank(string text) => Blanks.Contains(text);

    /// <summary>One spelling for each node: "7", "07" and "7.0" are the same, and so are "A5-68" and "a5-68".</summary>
    public static string NodeId(string text)
    {
        ReadOnlySpan<char> id = text.AsSpan().Trim();
        int point = id.IndexOfAny('.', ',');
        ReadOnlySpan<char> whole = point > 0 && !id[(point + 1)..].ContainsAnyExcept('0') ? id[..point] : id;
        if (whole.IsEmpty || whole.ContainsAnyExceptInRange('0', '9')) return text.Trim().ToLowerInvariant();
        whole = whole.ContainsAnyExcept('0') ? whole.TrimStart('0') : "0";
        return whole.Length == text.Length ? text : whole.ToString();
    }

    /// <summary>A finite number. None in a trace needs a thousands separator, so a comma is a decimal one.</summary>
    public static double? Number(string text) =>
        double.TryParse(text.Replace(',', '.').Replace('−', '-'), NumberStyles.Float, CultureInfo.InvariantCulture,
            out double value) && double.IsFinite(value)
            ? value
            : null;

    /// <summary>A share from 0 to 1, which a spreadsheet may show in per cent.</summary>
    public static double? Share(string text) => text.EndsWith('%') ? Number(text[..^1]) / 100 : Number(text);

    /// <summary>The channels of a cell such as 11, 11-26 or [11;12]; null if it names none.</summary>
    public static int[]? Channels(string text)
    {
        if (Channel(text) is { } only) return [only];
        List<int> channels = [];
        foreach (string part in text.Split([' ', ';', ',', '|', '[', ']'], StringSplitOptions.RemoveEmptyEntries))
        {
            string[] ends = part.Split('-', '–');
            if (ends.Length > 2 || Channel(ends[0]) is not { } first || Channel(ends[^1]) is not { } last) return null;
            if (last < first || channels.Count + last - first >= MostChannels) return null;
            channels.AddRange(Enumerable.Range(first, last - first + 1));
        }
        return channels.Count > 0 ? [.. channels] : null;
    }

    /// <summary>A channel's number, which older files put in brackets.</summary>
    public static int? Channel(string text) =>
        Number(text.Trim('[', ']')) is double value and >= 0 and <= ushort.MaxValue && double.IsInteger(value)
            ? (int)value
            : null;
}
