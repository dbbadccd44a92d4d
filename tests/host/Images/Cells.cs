using Wpccn.Emulator;
using Wpccn.Model;
using Wpccn.Tests.Emulator;

namespace Wpccn.Tests.Imaging;

/// <summary>The two cells on boards that the examples ship, and runs of them.</summary>
internal static class Cells
{
    public static Scenario OnHeltecs(double turnUs = 19)
    {
        Scenario example = At(Run.Example("boards-usb"), turnUs);
        return example with { Protocol = example.Protocol with { Key = Run.Key } };
    }

    public static Scenario BatteryFree(double turnUs = 19) => At(Run.Example("boards"), turnUs);

    public static Scenario At(Scenario scenario, double turnUs) =>
        scenario with { Boards = scenario.Boards! with { TurnUs = turnUs } };

    /// <summary>The same cell with full blocks and the paper's solver, or with steady blocks and bank.</summary>
    public static Scenario With(this Scenario scenario, bool steady) =>
        steady ? scenario with { Algorithm = "bank", Protocol = scenario.Protocol with { Steady = true } } : scenario;

    /// <summary>A run whose boards have been switched off again.</summary>
    public static Run Finish(Scenario scenario, int blocks, EmulationOptions? options = null)
    {
        var run = new Run(scenario, blocks, options);
        run.Emulation.SwitchOff();
        return run;
    }

    /// <summary>Options under which any scenario's boards hold the settings made from this one.</summary>
    public static EmulationOptions SettingsOf(Scenario scenario)
    {
        CellSetup cell = CellSetup.Of(scenario);
        return new() { Settings = [.. Enumerable.Range(0, cell.Nodes.Count + 1).Select(cell.BoardSettingsOf)] };
    }
}
