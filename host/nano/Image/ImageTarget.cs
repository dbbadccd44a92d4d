using Wpccn.Board;

namespace Wpccn.Nano;

/// <summary>An application in boards/ that can be flashed.</summary>
/// <param name="Name">What the user calls it.</param>
/// <param name="Assembly">The assembly that has its Main.</param>
/// <param name="Runtime">nanoff's name for the nanoFramework build that it runs on.</param>
/// <param name="HasSettings">Whether it runs the station that its settings in flash describe.</param>
public sealed record ImageTarget(string Name, string Assembly, string Runtime, bool HasSettings)
{
    private const string Rig = "Wpccn.Esp32", Ap = "Wpccn.Sx1262Ap", Node = "Wpccn.Sx1262Node";

    private static readonly string Esp32 = BoardDescriptor.Of(RadioKind.Rig).Runtime;
    private static readonly string Esp32S3 = BoardDescriptor.Of(RadioKind.HeltecV3).Runtime;

    /// <summary>Every one. The first is the default.</summary>
    public static IReadOnlyList<ImageTarget> All { get; } =
    [
        new("esp32", Rig, Esp32, HasSettings: true),
        new("esp32-sx1262-ap", Ap, Esp32, HasSettings: true) { NeedsSpi = true },
        new("esp32-sx1262-node", Node, Esp32, HasSettings: true) { NeedsSpi = true },
        new("esp32s3-sx1262-ap", Ap, Esp32S3, HasSettings: true) { NeedsSpi = true },
        new("esp32s3-sx1262-node", Node, Esp32S3, HasSettings: true) { NeedsSpi = true },
        new("bench", "Wpccn.BenchBoard", Esp32, HasSettings: false),
    ];

    /// <summary>Whether it reaches its radio through System.Device.Spi, which the default build leaves out.</summary>
    internal bool NeedsSpi { get; init; }

    /// <summary>Whether it needs that package, and this build of it has none.</summary>
    public bool LacksSpi => NeedsSpi && DeviceProgram.Closure(DeviceFolder.PathOf(Assembly))
        .Any(path => Path.GetFileNameWithoutExtension(path) == DeploymentImage.SpiDeclarations);

    /// <summary>The name of its image.</summary>
    public string FileName => $"wpccn-{Name}.bin";

    /// <summary>The one that runs these settings, or null if none has their radio.</summary>
    public static ImageTarget? For(BoardSettings settings)
    {
        BoardDescriptor board = BoardDescriptor.Of(settings.Radio);
        string? assembly = board.Sx1262 is not null ? settings.Role == Role.AccessPoint ? Ap : Node
            : settings.Radio == RadioKind.Rig ? Rig : null;
        ImageTarget[] fitting = [.. All.Where(target => target.Assembly == assembly)];
        return fitting.FirstOrDefault(target => target.Runtime == board.Runtime) ?? fitting.FirstOrDefault();
    }

    /// <summary>The commands that put the runtime and then an image on a board.</summary>
    /// <remarks>
    /// With --nanodevice, nanoff asks the runtime where an application goes. With --target it takes a fixed address,
    /// which lies within the runtime's own partition on current ESP32 builds.
    /// </remarks>
    public IReadOnlyList<string> FlashCommands(string imagePath) =>
    [
        $"nanoff --update --target {Runtime} --serialport PORT",
        $"nanoff --nanodevice --deploy --serialport PORT --image \"{imagePath}\"",
    ];
}
