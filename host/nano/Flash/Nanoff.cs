using System.Text.RegularExpressions;
using Wpccn.Model;

namespace Wpccn.Nano;

/// <summary>Drives nanoff 2.5, nanoFramework's flasher, for the board on one port.</summary>
/// <remarks>The flags and the lines that are looked for are those of version 2.5.162.</remarks>
internal sealed partial class Nanoff(NanoTool tool, string port, CancellationToken interrupt)
{
    public const string Advice = "Install it with 'dotnet tool install --global nanoff --version 2.5.162'";

    // Installing a runtime includes its download.
    private static readonly TimeSpan Limit = TimeSpan.FromMinutes(10);

    public string[] Details => ["--nanodevice", "--devicedetails", "--serialport", port];

    public string[] Install(string runtime, string? version) =>
    [
        "--update", "--target", runtime, "--serialport", port,
        .. version is null ? [] : (string[])["--fwversion", version],
    ];

    // With --target in place of --nanodevice, nanoff may take a fixed address within the runtime's own partition.
    public string[] Deploy(string imagePath) =>
        ["--nanodevice", "--deploy", "--serialport", port, "--image", imagePath];

    public string[] Store(string listPath) => ["--serialport", port, "--filedeployment", listPath];

    /// <summary>Refuses version 3, whose verbs replace these flags.</summary>
    public void CheckVersion()
    {
        (_, string output, string errors) = tool.Capture(["--version"], Limit, interrupt);
        Match version = Version().Match(output + errors);
        if (!version.Success || version.Groups["major"].Value == "2") return;
        throw new InputException($"{tool.Find()}: is nanoff {version.Value}, and wpccn drives 2.5. {Advice}.");
    }

    /// <summary>The native assemblies of the board's runtime, or null if no runtime answers.</summary>
    public (string Name, uint Checksum)[]? NativeAssemblies()
    {
        (int status, string output, _) = tool.Capture(Details, Limit, interrupt);
        (string, uint)[] listed =
        [
            .. NativeLine().Matches(output)
                .Select(line => (line.Groups["name"].Value, Convert.ToUInt32(line.Groups["checksum"].Value, 16))),
        ];
        return status == 0 && listed.Length > 0 ? listed : null;
    }

    /// <summary>Runs one step. nanoff exits with 0 when it could not write a file, so its words count too.</summary>
    public void Run(string[] arguments)
    {
        (int status, string output, string errors) = tool.Capture(arguments, Limit, interrupt);
        if (status == 0 && !Failure().IsMatch(output)) return;
        throw new NanoToolException($"nanoff {string.Join(' ', arguments)} failed:\n{NanoTool.Tail(output + errors)}");
    }

    [GeneratedRegex(@"(?<major>\d+)\.\d+\.\d+")]
    private static partial Regex Version();

    [GeneratedRegex(@"(?<name>\S+) v[\d.]+, checksum 0x(?<checksum>[0-9A-F]{8})")]
    private static partial Regex NativeLine();

    [GeneratedRegex(@"(Error|Exception) deploying content file|FAILED!|Error E\d{4}|No operation was performed")]
    private static partial Regex Failure();
}
