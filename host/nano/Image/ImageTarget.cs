namespace Wpccn.Nano;

/// <summary>An application in boards/ that can be flashed.</summary>
/// <param name="Name">What the user calls it.</param>
/// <param name="Assembly">The assembly that has its Main.</param>
/// <param name="Runtime">nanoff's name for the nanoFramework build that it runs on.</param>
/// <param name="HasSettings">Whether it runs the station that its settings in flash describe.</param>
public sealed record ImageTarget(string Name, string Assembly, string Runtime, bool HasSettings)
{
    /// <summary>Every one. The first is the default.</summary>
    public static IReadOnlyList<ImageTarget> All { get; } =
    [
        new("esp32", "Wpccn.Esp32", "ESP32_REV0", HasSettings: true),
        new("esp32-sx1262-ap", "Wpccn.Sx1262Ap", "ESP32_REV0", HasSettings: true) { NeedsSpi = true },
        new("esp32-sx1262-node", "Wpccn.Sx1262Node", "ESP32_REV0", HasSettings: true) { NeedsSpi = true },
        new("esp32s3-sx1262-ap", "Wpccn.Sx1262Ap", "ESP32_S3_QUAD", HasSettings: true) { NeedsSpi = true },
        new("esp32s3-sx1262-node", "Wpccn.Sx1262Node", "ESP32_S3_QUAD", HasSettings: true) { NeedsSpi = true },
        new("bench", "Wpccn.BenchBoard", "ESP32_REV0", HasSettings: false),
    ];

    /// <summary>Whether it reaches its radio through System.Device.Spi, which the default build leaves out.</summary>
    internal bool NeedsSpi { get; init; }

    /// <summary>Whether it needs that package, and this build of it has none.</summary>
    public bool LacksSpi => NeedsSpi && DeploymentImage.LacksSpi(DeviceFolder.PathOf(Assembly));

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
