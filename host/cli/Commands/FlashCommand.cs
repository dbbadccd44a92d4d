using System.CommandLine;
using Wpccn.Board;
using Wpccn.Model;
using Wpccn.Nano;
using Wpccn.Settings;

namespace Wpccn.Cli;

/// <summary><c>wpccn flash</c>: one board, from blank to running.</summary>
internal sealed class FlashCommand
{
    private readonly Argument<string> _file = new("FILE")
    {
        Description = "A scenario that names its boards, with --node; or else one board's settings.",
    };

    private readonly Option<string> _node = new("--node")
    {
        Description = "Which of the scenario's stations this board is: AP, S1, S2, R1 and so on, or its name.",
        HelpName = "ID",
    };

    private readonly Option<string> _port = new("--port")
    {
        Description = "The board's serial port, such as COM5 or /dev/ttyUSB0.",
        HelpName = "PORT",
        Required = true,
    };

    private readonly Option<string> _image = new("--image")
    {
        Description = "A file from 'wpccn image', in place of the stock application.",
        HelpName = "FILE",
    };

    private readonly Option<string> _runtime = new("--runtime")
    {
        Description = $"Install this version of the runtime, or '{Flashing.Latest}', even if the board has one.",
        HelpName = "VERSION",
    };

    private readonly Option<bool> _dryRun = new("--dry-run") { Description = "Print the steps, and touch nothing." };
    private readonly BootOption _boot = new();
    private readonly Terminal _terminal;

    private FlashCommand(Terminal terminal) => _terminal = terminal;

    public static Command Create(Terminal terminal)
    {
        var flash = new FlashCommand(terminal);
        var command = new Command("flash", "Put the runtime, the image and the settings on a board, with nanoff 2.5.")
        {
            flash._file, flash._node, flash._port, flash._image, flash._runtime, flash._boot, flash._dryRun,
        };
        command.SetAction(flash.Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        string path = parsed.GetRequiredValue(_file), name = parsed.GetValue(_node) ?? path;
        bool isDry = parsed.GetValue(_dryRun);
        int? boot = _boot.In(parsed);
        ScenarioSettings? cell = parsed.GetValue(_node) is null ? null : new ScenarioSettings(path, _terminal);
        (name, BoardSettings settings) = cell?.Station(_node.Name, name) ?? (path, ReadSettings(path));
        if (settings.Radio == RadioKind.None)
        {
            throw new InputException($"{name}: names no board to flash: it is batteryFree, or its radio is none");
        }
        string? image = parsed.GetValue(_image);
        ImageTarget? stock = image is not null ? null
            : ImageTarget.For(settings) ?? throw new InputException($"{name}: its radio needs an --image of your own");
        if (boot is not null && settings.Role != Role.AccessPoint) throw new InputException("--boot: is for the AP");
        if (SettingsCommand.Review(_terminal, [(name, settings)]) != ExitStatus.Done) return ExitStatus.Failed;

        string runtime = BoardDescriptor.Of(settings.Radio).Runtime;
        Flashing Plan(string imagePath, string listPath) => new(
            parsed.GetRequiredValue(_port), runtime, imagePath, listPath, SettingsOutput.ChecksumOf(settings))
        {
            RuntimeVersion = parsed.GetValue(_runtime),
        };
        if (isDry)
        {
            if (stock is { LacksSpi: true }) _terminal.Notice(ImageCommand.NeedsSpi(stock.Name, "flash ..."));
            if (cell is { HasNewKey: true }) _terminal.Notice("the cell has no key yet, so its checksum will differ");
            IReadOnlyList<string> steps = Plan(image ?? stock!.FileName, "deploy.json").Steps();
            foreach (string step in steps) _terminal.Out.WriteLine(step);
            return ExitStatus.Done;
        }
        using var scratch = new ScratchFolder();
        string list = SettingsOutput.WriteForBoard(settings, scratch.Root, path, boot);
        Flashing plan = Plan(image ?? BuildStock(stock!, scratch), list);
        cell?.KeepKey(_terminal);
        plan.Run(_terminal.Out.WriteLine, _terminal.Interrupt);
        _terminal.Out.WriteLine($"{name} is running.");
        return ExitStatus.Done;
    }

    private BoardSettings ReadSettings(string path)
    {
        try
        {
            return SettingsConverter.Read(path, _terminal.Notice);
        }
        catch (InputException refusal) when (refusal.Message.Contains("unknown key", StringComparison.Ordinal))
        {
            throw new InputException($"{refusal.Message} (if this is a scenario, give --node too)", refusal);
        }
    }

    private static string BuildStock(ImageTarget target, ScratchFolder scratch)
    {
        if (target.LacksSpi) throw new InputException(ImageCommand.NeedsSpi(target.Name, "flash ..."));
        string path = scratch.PathOf(target.FileName);
        DeploymentImage.Build(target.Assembly).Write(path);
        return path;
    }
}
