using System.Diagnostics;
using Wpccn.Emulator;
using Wpccn.Model;

namespace Wpccn.Tests.Replay;

/// <summary>Logs whose writer or reader goes away.</summary>
public sealed class CutLogTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("")]
    [InlineData("\n")]
    [InlineData("\0\0\0\0")]
    public void ALastLineCutAnywhereLeavesTheWholeOnes(string tail)
    {
        string[] lines = File.ReadAllLines(_folder.RunLogged("""{"layout": {"sources": 1, "relays": 0}}""", 2));
        for (int length = 1; length < lines[1].Length; length += 1 + 2 * tail.Length)
        {
            List<string> cuts = [];
            string log = _folder.Write("cut.jsonl", $"{lines[0]}\n{lines[1][..length]}{tail}");
            Assert.Equal([0], BlockLog.Read(log, block => block.Block, null, cut => cuts.Add(cut.Message)));
            Assert.StartsWith($"{log}: line 2: is cut short", Assert.Single(cuts));
        }
    }

    [Fact]
    public void TheCommandsUseTheWholeLinesAndSaySo()
    {
        string log = _folder.Write("cut.jsonl", File.ReadAllText(_folder.RunLogged("paper", 257))[..^100]);
        var replay = CommandResult.Of("replay", log);
        var report = CommandResult.Of("report", log, "--out", _folder.PathOf("page.html"), "--time-limit", "0");
        Assert.All([replay, report], result =>
        {
            Assert.Equal(0, result.Status);
            Assert.Contains("line 257: is cut short", result.Error);
            Assert.Contains("256 blocks", result.Out + result.Error);
        });
    }

    [Fact]
    public void ACutBeforeTheLastLineOrInTheOnlyOneIsAnError()
    {
        string[] lines = File.ReadAllLines(_folder.RunLogged("paper", 2));
        Assert.Contains("has no whole line", Refusal(lines[0][..500]));
        Assert.Contains("line 1", Refusal($"{lines[0][..30]}\n{lines[1]}\n"));

        string Refusal(string text) => Assert.Throws<InputException>(
            () => BlockLog.Read(_folder.Write("cut.jsonl", text), block => block, null, _ => { }).ToList()).Message;
    }

    /// <summary>Each board has a thread, which must not outlive a run that ends early.</summary>
    [SkippableTheory]
    [InlineData("paper")]
    [InlineData("boards")]
    public void ARunEndsWhenItsPipeCloses(string example)
    {
        Skip.If(OperatingSystem.IsWindows(), "There is no /dev/stdout.");
        string wpccn = typeof(Wpccn.Cli.Program).Assembly.Location;
        string cell = Repository.PathOf($"examples/{example}.json");
        using Process run = Process.Start(
            new ProcessStartInfo("dotnet", [wpccn, "run", cell, "--blocks", "2000000000", "--log", "/dev/stdout"])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;
        Assert.StartsWith("{\"version\"", run.StandardOutput.ReadLine());
        run.StandardOutput.Close();

        // The limit is only there to end a hang.
        bool ended = run.WaitForExit(120_000);
        run.Kill();
        Assert.True(ended);
        Assert.Equal(1, run.ExitCode);
        Assert.Contains("closed", run.StandardError.ReadToEnd());
    }
}
