using System.CommandLine;
using Wpccn.Board;
using Wpccn.Emulator;
using Wpccn.Model;
using Wpccn.Settings;

namespace Wpccn.Cli;

/// <summary><c>--settings DIR</c>: the boards run these files, and not settings made from the scenario.</summary>
internal sealed class SettingsOption
{
    private readonly Option<string> _folder = new("--settings")
    {
        Description = "Give the scenario's boards the files AP.json, S1.json, ... of this folder as their settings.",
        HelpName = "DIR",
    };

    public SettingsOption(Command command) => command.Add(_folder);

    /// <summary>The files that would be read, which no output may replace.</summary>
    public string[] PathsIn(ParseResult parsed, Scenario scenario)
    {
        if (parsed.GetValue(_folder) is not { } folder) return [];
        if (scenario.Boards is null) throw new InputException("--settings needs a scenario that names its boards");
        CellSetup cell = CellSetup.Of(scenario);
        IEnumerable<string> names = Enumerable.Range(0, cell.Nodes.Count + 1).Select(cell.NameOf);
        return [.. names.Select(name => Path.Combine(folder, name + ".json"))];
    }

    /// <summary>Each station's settings, by port; null without the option. Any that cannot work get a notice.</summary>
    public static BoardSettings[]? Read(string[] paths, Terminal terminal)
    {
        if (paths.Length == 0) return null;
        BoardSettings[] settings = [.. paths.Select(SettingsConverter.ReadJson)];
        foreach (string reason in SettingsReview.Of([.. paths.Zip(settings)])) terminal.Notice(reason);
        return settings;
    }
}
