using System.ComponentModel.DataAnnotations;
using System.Text;
using Wpccn.Model;

namespace Wpccn.Tests.Files;

/// <summary>A bad file gets one message with its name, the line, the field and the cause.</summary>
public sealed class JsonErrorTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("bandwidthHz", "bandwithHz", "line 3: bandwithHz: unknown key; did you mean \"bandwidthHz\"?")]
    [InlineData("noiseDbmPerHz", "noise", "line 4: noise: unknown key; did you mean \"noiseDbmPerHz\"?")]
    [InlineData("uplinkDb", "uplink_db", "line 13: relays[0].uplink_db: unknown key; did you mean \"uplinkDb\"?")]
    [InlineData("\"bits\": 80", "\"colour\": 80", "line 10: sources[1].colour: unknown key; expected one of bits, ")]
    [InlineData("\"apPowerW\": 4,", "", "line 1: apPowerW: is missing")]
    [InlineData("\"directDb\": null,", "", "line 10: sources[1].directDb: is missing")]
    [InlineData("\"bits\": 80", "\"bits\": 80, \"Bits\": 8", "line 10: sources[1].bits: the key is repeated")]
    [InlineData("\"bits\": 80", "\"bits\": 80, \"bits\": 80", "line 10: sources[1].bits: the key is repeated")]
    [InlineData("-49.25", "49.25", "line 9: sources[0].directDb: must be from -400 to 0, not 49.25; a gain is in dB")]
    [InlineData("-36.5", "0.01", "line 10: sources[1].relayDb[1]: must be from -400 to 0, not 0.01")]
    [InlineData("-49.25", "NaN", "line 9: sources[0].directDb: NaN is not a finite number")]
    [InlineData("-49.25", "\"NaN\"", "line 9: sources[0].directDb: NaN is not a finite number")]
    [InlineData("-36.5", "Infinity", "line 10: sources[1].relayDb: Infinity is not a finite number")]
    [InlineData("0.4", "-Infinity", "line 14: relays[1].efficiency: -Infinity is not a finite number")]
    [InlineData("-49.25", "-1e999", "line 9: sources[0].directDb: -1e999 is not a finite number")]
    [InlineData("-49.25", "\"-49,25\"", "line 9: sources[0].directDb: expected a number, not \"-49,25\"; write")]
    [InlineData("-49.25", "-49,25", "line 9: sources[0]: expected a key in double quotes, but found '2'; decimals")]
    [InlineData("-49.25", "None", "line 9: sources[0].directDb: a word needs double quotes")]
    [InlineData("-49.25", "−49.25", "line 9: sources[0].directDb: a minus sign must be")]
    [InlineData("-49.25", "[1]", "line 9: sources[0].directDb: expected a number, not a list")]
    [InlineData("0.01", ".01", "line 6: maxPowerW: the number is cut short or not spelt like")]
    [InlineData("0.01", "0", "line 6: maxPowerW: must be from 1e-12 to 1000, not 0")]
    [InlineData("0.01", "null", "line 6: maxPowerW: cannot be null")]
    [InlineData("0.01", "true", "line 6: maxPowerW: expected a number, not \"true\"")]
    [InlineData("0.4", "40", "line 14: relays[1].efficiency: must be from 0 to 1, not 40")]
    [InlineData(": 80", ": 80.5", "line 10: sources[1].bits: expected a whole number, not 80.5")]
    [InlineData(": 80", ": -1", "line 10: sources[1].bits: must be from 0 to 1000000000, not -1")]
    [InlineData(": 80", ": 1e10", "line 10: sources[1].bits: 1e10 is out of range")]
    [InlineData("-44.5, ", "", "line 10: sources[1].relayDb: needs one gain for each relay: 2, not 1")]
    [InlineData("[-34.5, null]", "null", "line 9: sources[0].relayDb: needs one gain for each relay: 2, not 1")]
    [InlineData("[-34.5, null]", "-34.5", "line 9: sources[0].relayDb: needs one gain for each relay: 2, not 1")]
    [InlineData("\"relays\": [", "\"relays\": [null,", "line 12: relays[0]: cannot be null")]
    [InlineData("4,", "4", "line 6: expected a comma or a closing bracket, but found '\"'")]
    [InlineData("4,", "4, # watts", "line 5: a comment starts with //")]
    [InlineData("\"apPowerW\"", "'apPowerW'", "line 5: text goes in double quotes")]
    [InlineData("\"apPowerW\"", "“apPowerW”", "line 5: typographic quotes")]
    [InlineData("\"apPowerW\"", "apPowerW", "line 5: expected a key in double quotes")]
    [InlineData("\"apPowerW\"", "\"apPowerW", "line 5: a quote is not closed")]
    [InlineData("\"apPowerW\":", "\"apPowerW\"", "line 5: expected a colon")]
    [InlineData("]\n}", "]", "line 15: the file ends before the object is closed")]
    [InlineData("\"version\": 1", "\"new\": [], \"version\": 2", "line 2: version: the file is of version 2, and this")]
    [InlineData("\"version\": 1", "\"version\": 2", "line 2: version: the file is of version 2, and this")]
    public void BadNetworkIsExplained(string old, string replacement, string message) =>
        Assert.StartsWith(message, Refusal<NetworkSpec>(Samples.Network.With(old, replacement)));

    [Theory]
    [InlineData("\"rician\"", "\"ricean\"", "line 22: channel.fading: unknown value \"ricean\"; did you mean \"ri")]
    [InlineData("\"rician\"", "1", "line 22: channel.fading: unknown value 1; expected one of rayleigh, rician")]
    [InlineData("\"rician\"", "\"rayleigh, none\"", "line 22: channel.fading: unknown value")]
    [InlineData("\"relays\": 1", "\"relays\": -1", "line 13: layout.relays: must be from 0 to ")]
    [InlineData("\"xM\": 0.5, ", "", "line 19: sources[1].xM: is missing")]
    [InlineData("\"bits\": 64", "\"sourceCount\": 9", "line 12: sourceCount: unknown key; did you mean \"sources\"?")]
    public void BadScenarioIsExplained(string old, string replacement, string message) =>
        Assert.StartsWith(message, Refusal<Scenario>(Samples.Scenario.With(old, replacement)));

    [Theory]
    [InlineData("", "is empty")]
    [InlineData(" // nothing\n", "is empty")]
    [InlineData("[]", "is empty")]
    [InlineData("bits,downlinkDb\n50,-40", "line 1: is not JSON")]
    [InlineData("@\n\n42\n", "line 3: expected an object")]
    [InlineData("@\n@\n}", "line 3: is not JSON")]
    [InlineData("[[@]]", "line 1: [0]: expected an object")]
    [InlineData("[@,\n@", "line 2: the file ends before the array's ]")]
    [InlineData("[@\n@]", "line 2: a comma is missing between two objects")]
    [InlineData("[@, @, {}]", "line 1: [2].bandwidthHz: is missing")]
    [InlineData("@\n{\"apPowerW\": 4\n@", "line 2: a comma or a closing bracket is missing at the end of the line")]
    public void BadLayoutIsExplained(string layout, string message) =>
        Assert.StartsWith(message, Refusal<NetworkSpec>(layout.Replace("@", Samples.NetworkLine)));

    [Fact]
    public void LineIsRightFarIntoAFile()
    {
        string good = string.Concat(Enumerable.Repeat(Samples.NetworkLine + "\r\n\r\n", 1000));
        Assert.StartsWith("line 2009: sources[0].bits",
            Refusal<NetworkSpec>(good + Samples.Network.With(": 50", ": -5")));
    }

    [Fact]
    public void SecondObjectIsRefusedWhereOneIsExpected() => Assert.Equal(
        "s: line 2: expected one object, found a second",
        Assert.Throws<InputException>(() => JsonFile.Parse<Scenario>("{}\n{}", "s")).Message);

    [Fact]
    public void TextInALegacyEncodingIsNotGuessedAt() => Assert.StartsWith(
        "line 16: sources[0].name: the text is not valid",
        Refusal<Scenario>(Encoding.Latin1.GetBytes(Samples.Scenario)));

    [Theory]
    [InlineData("""{"key": "0123456789abcdef0"}""", "line 1: key: has 17 characters; the limit is 16")]
    [InlineData("""{"key": abcdef0123456789}""", "line 1: key: a word needs double quotes")]
    [InlineData("""{"next": nul, "key": "0123456789abcdef"}""", "line 1: next: a word needs double quotes")]
    public void SecretIsNotRepeated(string text, string message)
    {
        Assert.StartsWith(message, Refusal<Chain>(text));
        Assert.DoesNotContain("abcdef", Refusal<Chain>(text));
    }

    [Fact]
    public void RulesHoldInsideDictionariesAndAtAnyDepth() => Assert.Equal(
        "line 2: next.next.loads.b: must be from 1 to 9, not 5000000000",
        Refusal<Chain>("{\"next\": {\"next\": {\"loads\": {\"a\": 1,\n\"b\": 5000000000}}}}"));

    [Fact]
    public void NestingIsLimited() => Assert.Equal("line 1: is nested deeper than the limit of 32 levels",
        Refusal<Chain>(string.Concat(Enumerable.Repeat("{\"next\":", 100_000))));

    [Fact]
    public void NodeCountIsLimited()
    {
        string extra = string.Concat(Enumerable.Repeat("""{"downlinkDb": -1, "uplinkDb": -1},""", 127));
        Assert.Equal("line 12: relays: has 129 items; the limit is 128",
            Refusal<NetworkSpec>(Samples.Network.With("\"relays\": [", "\"relays\": [" + extra)));
    }

    [Theory]
    [InlineData(" ", "no object ends within the limit of 32 MiB")]
    [InlineData("{\"key\": \"\"}", "unpacks to over 128 MiB and 100 times its size")]
    public void SwellingGzipIsRefused(string start, string message) => Assert.Contains(message,
        Refusal<Chain>(Samples.Gzip(Encoding.ASCII.GetBytes(start.PadRight(1 << 20)), repeats: 4096)));

    [Theory]
    [InlineData(4)]
    [InlineData(40)]
    public void GzipThatIsCutShortIsRefused(int missingBytes) => Assert.Equal(
        "cannot read: its gzip data is damaged or cut short",
        Refusal<NetworkSpec>(Samples.Gzip(Encoding.UTF8.GetBytes(Samples.Network))[..^missingBytes]));

    [Theory]
    [InlineData("absent.json", "no such file")]
    [InlineData("absent/n.json", "no such file")]
    [InlineData(".", "it is a folder, not a file")]
    public void UnreadablePathIsExplained(string name, string cause) => Assert.Equal(
        $"{_folder.PathOf(name)}: cannot read: {cause}",
        Assert.Throws<InputException>(() => JsonFile.Read<Scenario>(_folder.PathOf(name))).Message);

    private string Refusal<T>(string text) where T : class => Refusal<T>(Encoding.UTF8.GetBytes(text));

    private string Refusal<T>(byte[] bytes) where T : class
    {
        string path = _folder.Write("bad.json", bytes);
        string message = Assert.Throws<InputException>(() => JsonFile.ReadMany<T>(path).Count()).Message;
        Assert.StartsWith($"{path}: ", message);
        return message[(path.Length + 2)..];
    }

    private sealed record Chain
    {
        [MaxLength(16)]
        public string? Key { get; init; }

        [Range(1, 9)]
        public IReadOnlyDictionary<string, long>? Loads { get; init; }

        public Chain? Next { get; init; }
    }
}
