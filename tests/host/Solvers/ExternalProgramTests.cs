using System.Text.Json.Nodes;

namespace Wpccn.Tests.Solvers;

public sealed class ExternalProgramTests : IDisposable
{
    private static readonly string Network = Repository.PathOf("tests/formats/network.v1.json");

    private readonly TempFolder _folder = new();

    private static string Python => OutsideProgram.Find("PYTHON", "python3", "python");

    private static string Sample => $"'{Python}' \"{Repository.PathOf("samples/python/scheduler.py")}\"";

    public void Dispose() => _folder.Dispose();

    [SkippableTheory]
    [InlineData("5x2-unequal")]
    [InlineData("edges")]
    public void SampleGivesTheCriterionsLengths(string set)
    {
        JsonNode[] schedules = Json("solve", Cases.NetworksPath(set), "--algorithm-command", Sample);
        Assert.All(schedules, schedule => Assert.Equal("external", (string?)schedule["algorithm"]));
        Assert.Equal(
            Json("solve", Cases.NetworksPath(set), "--algorithm", "or-powmu").Select(one => (double)one["totalS"]!),
            schedules.Select(one => (double)one["totalS"]!),
            (expected, actual) => Math.Abs(actual - expected) <= 1e-9 * expected);
    }

    [SkippableFact]
    public void SampleRunsAndReplaysACellThatDefersAndLosesReports()
    {
        const string Cell = """{"protocol": {"longestBlockS": 0.02}, "faults": {"loss": 0.1}}""";
        string expected = File.ReadAllText(_folder.RunLogged(Cell, 30, "--algorithm", "or-powmu"));
        Assert.Contains("deferred", expected);
        string log = _folder.RunLogged(Cell, 30, "--algorithm-command", Sample);
        Assert.Equal(expected.Replace("or-powmu", "external"), File.ReadAllText(log));
        Assert.All(Json("replay", log, "--algorithm-command", Sample), block => Assert.True((bool?)block["same"]));
        Assert.Contains("from --algorithm-command", CommandResult.Of("replay", log).Error);
    }

    [SkippableFact]
    public void AssignmentsMadeElsewhereAreTimed()
    {
        string networks = Cases.NetworksPath("5x2"), answers = Repository.PathOf("tests/cases/5x2.expected.jsonl");
        string program = Script($"print(open(r'{answers}').read())");
        JsonNode[] schedules = Json("solve", networks, "--algorithm-command", program);
        Assert.Equal(
            Cases.Load("5x2").Select(one => one.Expected.OptimalS), schedules.Select(one => (double)one["totalS"]!),
            (expected, actual) => Math.Abs(actual - expected) <= 1e-6 * expected);
    }

    [SkippableFact]
    public void SourceThatIsLeftOutOrSentNowhereIsNamed()
    {
        string program = Script("""print('{"relayOf": [null, 0]}')""");
        var result = CommandResult.Of("solve", Network, "--json", "--algorithm-command", program);
        Assert.Equal(1, result.Status);
        Assert.Contains("""{"S1":"deferred","S2":"out of range"}""", result.Out);
    }

    [SkippableTheory]
    [InlineData("1 / 0", "it exited with status 1 and no answer", "ZeroDivisionError: division by zero")]
    [InlineData("print('Loading')", "it printed \"Loading\" in place of an answer: is not JSON", "thinking")]
    [InlineData("""print('{"relayOf": [1.5, 0]}')""", "relayOf[0]: expected a whole number", "thinking")]
    [InlineData("""print('{"relayOf": 1}')""", "relayOf has 1 items, for 2 sources", "thinking")]
    [InlineData("""print('{"relayOf": [0, 3]}')""", "S2 is given relay 3, which does not exist", "thinking")]
    [InlineData("""print('{"relayOf": [-1, 1]}')""", "S1 is given relay -1", "thinking")]
    [InlineData("""print('{"relayOf": [0, 1]}\n' * 2)""", "more than one line for each network", "thinking")]
    [InlineData("while True: print('x' * 9999, end='')", "it printed \"xxx", "thinking")]
    public void FailureIsOneLineWithTheNetworkAndTheLastWords(string fault, string cause, string lastWords)
    {
        string program = Script($$"""
            import sys
            print('{"relayOf": [0, 1]}')
            print('chatter\n' * 20000 + 'thinking', file=sys.stderr)
            {{fault}}
            """);
        string two = _folder.Write("two.json", File.ReadAllText(Network) + File.ReadAllText(Network));
        var result = CommandResult.Of("solve", two, "--algorithm-command", program);
        string message = Assert.Single(result.Error.TrimEnd().Split('\n'));
        Assert.Equal(2, result.Status);
        Assert.StartsWith("wpccn: --algorithm-command: network 2: ", message);
        Assert.Contains(cause, message);
        Assert.EndsWith(lastWords, message);
    }

