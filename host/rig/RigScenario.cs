using System.Reflection;
using Wpccn.Emulator;
using Wpccn.Model;
using Wpccn.Solvers;

namespace Wpccn.Rig;

/// <summary>A scenario for the rig, and its name in reports.</summary>
public sealed record RigScenario(string Name, Scenario Scenario)
{
    /// <summary>The suite in tests/rig, which this assembly carries.</summary>
    public static IReadOnlyList<RigScenario> Suite =>
    [
        Carried("paper-cell"),
        Carried("full-capacity") with { FillsBoard = true },
        Carried("deep-fade"),
        Carried("silent-node"),
        Carried("real-parts"),
        Carried("steady-blocks"),
    ];

    /// <summary>Whether the layout takes as many sources and relays as the board's settings have room for.</summary>
    internal bool FillsBoard { get; init; }

    /// <summary>Reads a scenario file.</summary>
    /// <exception cref="InputException">It is bad, or no board can run it.</exception>
    public static RigScenario Read(string path)
    {
        Scenario scenario = JsonFile.Read<Scenario>(path);

        // The rig's board is the AP, on virtual time. Of a cell on boards, only the profile is left.
        scenario = scenario with { Hardware = scenario.Hardware, Boards = null };
        try
        {
            if (SolverCatalog.DeviceAlgorithm(scenario.Algorithm) is null)
            {
                throw new InputException($"algorithm: '{scenario.Algorithm}' does not run on a board");
            }
            // What the emulator would refuse is found now, before a board is kept waiting.
            _ = new Emulation(scenario);
        }
        catch (InputException error)
        {
            throw error.At(path);
        }
        return new RigScenario(Path.GetFileNameWithoutExtension(path), scenario);
    }

    internal Scenario For(Greeting board) => FillsBoard
        ? Scenario with { Layout = Scenario.Layout with { Sources = board.MaxSources, Relays = board.MaxRelays } }
        : Scenario;

    private static RigScenario Carried(string name)
    {
        using var file = new StreamReader(Assembly.GetExecutingAssembly().GetManifestResourceStream($"{name}.json")!);
        return new RigScenario(name, JsonFile.Parse<Scenario>(file.ReadToEnd(), name));
    }
}
