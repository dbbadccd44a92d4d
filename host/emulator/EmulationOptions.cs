using Wpccn.Board;
using Wpccn.Firmware;
using Wpccn.Hal;
using Wpccn.Medium;
using Wpccn.Model;
using Wpccn.Scheduler;
using Wpccn.Solvers;
using Wpccn.StandIns;

namespace Wpccn.Emulator;

/// <summary>The parts of an <see cref="Emulation"/> that a caller may replace or watch.</summary>
public sealed record EmulationOptions
{
    /// <summary>Gives each block's channel, in place of the scenario's model.</summary>
    public Func<int, NetworkSpec>? Channel { get; init; }

    /// <summary>Gives the chance that a frame is lost now, from one port's index to another's.</summary>
    public Func<int, int, double>? LinkLoss { get; init; }

    /// <summary>The AP's solver, in place of the one that the scenario names.</summary>
    public IScheduler? Scheduler { get; init; }

    /// <summary>Limits for a host solver.</summary>
    public SolverOptions? Solver { get; init; }

    /// <summary>Starts the AP, at first and after each restart, in place of the firmware's own.</summary>
    public Func<ApBoard, IStation>? AccessPoint { get; init; }

    /// <summary>
    /// Gives a starting station its radio, such as a driver on a model of its chip, in place of the port.
    /// </summary>
    public Func<Port, IRadio>? Radio { get; init; }

    /// <summary>
    /// Sees each frame as it ends, with its start in the cell's time. The frame is reused afterwards.
    /// </summary>
    public Action<Port, RadioFrame, Verdict>? OnFrame { get; init; }

    /// <summary>With boards: each station's settings, by port, in place of those made from the scenario.</summary>
    public IReadOnlyList<BoardSettings>? Settings { get; init; }

    /// <summary>With boards: sees each line that an image prints.</summary>
    public Action<Port, string>? OnConsole { get; init; }

    /// <summary>Gives the AP a backhaul, over this link.</summary>
    internal GatewayLink? Gateway { get; init; }

    /// <summary>Told the cell's time after every event. It may wait, or throw to end the run.</summary>
    internal Action<long>? OnTime { get; init; }

    /// <summary>With boards: what their Wi-Fi reaches.</summary>
    internal INetwork? Network { get; init; }

    /// <summary>With boards: run every poll, in step with the cell.</summary>
    internal bool TakesNoShortCuts { get; init; }
}

/// <summary>What the emulator gives an AP to run on.</summary>
/// <param name="Setup">The cell and its settings.</param>
/// <param name="Boot">The boot counter.</param>
/// <param name="Clock">The AP's clock, on which it can also spend time.</param>
/// <param name="Radio">Its radio.</param>
/// <param name="Power">The power transmitter.</param>
/// <param name="Application">Takes the payloads, and must be told when each block ends.</param>
public sealed record ApBoard(
    CellSetup Setup, int Boot, VirtualClock Clock, IRadio Radio, IPowerTransmitter Power, IApplication Application);