    [SkippableTheory]
    [InlineData("open('/no/such/model', 'w')", "exited with status 1; its standard error ends: ")]
    [InlineData("os.close(1); time.sleep(600)", "did not exit when its input ended")]
    public void FailureAfterTheLastAnswerIsANoticeAndTheAnswersStand(string ending, string cause)
    {
        var result = CommandResult.Of("solve", Network, "--json", "--algorithm-command", Script($$"""
            import os, sys, time
            for line in sys.stdin: print('{"relayOf": [0, 1]}')
            {{ending}}
            """));
        Assert.Equal(0, result.Status);
        Assert.Contains("\"relayOf\":[0,1]", result.Out);
        Assert.Contains(cause, result.Error);
    }

    [SkippableFact]
    public void StudyQuotesTheAnswerThatRoutesThroughARelayWithNoPower()
    {
        string cell = _folder.Write(
            "cell.json", """{"sources": [{"xM": 3, "yM": 0}], "relays": [{"xM": 2, "yM": 0, "efficiency": 0}]}""");
        var result = CommandResult.Of(
            "study", "--scenario", cell, "--vary", "bits", "--values", "50", "--networks", "1", "--out", _folder.Root,
            "--algorithm-command", Script("""print('{"relayOf": [1]}')"""));
        Assert.Equal(2, result.Status);
        Assert.EndsWith("it answered [1]", result.Error.TrimEnd());
    }

    [SkippableTheory]
    [InlineData("time.sleep(600)", "2", "no answer came in 2 s")]
    [InlineData("sys.exit(3)", "600", "status 3")]
    public void NoProcessIsLeftBehind(string ending, string limitS, string cause)
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "Only on Linux are the children of a program that has died ended too.");
        var result = CommandResult.Of("solve", Network, "--time-limit", limitS, "--algorithm-command", Script($"""
            import subprocess, sys, time
            print(subprocess.Popen(['sleep', '600']).pid, file=sys.stderr)
            {ending}
            """));
        Assert.Contains(cause, result.Error);
        Assert.False(IsRunning(result.Error.TrimEnd().Split(' ')[^1]));
    }

    [Theory]
    [InlineData("cannot start no-such-scheduler", "--algorithm-command", "no-such-scheduler x")]
    [InlineData("a quote is never closed", "--algorithm-command", "a 'b")]
    [InlineData("names no program", "--algorithm-command", " ")]
    [InlineData("cannot go with --algorithm", "--algorithm-command", "a", "--algorithm", "exact")]
    [InlineData("cannot honour the hardware profile", "--algorithm-command", "a", "--profile", "hardware")]
    public void BadUsageIsRefused(string cause, params string[] options)
    {
        var result = CommandResult.Of(["run", .. options]);
        Assert.Equal(2, result.Status);
        Assert.Contains(cause, result.Error);
    }

    [Theory]
    [InlineData("""{"algorithm": "external"}""", "needs its program, from --algorithm-command")]
    [InlineData("""{"algorithmCommand": "a"}""", "unknown key")]
    public void ScenarioCannotNameAProgram(string scenario, string cause) =>
        Assert.Contains(cause, CommandResult.Of("run", _folder.Write("s.json", scenario)).Error);

    private static JsonNode[] Json(params string[] line)
    {
        var result = CommandResult.Of([.. line, "--json"]);
        Assert.Equal((0, ""), (result.Status, result.Error));
        return [.. result.Out.TrimEnd().Split('\n').Select(text => JsonNode.Parse(text)!)];
    }

    // A process that has ended has no command line, even if nobody has collected it yet.
    private static bool IsRunning(string id)
    {
        string path = $"/proc/{int.Parse(id, null)}/cmdline";
        return !SpinWait.SpinUntil(
            () => Record.Exception(() => Assert.NotEmpty(File.ReadAllText(path))) is not null,
            TimeSpan.FromSeconds(10));
    }

    private string Script(string text) => $"'{Python}' '{_folder.Write("program.py", text)}'";
}
