namespace Wpccn.Rig;

/// <summary>How a scenario ended.</summary>
public enum Outcome
{
    /// <summary>Every block was right.</summary>
    Passed,

    /// <summary>The board did something wrong.</summary>
    Failed,

    /// <summary>The board never called, fell silent or restarted.</summary>
    BoardLost,

    /// <summary>The board had been lost, or the run interrupted, before it could finish.</summary>
    Skipped,
}

/// <summary>What the rig found in one scenario.</summary>
/// <param name="Name">The scenario's name.</param>
/// <param name="Outcome">How it ended.</param>
/// <param name="Message">Why, unless it passed.</param>
public sealed record ScenarioResult(string Name, Outcome Outcome, string? Message)
{
    /// <summary>The cell's sources.</summary>
    public int Sources { get; init; }

    /// <summary>The cell's relays.</summary>
    public int Relays { get; init; }

    /// <summary>The blocks that passed.</summary>
    public int Blocks { get; init; }

    /// <summary>What the board's AP handed to its application.</summary>
    public long DeliveredBits { get; init; }

    /// <summary>The most by which a schedule was longer than the host's, as a share of it.</summary>
    public double WorstExcess { get; init; }

    /// <summary>The board's median time for a block's longest step, in which it solves.</summary>
    public long MedianSolveUs { get; init; }

    /// <summary>The longest such time.</summary>
    public long LongestSolveUs { get; init; }

    /// <summary>The solves that outlasted the window in the board's own settings.</summary>
    public int MissedDeadlines { get; init; }

    /// <summary>The real time that the scenario took.</summary>
    public TimeSpan Duration { get; init; }
}
