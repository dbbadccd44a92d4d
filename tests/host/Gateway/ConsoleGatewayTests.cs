using System.IO.Compression;
using System.Text;
using Microsoft.Data.Sqlite;
using Wpccn.Board;
using Wpccn.Gateway;

namespace Wpccn.Tests.Gateway;

public sealed class ConsoleGatewayTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly Printer _ap = new();

    private string Db => _folder.PathOf("cell.db");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void ReadingHasTheSameFieldsInJsonAndInTheTable()
    {
        string cell = _folder.Write("lab.json", """
            {"sources": [{"xM": 1, "yM": 0}, {"xM": 0, "yM": 1, "name": "x'); DROP TABLE readings;--\u001b[2J"}]}
            """);
        string console = _ap.Line(EntryKind.Reading, [2, int.MinValue, 65_535, 12], 0x00, 0x0F) + _ap.Reading(1, 4);

        CommandResult result = Read(console, "--cell", cell, "--json");

        List<Reading> rows = RunningGateway.Rows(Db);
        Assert.Equal(rows, RunningGateway.ReadingsIn(result.Out));
        Assert.Equal(
            new Reading(rows[0].Time, 2, "x'); DROP TABLE readings;--\e[2J", int.MinValue, 65_535, 12, "000F"),
            rows[0]);
        Assert.Matches(
            """\n{"time":"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z","source":1,"name":"S1","stream":-7,"sequence":4,"""
            + """ "bits":8,"payload":"A5"}""".Trim(),
            result.Out);
        File.Delete(Db);
        Assert.Contains("000F  x'); DROP TABLE readings;--?[2J", Read(console, "--cell", cell).Out);
    }

    [Fact]
    public void RepeatsAfterARestartAreStoredOnceAndFillAGap()
    {
        string first = _ap.Readings(1, 65_533, 3);
        _ap.Reading(1, 0);
        first += _ap.Reading(1, 1);

        CommandResult result = Read(first + new Printer(boot: 2).Readings(1, 65_534, 5));

        Assert.Equal([65_533, 65_534, 65_535, 1, 0, 2], RunningGateway.Rows(Db).Select(row => row.Sequence));
        Assert.Contains("gap: the console of boot 1 is missing line 3", result.Error);
        Assert.Contains("gap: S1 is missing reading 0", result.Error);
        Assert.Contains("repeated readings: 3", result.Error);
    }

    [Fact]
    public void NumberThatWrapsIsANewReadingAndAFileReadAgainAddsNone()
    {
        // Every payload is the same, and the jumps are longer than half the range of the numbers.
        string console = _ap.Readings(1, 0, 2) + _ap.Reading(1, 40_000) + _ap.Readings(1, 65_536, 2)
            + new Printer(boot: 2).Readings(1, 65_536, 3) + _ap.Reading(1, 0, stream: 8);

        Assert.Contains("gap: S1 is missing 39998 readings, 2 to 39999", Read(console).Error);
        Assert.Matches("(?s)a file is read again.*--seed.*new readings: 0;", Read(console).Error);

        Assert.Equal([0, 1, 40_000, 0, 1, 2, 0], RunningGateway.Rows(Db).Select(row => row.Sequence));
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(2, 65_400)]
    public void OlderCaptureTakesItsPlaceBeforeANewerOne(int laterBoot, int first)
    {
        string older = _ap.Readings(1, first, 300);
        Read(new Printer(laterBoot) { Block = laterBoot == 1 ? 300 : 0 }.Readings(1, first + 300, 5));

        Assert.EndsWith("new readings: 300", Read(older).Error.TrimEnd());

        using SqliteConnection table = RunningGateway.Open(Db);
        Assert.Equal(
            304L, new SqliteCommand("SELECT max(position) - min(position) FROM readings", table).ExecuteScalar());
    }

    [Fact]
    public void StreamGoesOnWhenItsApIsFlashedAgain()
    {
        Read(new Printer(boot: 9).Readings(1, 0, 3));

        Assert.Contains("gap: S1 is missing 997 readings, 3 to 999", Read(_ap.Reading(1, 1_000)).Error);
    }

    [Fact]
    public void AllThatAPortHasGivenIsStoredAfterCtrlC()
    {
        using var stop = new CancellationTokenSource();
        using var hub = new Hub(new GatewayOptions { DatabasePath = Db }, TextWriter.Null, TextWriter.Null);
        using var port = new BusyPort(_ap.Reading(1, 0), _ap.Readings(1, 1, 2));
        hub.Changed += () =>
        {
            port.GoOn();
            stop.Cancel();
        };

        Assert.True(port.Run(hub, stop.Token));
        Assert.Equal([0, 1, 2], RunningGateway.Rows(Db).Select(row => row.Sequence));
    }

    [SkippableFact]
    public void SigtermWindsTheGatewayUp()
    {
        Skip.If(OperatingSystem.IsWindows(), "Needs SIGTERM.");
        using var gateway = RunningGateway.InProcessOfItsOwn("--listen", "0");
        gateway.Says("listening");

        Assert.Equal(0, gateway.Terminate());
        Assert.Contains("new readings: 0", gateway.Error);
    }

    [Fact]
    public void NoiseAndCutLinesAreCountedAndSpoilNothingElse()
    {
        string console = "\0\u00ff\u0001 rst:0x1\n" + new string('\u00aa', 50_000) + _ap.Reading(1, 0)
            + _ap.Reading(1, 1)[..25] + _ap.Reading(1, 2) + _ap.Reading(1, 3).Remove(50, 1).Insert(50, "+")
            + "block 3: 2 slots\nfault: no radio\n[12:00:01] " + _ap.Reading(1, 4) + _ap.Reading(65, 0)
            + _ap.Line((EntryKind)'Z', [1]) + _ap.Line(EntryKind.Reading, [1, -7, 5, 8, 99], 1)
            + _ap.Reading(1, 6)[..^4];

        CommandResult result = Read(console);

        Assert.Equal(0, result.Status);
        Assert.Equal([0, 2, 4, 5], RunningGateway.Rows(Db).Select(row => row.Sequence));
        Assert.Contains("the AP says: fault: no radio", result.Error);
        Assert.Contains(
            "damaged lines: 3; lines of noise: 1; malformed entries: 1; missing lines: 2; missing readings: 2",
            result.Error);
    }

    [Fact]
    public void NoSingleWrongOrMissingCharacterGivesAnotherEntry()
    {
        string line = _ap.Line(EntryKind.Reading, [12, -123_456, 4_711, 24], 1, 0xAB, 0);
        var reader = new ConsoleReader(new Journal(TextWriter.Null, TimeProvider.System));
        Entry good = Assert.Single(reader.Read(Encoding.Latin1.GetBytes(line)));
        IEnumerable<string> damaged =
            from at in Enumerable.Range(0, line.Length - 2)
            from letter in Enumerable.Range(0, 256).Select(code => $"{(char)code}").Append("")
            select line[..at] + letter + line[(at + 1)..];

        Assert.All(damaged.SelectMany(text => reader.Read(Encoding.Latin1.GetBytes(text))), entry =>
        {
            Assert.Equal(good, entry with { Numbers = good.Numbers, Payload = good.Payload });
            Assert.Equal(good.Numbers, entry.Numbers);
            Assert.Equal(good.Payload, entry.Payload);
        });
    }

    [Fact]
    public void CaptureMayBeUtf16AndGzipped()
    {
        using (var file = new StreamWriter(
            new GZipStream(File.Create(_folder.PathOf("c.gz")), CompressionMode.Compress), Encoding.Unicode))
        {
            file.Write(_ap.Readings(1, 0, 2));
        }

        Assert.Contains("new readings: 2", CommandResult.Of("gateway", "--console", _folder.PathOf("c.gz")).Error);
    }

    [Fact]
    public void FileThatCannotBeStoredFailsAndCanBeReadAgain()
    {
        Read(_ap.Reading(1, 0));
        string console = _ap.Readings(1, 1, 3);
        const string Refuse = "BEFORE INSERT ON readings WHEN new.sequence = 3 BEGIN SELECT RAISE(ABORT, 'full'); END";
        RunningGateway.Open(Db, $"CREATE TRIGGER refuse {Refuse}").Dispose();

        CommandResult refused = Read(console);
        RunningGateway.Open(Db, "DROP TRIGGER refuse").Dispose();

        Assert.Equal((1, ""), (refused.Status, refused.Out));
        Assert.Contains($"{Db}: full", refused.Error);
        Assert.Contains("new readings: 3", Read(console).Error);
    }

    [SkippableFact]
    public void PortIsReadAgainAfterItWasUnpluggedAndReadingsWaitForTheDisk()
    {
        string port = _folder.PathOf("ttyUSB0");
        using var cable = new PseudoTerminal(port);
        using var gateway = new RunningGateway("--port", port, "--db", Db);
        gateway.Says("reading .* at 921600 baud");
        cable.Write(_ap.Readings(1, 0, 2) + _ap.Reading(1, 2)[..20]);
        RunningGateway.Await(() => gateway.Out.Contains("#1"));

        cable.Dispose();
        gateway.Says("has gone away");
        using var again = new PseudoTerminal(port);
        gateway.Says("is back");
        using (RunningGateway.Open(Db, "BEGIN IMMEDIATE"))
        {
            again.Write(_ap.Readings(1, 3, 2));
            gateway.Says("database is locked; readings wait");
        }
        RunningGateway.Await(() => gateway.Out.Contains("#4"));

        Assert.Equal(0, gateway.Stop());
        Assert.Equal([0, 1, 3, 4], RunningGateway.Rows(Db).Select(row => row.Sequence));
        Assert.Contains("gap: S1 is missing reading 2", gateway.Error);
    }

    [Theory]
    [InlineData("", "takes one input")]
    [InlineData("--listen 0 --console TEXT", "takes one input")]
    [InlineData("--listen 127.0.0.1", "--listen cannot be '127.0.0.1'")]
    [InlineData("--listen 0 --key-file TEXT", "expected 32 hexadecimal digits")]
    [InlineData("--console NONE", "no such file")]
    [InlineData("--port NONE", "--port")]
    [InlineData("--console TEXT --db TEXT", "file is not a database")]
    [InlineData("--console TEXT --db NONE/cell.db", "unable to open")]
    [InlineData("--console TEXT --mqtt me:secret@127.0.0.1:1", "not a URL or a login")]
    [InlineData("--console TEXT --mqtt-tls", "--mqtt-tls goes with --mqtt")]
    [InlineData("--console TEXT --mqtt 127.0.0.1:1 --mqtt-ca TEXT", "holds no PEM certificate")]
    public void BadUsageIsOneLineAndChangesNoFile(string args, string message)
    {
        string text = _folder.Write("text", "a secret, and not a database");

        CommandResult result = CommandResult.Of([
            "gateway",
            .. args.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(word => word.Replace("TEXT", text).Replace("NONE", _folder.PathOf("none"))),
        ]);

        Assert.Equal(2, result.Status);
        Assert.Contains(message, Assert.Single(result.Error.TrimEnd().Split('\n')));
        Assert.DoesNotContain("secret", result.Error);
        Assert.Equal("a secret, and not a database", File.ReadAllText(Assert.Single(Directory.GetFiles(_folder.Root))));
    }

    [Theory]
    [InlineData("PRAGMA application_id = 1", "another program's database")]
    [InlineData("PRAGMA user_version = 2", "a later wpccn")]
    public void DatabaseThatIsNotOursIsRefused(string change, string message)
    {
        Read(_ap.Reading(1, 0));
        RunningGateway.Open(Db, change).Dispose();

        Assert.Contains(message, Read(_ap.Reading(1, 1)).Error);
        Assert.Single(RunningGateway.Rows(Db));
    }

    private CommandResult Read(string console, params string[] more)
    {
        File.WriteAllText(_folder.PathOf("console.txt"), console, Encoding.Latin1);
        return CommandResult.Of(["gateway", "--console", _folder.PathOf("console.txt"), "--db", Db, .. more]);
    }

    /// <summary>Gives its second text while the gateway is busy with the first.</summary>
    private sealed class BusyPort(string first, string second) : ConsoleInput
    {
        private readonly TaskCompletionSource _asked = new(), _given = new();

        protected override string? RereadablePath => null;

        public void GoOn()
        {
            _asked.TrySetResult();
            _given.Task.Wait();
        }

        public override void Dispose() => _asked.TrySetResult();

        protected override void Read(Journal journal, Action<byte[]> take, CancellationToken stop)
        {
            take(Encoding.ASCII.GetBytes(first));
            _asked.Task.Wait(CancellationToken.None);
            take(Encoding.ASCII.GetBytes(second));
            _given.SetResult();
        }
    }
}
