namespace Wpccn.Solvers;

/// <summary>
/// A host solver's settings. A search that ends early returns its best schedule and the bound so far.
/// </summary>
public sealed record SolverOptions
{
    /// <summary>The longest that one network may take; null for no limit.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>Ends the search as the time limit does, without an exception.</summary>
    public CancellationToken Interrupt { get; init; }

    /// <summary>HTC's ρ: the share of its block that is harvest, above 0 and below 1.</summary>
    public double HtcShare
    {
        get;
        init => field = value is > 0 and < 1 ? value : throw new ArgumentOutOfRangeException(nameof(HtcShare));
    } = 0.8;

    /// <summary>The program behind the solver "external". Only a command line names one.</summary>
    internal ExternalProgram? External { get; init; }

    internal TimeProvider Clock { get; init; } = TimeProvider.System;
}
