using System.Globalization;
using System.Text.RegularExpressions;

namespace Wpccn.Model;

/// <summary>
/// A row's time in UTC ticks under both readings of a date such as 01/02/2018. They are equal where the spelling
/// leaves no doubt, and a reading that gives no date is null. A time that is a plain number also has its
/// <paramref name="Count"/>.
/// </summary>
internal readonly partial record struct K7Time(long? DayFirst, long? MonthFirst, double? Count = null)
{
    private const DateTimeStyles AsUtc = DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal;

    private static readonly string[] CompactFormats =
        ["yyyyMMdd'T'HHmmss.FFFFFFFK", "yyyyMMddHHmmss", "yyyyMMdd HHmmss", "yyyyMMdd", "yyyy.MM.dd-HH.mm.ss"];

    public static K7Time Parse(string text)
    {
        if (YearLast().Match(text) is { Success: true } date)
        {
            string year = date.Groups["year"].Value.PadLeft(3, '0').PadLeft(4, '2');
            string first = date.Groups["first"].Value, second = date.Groups["second"].Value;
            string time = text[date.Length..].TrimStart(',', 'T');
            long? dayFirst = Spelt($"{year}-{second}-{first} {time}");
            // No country that writes dots puts the month first.
            long? monthFirst = text[first.Length] == '.' ? dayFirst : Spelt($"{year}-{first}-{second} {time}");
            return new K7Time(dayFirst, monthFirst);
        }
        double? count = K7Field.Number(text);
        long? ticks = count is { } number ? Compact(text) ?? Counted(number) : Spelt(text) ?? Compact(text);
        return new K7Time(ticks, ticks, count);
    }

    public long? Ticks(bool dayFirst) => dayFirst ? DayFirst : MonthFirst;

    // A time with no date lands in the year 1, and is refused, since it cannot order the rows of two days.
    private static long? Spelt(string text) =>
        DateTime.TryParse(text.Replace(" UTC", "Z"), CultureInfo.InvariantCulture,
            AsUtc | DateTimeStyles.NoCurrentDateDefault, out DateTime time) && time.Year > 1
            ? time.Ticks
            : null;

    private static long? Compact(string text) =>
        DateTime.TryParseExact(text, CompactFormats, CultureInfo.InvariantCulture, AsUtc, out DateTime time)
            ? time.Ticks
            : null;

    // From 1973 on, a spreadsheet's days and Unix time in seconds and in milliseconds lie far apart.
    private static long? Counted(double number) => number switch
    {
        >= 25_569 and < 100_000 => DateTime.FromOADate(number).Ticks,
        >= 1e8 and < 1e10 => DateTime.UnixEpoch.AddMilliseconds(Math.Round(number * 1000)).Ticks,
        >= 1e11 and < 1e13 => DateTime.UnixEpoch.AddMilliseconds(number).Ticks,
        _ => null,
    };

    [GeneratedRegex(@"^(?<first>[0-9]{1,2})[-/.](?<second>[0-9]{1,2})[-/.](?<year>[0-9]{4}|[0-9]{2})(?![0-9])")]
    private static partial Regex YearLast();
}
