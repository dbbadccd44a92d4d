namespace Wpccn.Scheduler;

/// <summary>The device's solvers. Settings store these numbers.</summary>
public enum Algorithm
{
    /// <summary>RSTMA's local search, timed by MAX-EH.</summary>
    RstmaMaxEh = 0,

    /// <summary>RSTMA's local search, timed by POWMU.</summary>
    Rstma = 1,

    /// <summary>The OR criterion, timed by MAX-EH.</summary>
    OrMaxEh = 2,

    /// <summary>The OR criterion, timed by POWMU.</summary>
    OrPowmu = 3,

    /// <summary>The best assignment at a few harvest times, timed by POWMU.</summary>
    Sweep = 4,

    /// <summary>Prices the energy that nodes keep between blocks, and tops them up when that is cheap.</summary>
    Bank = 5,
}
