using Wpccn.Board;
using Wpccn.Model;
using Wpccn.Nano;
using Wpccn.Settings;
using Wpccn.Tests.Boards;
using Wpccn.Tests.Gateway;

namespace Wpccn.Tests.Device;

/// <summary>Flashes a stand-in for nanoff, whose board's console is a pseudo-terminal.</summary>
public sealed class FlashingTests : IDisposable
{
    private const string Natives =
        "  mscorlib v100.5.0.24, checksum 0x1549C856\n  System.Math v100.0.5.5, checksum 0x9F9E2A7E\n";

    private readonly TempFolder _folder = new();
    private readonly List<string> _said = [];

    public FlashingTests() => _folder.Write("download", Natives);

    // The second word tells nanoff's operations apart.
    private string[] Calls => [.. File.ReadLines(_folder.PathOf("calls")).Skip(1).Select(call => call.Split(' ')[1])];

    private string Port => _folder.PathOf("port");

    public void Dispose() => _folder.Dispose();

    [SkippableFact]
    public void BlankBoardGetsRuntimeImageAndSettingsAndShowsTheirChecksum()
    {
        Flash();
        Assert.Equal(["--devicedetails", "--target", "--devicedetails", "--deploy", Port], Calls);
        Assert.Equal(File.ReadAllBytes(_folder.PathOf("app.bin")), File.ReadAllBytes(_folder.PathOf("image")));
        Assert.Contains(_said, line => line.Contains("in use, checksum"));
    }

    [SkippableFact]
    public void RuntimeThatFitsIsKept()
    {
        _folder.Write("runtime", Natives);
        Flash();
        Assert.Equal(["--devicedetails", "--deploy", Port], Calls);
    }

    [SkippableTheory]
    [InlineData("9F9E2A7E", "46092CB1", "System.Math needs 0x9F9E2A7E, and the board has 0x46092CB1")]
    [InlineData("System.Math v100.0.5.5, checksum 0x9F9E2A7E", "", "System.Math needs 0x9F9E2A7E, and the board lacks")]
    public void RuntimeThatWouldNotLoadTheImageIsNamedAndLeftAloneUntilAnotherIsAskedFor(
        string old, string replacement, string cause)
    {
        _folder.Write("runtime", Natives.Replace(old, replacement));
        Assert.Contains(cause, Assert.Throws<NanoToolException>(() => Flash()).Message);
        Assert.Equal(["--devicedetails"], Calls);

        Flash(plan => plan with { RuntimeVersion = "1.16.0.1" });
        Assert.Contains("--fwversion 1.16.0.1", File.ReadAllText(_folder.PathOf("calls")));
    }

    [SkippableFact]
    public void FileThatNanoffCouldNotWriteIsAFailure()
    {
        _folder.Write("full", "");
        Assert.Contains("Error deploying", Assert.Throws<NanoToolException>(() => Flash()).Message);
    }

    [SkippableFact]
    public void NanoffThreeIsRefusedBeforeItTouchesTheBoard()
    {
        _folder.Write("version", "3.0.0-preview.1");
        Assert.Contains("is nanoff 3.0.0, and wpccn drives 2.5", Assert.Throws<InputException>(() => Flash()).Message);
        Assert.Empty(Calls);
    }

    [SkippableTheory]
    [InlineData("settings copy 1: in use, checksum 0BADC0DE", "runs on settings with checksum 0BADC0DE")]
    [InlineData("settings: using the defaults", "the board says: settings: using the defaults")]
    [InlineData("fault: InvalidOperationException: no working radio", "no working radio")]
    [InlineData("\xFE\xFF", "printed no settings")]
    public void BoardThatDoesNotComeUpOnTheSettingsIsAFailure(string console, string cause)
    {
        Flashing Impatient(Flashing plan) => cause == "printed no settings" ? plan with { BootLimit = default } : plan;
        Assert.Contains(cause, Assert.Throws<NanoToolException>(() => Flash(Impatient, console)).Message);
    }

    [Fact]
    public void DryRunPrintsTheStepsForTheBoardThatTheSettingsName()
    {
        string settings = Repository.PathOf("examples/settings-sx1262-node.json");
        var result = CommandResult.Of("flash", settings, "--port", "COM5", "--dry-run");
        Assert.Equal(0, result.Status);
        Assert.Contains("nanoff --update --target ESP32_S3_QUAD --serialport COM5", result.Out);
        Assert.Contains("--image wpccn-esp32s3-sx1262-node.bin", result.Out);
    }

    [Fact]
    public void ImageThatIsCutShortIsRefused()
    {
        File.WriteAllBytes(_folder.PathOf("cut.bin"), Image()[..^8]);
        var result = CommandResult.Of(
            "flash", Repository.PathOf("examples/settings.json"), "--port", Port, "--image", _folder.PathOf("cut.bin"));
        Assert.Equal(2, result.Status);
        Assert.Contains("cut.bin: is not a whole file", result.Error);
    }

    private static byte[] Image() =>
    [
        .. from name in (string[])["mscorlib.pe", "System.Math.pe"]
           let pe = File.ReadAllBytes(Path.Combine(DeviceFolder.Root, name))
           from value in pe.Concat(new byte[-pe.Length & 3])
           select value,
    ];

    /// <summary>The board prints what the firmware does for the listed files, or else the test's words.</summary>
    private void Flash(Func<Flashing, Flashing>? change = null, string? console = null)
    {
        using var terminal = new PseudoTerminal(Port);
        File.Copy(Repository.PathOf("tests/host/Device/nanoff.sh"), _folder.PathOf("nanoff"), overwrite: true);
        File.WriteAllBytes(_folder.PathOf("app.bin"), Image());
        var settings = new BoardSettings { GatePin = 25 };
        string list = SettingsOutput.WriteForBoard(settings, _folder.Root, "settings.json");
        var boot = new TestConsole();
        StoredSettings.Load(new MemoryStore().Deploy(list), boot);
        uint checksum = SettingsOutput.ChecksumOf(settings);
        var plan = new Flashing(Port, "ESP32_REV0", _folder.PathOf("app.bin"), list, checksum)
        {
            Tool = NanoTool.Flasher with { ReadVariable = _ => _folder.PathOf("nanoff") },
            StartTime = TimeSpan.Zero,
        };
        (change?.Invoke(plan) ?? plan).Run(Hear, CancellationToken.None);

        void Hear(string line)
        {
            _said.Add(line);
            if (line.Contains("reset button")) terminal.Write($"\xC3rst:0x1\r\n{console ?? boot.Lines[0]}\r\n");
        }
    }
}
