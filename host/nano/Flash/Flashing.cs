using System.Diagnostics;
using System.Text.RegularExpressions;
using Wpccn.Model;

namespace Wpccn.Nano;

/// <summary>Takes one board from blank to running: the runtime, an image and the settings.</summary>
/// <param name="Port">The board's serial port.</param>
/// <param name="Runtime">nanoff's name for the runtime.</param>
/// <param name="ImagePath">The application.</param>
/// <param name="ListPath">The list of files to put in the board's flash.</param>
/// <param name="SettingsChecksum">What the board prints at boot once it has those files.</param>
public sealed partial record Flashing(
    string Port, string Runtime, string ImagePath, string ListPath, uint SettingsChecksum)
{
    /// <summary>In place of a runtime's version: the newest.</summary>
    public const string Latest = "latest";

    /// <summary>The runtime to install even if the board has one; null to keep what it has.</summary>
    public string? RuntimeVersion { get; init; }

    /// <summary>How long the board may take to boot.</summary>
    public TimeSpan BootLimit { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>How long after its settings a board has started its radio, or said why not.</summary>
    internal TimeSpan StartTime { get; init; } = TimeSpan.FromSeconds(5);

    internal NanoTool Tool { get; init; } = NanoTool.Flasher;

    private string? Version => RuntimeVersion == Latest ? null : RuntimeVersion;

    /// <summary>What <see cref="Run"/> would do.</summary>
    public IReadOnlyList<string> Steps()
    {
        var nanoff = new Nanoff(Tool, Port, CancellationToken.None);
        static string Line(string[] arguments) => $"nanoff {string.Join(' ', arguments)}";
        return
        [
            Line(nanoff.Install(Runtime, Version)) + (RuntimeVersion is null ? "    # unless a runtime answers" : ""),
            Line(nanoff.Details) + "    # and stop unless it has the image's native checksums",
            Line(nanoff.Deploy(ImagePath)),
            Line(nanoff.Store(ListPath)),
            $"# reset the board, and read checksum {SettingsChecksum:X8} on its console",
        ];
    }

    /// <summary>Does it, and tells <paramref name="say"/> of each step.</summary>
    /// <exception cref="InputException">nanoff is missing, or the image is not one.</exception>
    /// <exception cref="NanoToolException">A step failed.</exception>
    public void Run(Action<string> say, CancellationToken interrupt)
    {
        uint[] needed = ReadImage();
        var nanoff = new Nanoff(Tool, Port, interrupt);
        nanoff.CheckVersion();
        (string Name, uint Checksum)[]? held = RuntimeVersion is null ? nanoff.NativeAssemblies() : null;
        if (held is null)
        {
            say($"Installing the runtime {Runtime}.");
            nanoff.Run(nanoff.Install(Runtime, Version));
            // A new runtime formats its flash drive before it answers.
            held = nanoff.NativeAssemblies() ?? nanoff.NativeAssemblies()
                ?? throw new NanoToolException($"{Port}: the new runtime does not answer; reset it and try again");
        }
        Compare(needed, held);
        say($"The runtime has the image's {needed.Length} native checksums. Writing the image and the settings.");
        nanoff.Run(nanoff.Deploy(ImagePath));
        nanoff.Run(nanoff.Store(ListPath));
        Confirm(BootWatch.Lines(Port, BootLimit, say, interrupt), say);
    }

    private uint[] ReadImage()
    {
        try
        {
            return PeHeader.NativeChecksums(File.ReadAllBytes(ImagePath))
                ?? throw new InputException($"{ImagePath}: is not a whole file that 'wpccn image' wrote");
        }
        catch (Exception error) when (FileError.Covers(error))
        {
            throw FileError.Reading(ImagePath, error);
        }
    }

    // nanoff deploys without looking, and the loader's complaint never reaches the console.
    private void Compare(uint[] needed, (string Name, uint Checksum)[] held)
    {
        uint[] lacking = [.. needed.Except(held.Select(part => part.Checksum))];
        if (lacking.Length == 0) return;
        IEnumerable<string> lines =
            from checksum in lacking
            let name = NameOf(checksum)
            let has = held.Where(part => part.Name == name).Select(part => $"has 0x{part.Checksum:X8}")
            select $"  {name} needs 0x{checksum:X8}, and the board {has.FirstOrDefault("lacks it")}";
        throw new NanoToolException(
            $"{Port}: the board's runtime would not load the image, so the image was not written:\n"
            + $"{string.Join('\n', lines)}\nInstall another with --runtime VERSION, or --runtime {Latest}.");
    }

    private static string NameOf(uint checksum) => Directory.GetFiles(DeviceFolder.Root, "*.pe")
        .Where(path => PeHeader.NativeChecksum(File.ReadAllBytes(path)) == checksum)
        .Select(Path.GetFileNameWithoutExtension).FirstOrDefault() ?? "a package of the application";

    private void Confirm(IEnumerable<string?> console, Action<string> say)
    {
        Stopwatch? started = null;
        foreach (string? line in console)
        {
            Match said = BootLine().Match(line ?? "");
            if (said.Success) say($"  {said.Value}");
            if (said.Groups["trouble"].Success) throw new NanoToolException($"{Port}: the board says: {said.Value}");
            if (said.Groups["checksum"] is { Success: true, Value: var checksum })
            {
                started ??= checksum == $"{SettingsChecksum:X8}" ? Stopwatch.StartNew() : throw new NanoToolException(
                    $"{Port}: the board runs on settings with checksum {checksum}, not {SettingsChecksum:X8}");
            }
            if (started?.Elapsed > StartTime) return;
        }
        if (started is not null) return;
        throw new NanoToolException(
            $"{Port}: the board is written, but printed no settings within {BootLimit.TotalSeconds} s. Reset it, and "
            + $"look for checksum {SettingsChecksum:X8} on its console.");
    }

    [GeneratedRegex(
        @"settings copy \d: in use, checksum (?<checksum>[0-9A-F]{8})"
        + "|(?<trouble>settings: using the defaults|^(fault|idle): .*)"
        + @"|^(settings|radio|boot \d|slow board|no network).*")]
    private static partial Regex BootLine();
}
