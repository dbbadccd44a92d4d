using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Wpccn.Model;

namespace Wpccn.Tests.Files;

public sealed partial class TraceTests : IDisposable
{
    private static readonly string[] Nodes = ["1", "2", "3"];
    private static readonly string Header = Samples.Trace.Split('\n')[0];
    private static readonly string[] Table = Samples.Trace.Split('\n')[1..^1];

    private static readonly Dictionary<string, Func<string>> Respellings = new()
    {
        ["as stored"] = () => Samples.Trace,
        ["CRLF and blank lines"] = () => "\r\n" + Samples.Trace.With("\n", "\r\n\r\n"),
        ["no last newline"] = () => Samples.Trace.TrimEnd(),
        ["spaces at the end"] = () => Samples.Trace + "  ",
        ["comments"] = () => Samples.Trace.With("\n", "\n# a remark\n"),
        ["title"] = () => "sep=,\nSite survey\n" + Samples.Trace,
        ["rows reversed"] = () => Lines([Header, Table[0], .. Table[1..].Reverse()]),
        ["columns reversed"] = () => Cells(cells => string.Join(',', cells.Reverse())),
        ["extra column"] = () => Cells(cells => $"\"a, \"\"b\"\"\",{string.Join(',', cells)}"),
        ["all quoted"] = () => Cells(cells => $"\"{string.Join("\",\"", cells)}\""),
        ["spaces"] = () => Cells(cells => string.Join(" , ", cells)),
        ["tabs"] = () => Cells(cells => string.Join('\t', cells)),
        ["short rows"] = () => Samples.Trace.With(",1.0,100", ""),
        ["strength of a dead link"] = () => Samples.Trace.With(",,0.0", ",0,0.0"),
        ["minus infinity"] = () => Samples.Trace.With(",,0.0", ",-inf,"),
        ["other names"] = () => Samples.Trace.With("datetime,src,dst,channel,mean_rssi,pdr", "t,From,To,Ch,RSSI,PRR"),
        ["another rssi too"] = () => Samples.Trace.With("tx_count", "rssi"),
        ["channel ranges"] = () => Samples.Trace.With(",15,", ",12-26,"),
        ["channel lists"] = () => Samples.Trace.With("2,15,", "2,[12;15],").With("1,15,", "1,\"[15, 20-22]\","),
        ["capitals"] = () =>
            Samples.Trace.With("datetime,src,dst,channel,mean_rssi", "DateTime,SRC,DST,Channel,Mean RSSI"),
        ["decimal commas"] = () =>
            Cells(cells => string.Join(';', [cells[0], .. cells[1..].Select(c => c.Replace('.', ','))])),
        ["ids as floats"] = () => Samples.Trace.With(",1,2,15,", ",1.0,2.0,15.0,"),
        ["None for empty"] = () => Samples.Trace.With(",,", ",None,"),
        ["empty fields"] = () => Samples.Trace + ",,,,,,\n2024-03-02 01:00,,,15,-40,,\n,3,1,15,,,\n,4,1,15,-9,,",
        ["row for every channel"] = () => Samples.Trace.With("3,2,15", "3,2,"),
        ["channels in brackets"] = () => Samples.Trace.With(",15,", ",[15],").With(",channel,", ",channels,"),
        ["two files joined"] = () => Lines([Header, .. Table[..5], Header, Table[0], .. Table[5..]]),
        ["header in one cell"] = () => Lines([$"{Quoted(Header)},,,,,,", .. Table]),
        ["header in many cells"] = () =>
            Lines([string.Join(',', Header.Split(',').Select(Quoted)), .. Table.Select(row => row + ",,")]),
        ["header in cells with semicolons"] = () =>
            Lines([string.Join(';', Header.Split(',').Select(Quoted)), .. Table.Select(row => row.Replace(',', ';'))]),
    };

    private readonly TempFolder _folder = new();

    public static TheoryData<string> RespellingNames => [.. Respellings.Keys];

    public void Dispose() => _folder.Dispose();

    [Theory, MemberData(nameof(RespellingNames))]
    public void TraceIsTheSameWhenRespelt(string name) => AssertStoredValues(Read(Respellings[name]()));

    [Theory]
    [InlineData("yyyy-MM-dd HH:mm:ss")]
    [InlineData("yyyy-MM-ddTHH:mm:ss.ffffffZ")]
    [InlineData("yyyy-MM-dd HH:mm:ss,fff")]
    [InlineData("yyyy-MM-dd HH:mm:ss+01:00")]
    [InlineData("yyyy-MM-dd HH:mm:ss UTC")]
    [InlineData("yyyy/M/d H:mm")]
    [InlineData("yyyyMMddTHHmmss")]
    [InlineData("dd.MM.yyyy HH:mm")]
    [InlineData("dd/MM/yyyy HH:mm:ss")]
    [InlineData("M/d/yy h:mm tt")]
    [InlineData("d-MMM-yyyy HH:mm")]
    [InlineData("MMMM d, yyyy h:mm tt")]
    public void DatesMayBeSpeltInOtherWays(string format) =>
        AssertStoredValues(Read(Dates(time => Quoted(time.ToString(format, CultureInfo.InvariantCulture)))));

    [Fact]
    public void DatesMayBeCounts()
    {
        AssertStoredValues(Read(Dates(time => $"{(time - DateTime.UnixEpoch).TotalSeconds}")));
        AssertStoredValues(Read(Dates(time => $"{(time - DateTime.UnixEpoch).TotalMilliseconds}")));
        AssertStoredValues(Read(Dates(time => $"{time.ToOADate()}")));
    }

    // The last two pass through the numbers that would be a spreadsheet's days, and a date, in another file.
    [Theory]
    [InlineData(0.125)]
    [InlineData(30_000)]
    [InlineData(20_240_301)]
    public void TimesMayCountFromZeroInAnyUnit(double perHour) =>
        AssertStoredValues(Read(Dates(time => $"{(time - new DateTime(2024, 3, 1, 22, 0, 0)).TotalHours * perHour}")));

    [Fact]
    public void DayOrMonthFirstIsNotGuessed()
    {
        string undated = Dates(time => $"{time:dd/MM/yyyy HH:mm}").With("start_date", "began");
        Assert.StartsWith(
            "line 3: datetime: \"01/03/2024 22:00\" may have the day or the month first", Refusal(undated));
        AssertStoredValues(Read(undated.With("01/03/", "12/03/").With("02/03/", "13/03/")));
        AssertStoredValues(Read(undated.With("01/03/", "03/12/").With("02/03/", "03/13/")));
    }

    [Fact]
    public void TraceMayBeGzippedUtf16() => AssertStoredValues(
        Trace.Read(
            _folder.Write("t.k7.gz", Samples.Gzip(Samples.Encode(Samples.Trace, Encoding.Unicode))), null, Nodes));

    [Fact]
    public void OnlyTheWantedChannelAndNodesAreKept()
    {
        var trace = Trace.Read(Samples.PathOf("trace.k7"), 11, Nodes);
        Assert.Equal((-70.5, null), (trace.At("1", "2", 1).RssiDbm, trace.At("2", "1", 1).RssiDbm));
        Assert.Null(Read(Samples.Trace).At("4", "1", 0).RssiDbm);
    }

    [Fact]
    public void LinkMayBeMarkedAsLost()
    {
        Trace trace = Read(Samples.Trace.With("-55.75", "-1000"));
        Assert.Equal((-50.5, null), (trace.At("1", "2", 0).RssiDbm, trace.At("1", "2", 0.5).RssiDbm));
    }

    [Fact]
    public void LastRowThatStopsBeforeItsLastColumnIsRefused()
    {
        const string Row = "2024-03-02T02:00:00.0,1,2,15,-66.5,0.9";
        for (int length = 1; length <= Row.Length; length++)
        {
            var error = Assert.Throws<InputException>(() => Read(Samples.Trace + Row[..length]));
            Assert.EndsWith("the file is cut short in this row", error.Message);
        }
    }

    [Fact]
    public void WithoutAHeaderTheLowestChannelIsUsed() =>
        Assert.Equal(-70.5, Read(Lines(Table)).At("1", "2", 0).RssiDbm);

    [Theory]
    [InlineData("mean_rssi", "strength", "line 2: the column mean_rssi is missing")]
    [InlineData("pdr", "src", "line 2: two columns are named src")]
    [InlineData("-61.5", "strong", "line 7: mean_rssi: \"strong\" is not a number")]
    [InlineData("-61.5", "61.5", "line 7: mean_rssi: \"61.5\" is not a number from -200 to 50 dBm")]
    [InlineData("-61.5", "-61,5", "line 7: has 8 fields for 7 columns")]
    [InlineData("-61.5", "\"-61.5", "line 7: a quote is never closed")]
    [InlineData("-66.5,0.9,100\n", "-6", "line 12: the file is cut short")]
    [InlineData("2024-03-02T02:00:00.0,", ",", "line 12: datetime: \"\" is not a date and time")]
    [InlineData("2024-03-02T02:00:00.0,", "7,", "line 12: datetime: \"7\" mixes dates with times that count")]
    [InlineData("4,1,15", "4,1,26-11", "line 6: channel: \"26-11\" is not a channel's number")]
    [InlineData("2024-03-02T02:00:00.0,", "#REF!,", "line 12: datetime: \"#REF!\" is not a date and time")]
    [InlineData("4,1,15", "4,1,x", "line 6: channel: \"x\" is not a channel's number")]
    [InlineData("2024-03-02T02:00:00.0,", "00:00.0,", "line 12: datetime: \"00:00.0\" is not a date and time")]
    [InlineData("2024-03-02T02:00:00.0,", "02:00:00,", "line 12: datetime: \"02:00:00\" is not a date and time")]
    [InlineData("[15, 11]", "[26]", "has no channel 26; its channels are 11, 15")]
    [InlineData(",3,", ",30,", "has no node \"3\"; its nodes are 1, 2, 4, 30")]
    [InlineData("datetime,src,dst,channel", "a,b,c,d", "is not a K7 trace")]
    public void BadTraceIsExplained(string old, string replacement, string message) =>
        Assert.StartsWith(message, Refusal(Samples.Trace.With(old, replacement)));

    [Fact]
    public void EndlessRowIsRefused() =>
        Assert.StartsWith(
            "line 13: is longer than the limit of 1 MiB", Refusal(Samples.Trace + new string(',', 2 << 20)));

    [Fact]
    public void CellTakesEachGainInItsOwnDirection()
    {
        var cell = new TracedCell(Samples.PathOf("trace.k7"), null, "1", ["2"], ["3"]) { TransmitDbm = 3 };
        NetworkSpec network = cell.NetworkAt(new Scenario { Bits = 72, ApPowerW = 2 }, 0);
        SourceSpec source = Assert.Single(network.Sources);
        Assert.Equal((-168, 2), (network.NoiseDbmPerHz, network.ApPowerW));
        Assert.Equal((72, -64.5, null, -48.5), (source.Bits, source.DownlinkDb, source.DirectDb, source.RelayDb[0]));
        Assert.Equal(new RelaySpec { DownlinkDb = -53.5, UplinkDb = -55.25 }, Assert.Single(network.Relays));
    }

    [Fact]
    public void CellRefusesANodeInTwoPartsAndAPositiveGain()
    {
        string path = Samples.PathOf("trace.k7");
        Assert.Contains("node 2 is given twice",
            Assert.Throws<InputException>(() => new TracedCell(path, null, "1", ["2"], ["02"])).Message);
        var cell = new TracedCell(path, null, "1", [], ["2"]) { TransmitDbm = -60 };
        Assert.Contains("above the transmit power",
            Assert.Throws<InputException>(() => cell.NetworkAt(new Scenario(), 0)).Message);
    }

    // The stored trace spans four hours, so each hour is a quarter.
    private static void AssertStoredValues(Trace trace)
    {
        double[] shares = [0, 0.49, 0.5, 0.99, 1];
        Assert.Equal(15, trace.Channel);
        Assert.Equal([-50.5, -50.5, -55.75, null, null], shares.Select(share => trace.At("1", "2", share).RssiDbm));
        Assert.Equal([-61.5, -61.5, -61.5, -61.5, -66.5], shares.Select(share => trace.At("1", "3", share).RssiDbm));
        Assert.Equal((-52.25, -45.5), (trace.At("2", "1", 1).RssiDbm, trace.At("3", "2", 0).RssiDbm));
        Assert.Equal((null, null), (trace.At("3", "1", 1).RssiDbm, trace.At("2", "3", 1).RssiDbm));
    }

    private static string Quoted(string cell) => $"\"{cell.Replace("\"", "\"\"")}\"";

    private static string Lines(string[] lines) => string.Join('\n', lines);

    private static string Cells(Func<string[], string> join) =>
        Lines([Header, .. Table.Select(row => join(row.Split(',')))]);

    private static string Dates(Func<DateTime, string> spell) => RowTime().Replace(
        Samples.Trace, match => spell(DateTime.Parse(match.Value, CultureInfo.InvariantCulture)));

    [GeneratedRegex("^2024[^,]*", RegexOptions.Multiline)]
    private static partial Regex RowTime();

    private Trace Read(string text) => Trace.Read(_folder.Write("t.k7", text), null, Nodes);

    private string Refusal(string text) =>
        Assert.Throws<InputException>(() => Read(text)).Message.With($"{_folder.PathOf("t.k7")}: ", "");
}
