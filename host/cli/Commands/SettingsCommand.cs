using System.CommandLine;
using Wpccn.Board;
using Wpccn.Model;
using Wpccn.Settings;

namespace Wpccn.Cli;

/// <summary><c>wpccn settings</c>: a board's settings, between JSON and the form in flash.</summary>
internal static class SettingsCommand
{
    public static Command Create(Terminal terminal) =>
        new("settings", "Make and check boards' settings, and turn them from JSON into the form in flash and back.")
        {
            Make(terminal),
            Check(terminal),
            Pack(terminal),
            Unpack(terminal),
        };

    private static Command Make(Terminal terminal)
    {
        var file = new Argument<string>("SCENARIO") { Description = "A scenario that names its boards." };
        var folder = new Option<string>("--out")
        {
            Description = "The folder for AP.json, S1.json, R1.json and so on. They hold the key.",
            HelpName = "DIR",
            DefaultValueFactory = _ => Path.Combine("artifacts", "settings"),
        };
        var command = new Command("make", "Write the settings that the emulator runs, for each board.")
        {
            file,
            folder,
        };
        command.SetAction(parsed => Make(terminal, parsed.GetRequiredValue(file), parsed.GetRequiredValue(folder)));
        return command;
    }

    private static int Make(Terminal terminal, string scenarioPath, string folder)
    {
        var cell = new ScenarioSettings(scenarioPath, terminal);
        (string Path, BoardSettings Settings)[] files =
            [.. cell.Stations.Select(station => (Path.Combine(folder, $"{station.Name}.json"), station.Settings))];
        foreach (var (path, _) in files) OutputFile.CheckDistinct(path, scenarioPath);
        bool replacesKey = cell.HasNewKey && File.Exists(files[0].Path);
        OutputFolder.Make(folder);
        SettingsOutput.WriteJson(files);
        if (replacesKey) terminal.Notice("the key is new, so every board that had the old files needs its new one");
        string[] stale =
        [
            .. Directory.GetFiles(folder, "*.json").Except(files.Select(file => file.Path))
                .Where(path => Path.GetFileName(path) is ['S' or 'R', >= '1' and <= '9', ..]).Order(),
        ];
        if (stale.Length > 0) terminal.Notice($"not of this cell, and left as they were: {string.Join(", ", stale)}");
        return Review(terminal, files);
    }

    private static Command Check(Terminal terminal)
    {
        var files = new Argument<string[]>("FILE")
        {
            Description = "Settings in JSON, or packed in a .bin file. Several are checked as one cell too.",
            Arity = ArgumentArity.OneOrMore,
        };
        var command = new Command("check", "Tell whether boards would accept the settings, and work.") { files };
        command.SetAction(parsed => Review(
            terminal,
            [.. parsed.GetRequiredValue(files).Select(path => (path, SettingsConverter.Read(path, terminal.Notice)))]));
        return command;
    }

    /// <summary>Describes the boards, says why they cannot work, and gives the exit status.</summary>
    public static int Review(Terminal terminal, IReadOnlyList<(string Name, BoardSettings Settings)> boards)
    {
        foreach (var (name, settings) in boards) terminal.Out.WriteLine($"{name}: {SettingsOutput.Describe(settings)}");
        IReadOnlyList<string> reasons = SettingsReview.Of(boards);
        foreach (string reason in reasons) terminal.Error.WriteLine($"wpccn: {reason}");
        if (reasons.Count > 0) return ExitStatus.Failed;
        if (boards.Count > 1) terminal.Out.WriteLine($"The {boards.Count} boards fit together as one cell.");
        return ExitStatus.Done;
    }

    private static Command Pack(Terminal terminal)
    {
        var file = new Argument<string>("FILE") { Description = "Settings in JSON." };
        var folder = new Option<string>("--out")
        {
            Description = "The folder for settings.bin and for deploy.json, which nanoff reads.",
            HelpName = "DIR",
            DefaultValueFactory = _ => Path.Combine("artifacts", "settings"),
        };
        var boot = new BootOption();
        var command = new Command("pack", "Write the form in flash, and print how to put it on a board.")
        {
            file,
            folder,
            boot,
        };
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(file);
            BoardSettings settings = SettingsConverter.Read(path, terminal.Notice);
            foreach (string reason in SettingsReview.Of([(path, settings)])) terminal.Notice(reason);
            string list =
                SettingsOutput.WriteForBoard(settings, parsed.GetRequiredValue(folder), path, boot.In(parsed));
            terminal.Out.WriteLine($"{path}: {SettingsOutput.Describe(settings)}");
            terminal.Out.WriteLine("Put them on a board with this command, then reset it:");
            terminal.Out.WriteLine($"  nanoff --serialport PORT --filedeployment \"{list}\"");
        });
        return command;
    }

    private static Command Unpack(Terminal terminal)
    {
        var file = new Argument<string>("FILE") { Description = "Packed settings." };
        var output = new Option<string>("--out")
        {
            Description = "The JSON file to write. It holds the key and the password, so it is never printed.",
            HelpName = "FILE",
            Required = true,
        };
        var command = new Command("unpack", "Turn the form in flash back into JSON.") { file, output };
        command.SetAction(parsed =>
        {
            BoardSettings settings = SettingsConverter.ReadStored(parsed.GetRequiredValue(file), terminal.Notice);
            string path = parsed.GetRequiredValue(output);
            OutputFile.CheckDistinct(path, parsed.GetRequiredValue(file));
            SettingsOutput.WriteJson(settings, path);
            terminal.Beside(path).Out.WriteLine($"{path}: {SettingsOutput.Describe(settings)}");
        });
        return command;
    }
}
