using System.Security.Cryptography;
using Wpccn.Board;
using Wpccn.Emulator;
using Wpccn.Gateway;
using Wpccn.Model;
using Wpccn.Settings;

namespace Wpccn.Cli;

/// <summary>The settings that the emulator gives each station of a scenario, with a key.</summary>
/// <remarks>
/// The key is the scenario's own, or else the one in the file of the same name that ends in <c>.key</c>, or else new.
/// </remarks>
internal sealed class ScenarioSettings
{
    private const string ExampleKey = "000102030405060708090a0b0c0d0e0f";

    private readonly string _path;
    private readonly string _keyPath;

    // The scenario's own names for its nodes, by port.
    private readonly string?[] _names;

    /// <exception cref="InputException">The scenario is bad, or names no boards.</exception>
    public ScenarioSettings(string path, Terminal terminal)
    {
        Scenario scenario = JsonFile.Read<Scenario>(path);
        if (scenario.Boards is null)
        {
            throw new InputException(
                $$"""{{path}}: names no boards; add "boards": {"accessPoint": "heltecV3", "nodes": "heltecV3"}""");
        }
        (_path, _keyPath) = (path, Path.ChangeExtension(path, ".key"));
        string? kept = scenario.Protocol.Key
            ?? (File.Exists(_keyPath) ? Convert.ToHexString(SecretFile.ReadKey(_keyPath)) : null);
        if (kept?.ToLowerInvariant() == ExampleKey) terminal.Notice($"{path}: its key is the examples', and no secret");
        HasNewKey = kept is null;
        string key = kept ?? RandomNumberGenerator.GetHexString(2 * SettingsFields.KeyBytes);
        CellSetup cell = SetUp(path, scenario with { Protocol = scenario.Protocol with { Key = key } });
        terminal.NoticeOf(path, scenario, ScenarioUse.Run);
        IEnumerable<int> ports = Enumerable.Range(0, cell.Nodes.Count + 1);
        Stations = [.. ports.Select(port => (cell.NameOf(port), cell.BoardSettingsOf(port)))];
        _names = new string?[Stations.Count];
        foreach (var (i, node) in (scenario.Sources ?? []).Index()) _names[1 + i] = node.Name;
        foreach (var (j, node) in (scenario.Relays ?? []).Index()) _names[1 + scenario.SourceCount + j] = node.Name;
    }

    /// <summary>The AP, the sources and the relays.</summary>
    public IReadOnlyList<(string Name, BoardSettings Settings)> Stations { get; }

    /// <summary>Whether the key was drawn just now.</summary>
    public bool HasNewKey { get; }

    /// <summary>The station that an option gives by its id, or else by its name in the scenario.</summary>
    public (string Name, BoardSettings Settings) Station(string option, string name)
    {
        string[] ids = [.. Stations.Select(station => station.Name)];
        int[] ports = PortsIn(ids) is [_, ..] byId ? byId : PortsIn(_names);
        string quoted = $"\"{InputException.Excerpt(name)}\"";
        return ports switch
        {
            [var port] => Stations[port],
            [] => throw new InputException($"{option}: the scenario has no {quoted}; "
                + Spelling.Advise(name, [.. ids, .. _names.OfType<string>().Select(InputException.Excerpt)])),
            _ => throw new InputException(
                $"{option}: {quoted} names {string.Join(" and ", ports.Select(port => ids[port]))}; give one of those"),
        };

        int[] PortsIn(string?[] names) =>
        [
            .. from one in names.Index()
               where name.Equals(one.Item, StringComparison.OrdinalIgnoreCase)
               select one.Index,
        ];
    }

    /// <summary>Writes a new key beside the scenario, so that the boards flashed later get the same.</summary>
    public void KeepKey(Terminal terminal)
    {
        if (!HasNewKey) return;
        OutputFile.CheckDistinct(_keyPath, _path);
        SettingsOutput.WriteKey(Stations[0].Settings.Air.Key!, _keyPath);
        terminal.Notice($"{_keyPath} now holds the key for the cell's other boards and its gateway; keep it private");
    }

    private static CellSetup SetUp(string path, Scenario scenario)
    {
        try
        {
            return CellSetup.Of(scenario);
        }
        catch (InputException refusal)
        {
            throw refusal.At(path);
        }
    }
}
