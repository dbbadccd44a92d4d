using System.CommandLine;
using Spectre.Console;
using Wpccn.Board;
using Wpccn.Model;
using Wpccn.Nano;
using Wpccn.Settings;

namespace Wpccn.Cli;

/// <summary><c>wpccn image</c>: the file that nanoff puts on a board.</summary>
internal static class ImageCommand
{
    public static Command Create(Terminal terminal)
    {
        string[] boards = [.. ImageTarget.All.Select(target => target.Name)];
        var board = new Option<string>("--board")
        {
            Description = $"The application to build, one of:\n{string.Join(", ", boards)}.\n",
            HelpName = "NAME",
            DefaultValueFactory = _ => boards[0],
        };
        var folder = new Option<string>("--out")
        {
            Description = "The folder for the image.",
            HelpName = "DIR",
            DefaultValueFactory = _ => Path.Combine("artifacts", "image"),
        };
        var settings = new Option<string>("--settings")
        {
            Description = "The board's settings in JSON, for the heap figure. The image itself holds no settings.",
            HelpName = "FILE",
        };
        var app = new Option<string>("--app")
        {
            Description = "Your own application, in place of --board: its .exe file, with its libraries beside it.",
            HelpName = "FILE",
        };
        var command = new Command("image", "Build and check a board's image. It needs the metadata processor.")
        {
            board,
            app,
            folder,
            settings,
        };
        command.SetAction(parsed =>
        {
            (string outFolder, string? settingsPath) = (parsed.GetRequiredValue(folder), parsed.GetValue(settings));
            if (parsed.GetValue(app) is not { } appPath)
            {
                ImageTarget target = ImageTarget.All.Single(target => target.Name == parsed.OneOf(board, boards));
                BuildStock(terminal, target, outFolder, settingsPath);
            }
            else if (parsed.GetResult(board) is { Implicit: false })
            {
                throw new InputException("--app: an application of your own takes the place of --board");
            }
            else BuildUsers(terminal, appPath, outFolder, settingsPath);
        });
        return command;
    }

    /// <summary>Says how to get a build that can make an image for an SX1262.</summary>
    public static string NeedsSpi(string image, string commandLine) =>
        $"{image} needs nanoFramework.System.Device.Spi, which this build leaves out. In the source tree, run: "
        + $"dotnet run --project host/cli -p:WithSpi=true -- {commandLine}";

    private static void BuildStock(Terminal terminal, ImageTarget target, string folder, string? settingsPath)
    {
        if (settingsPath is not null && !target.HasSettings)
        {
            throw new InputException($"--settings: the {target.Name} image reads no settings");
        }
        if (target.LacksSpi)
        {
            throw new InputException(NeedsSpi($"--board: {target.Name}", $"image --board {target.Name}"));
        }
        string path = Path.Combine(folder, target.FileName);
        Write(terminal, () => DeploymentImage.Build(target.Assembly), path, settingsPath);
        terminal.Out.WriteLine("\nFlash the runtime once, then the image:");
        foreach (string line in target.FlashCommands(path)) terminal.Out.WriteLine($"  {line}");
    }

    private static void BuildUsers(Terminal terminal, string appPath, string folder, string? settingsPath)
    {
        string path = Path.Combine(folder, Path.GetFileNameWithoutExtension(appPath) + ".bin");
        OutputFile.CheckDistinct(path, appPath);
        Write(terminal, Build, path, settingsPath);
        terminal.Out.WriteLine("\nPut it on a board with:");
        terminal.Out.WriteLine($"  wpccn flash SCENARIO --node ID --port PORT --image \"{path}\"");

        DeploymentImage Build() => DeploymentImage.BuildFile(appPath) is { LacksSpi: false } image
            ? image
            : throw new InputException(NeedsSpi($"{appPath}: links, but its image", $"image --app \"{appPath}\""));
    }

    private static void Write(Terminal terminal, Func<DeploymentImage> build, string path, string? settingsPath)
    {
        BoardSettings settings = settingsPath is null ? new BoardSettings() : SettingsConverter.ReadJson(settingsPath);
        DeploymentImage image = build();
        string loaded = NanoTool.Clr.IsInstalled
            ? $"Loaded on nanoCLR: {string.Join(", ", image.LoadPortablePart(terminal.Interrupt))}."
            : "Not loaded on nanoCLR, which is not installed.";
        OutputFile.CheckDistinct(path, settingsPath);
        OutputFolder.Make(Path.GetDirectoryName(path)!);
        int bytes = image.Write(path);

        terminal.Screen.Write(Contents(image));
        terminal.Out.WriteLine($"{path}: {bytes:N0} bytes, of which our own assemblies are {image.OwnBytes:N0}.");
        terminal.Out.WriteLine("Every reference resolves, and each native part is the one that its package declares.");
        terminal.Out.WriteLine(loaded);
        if (!image.HasAccessPoint) return;
        terminal.Out.WriteLine(Heap(settings));
        if (settings.Role != Role.AccessPoint || BoardDescriptor.Of(settings.Radio).Sx1262 is null) return;
        int heldBytes = HeapModel.BoardBytes(settings) + image.OwnTableBytes;
        terminal.Out.WriteLine($"With its drivers and the runtime's tables for our assemblies: {heldBytes:N0} bytes.");
    }

    private static Table Contents(DeploymentImage image)
    {
        Table table = new Table().Border(TableBorder.Simple).AddColumn("Assembly")
            .AddColumn("Bytes", column => column.RightAligned()).AddColumn("Needs in the runtime");
        foreach (PeFile assembly in image.Assemblies)
        {
            table.AddRow(assembly.Name, $"{assembly.Bytes.Length:N0}", $"{image.NativePartOf(assembly)}");
        }
        return table;
    }

    private static string Heap(BoardSettings settings)
    {
        int Bytes(int blockBytes) => HeapModel.AccessPointBytes(settings.Air, settings.AccessPoint, blockBytes);
        return $"Heap for an access point of {settings.AccessPoint.MaxSources} x {settings.AccessPoint.MaxRelays}: "
            + $"{Bytes(HeapModel.BoardBlockBytes):N0} bytes on a 32-bit board, "
            + $"{Bytes(HeapModel.PcBlockBytes):N0} on 64-bit nanoCLR.";
    }
}
