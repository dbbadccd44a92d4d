namespace Wpccn.Scheduler;

/// <summary>
/// A solver's answer: one harvest, then one slot for each node that sends, in the order of their numbers.
/// </summary>
public sealed class Schedule
{
    /// <summary>In <see cref="RelayOf"/>: the source has no bits.</summary>
    public const int Idle = -1;

    /// <summary>In <see cref="RelayOf"/>: no usable path leads from the source to the AP.</summary>
    public const int OutOfRange = -2;

    /// <summary>In <see cref="RelayOf"/>: the source, or every relay that it reaches, harvests nothing.</summary>
    public const int TooLittlePower = -3;

    /// <summary>In <see cref="RelayOf"/>: on every path some node cannot store the energy for its slot.</summary>
    public const int CapacitorTooSmall = -4;

    /// <summary>
    /// Each source's option: 0 for direct, 1 up for a relay, or a negative reason why it is not served.
    /// </summary>
    public readonly int[] RelayOf;

    /// <summary>Each node's slot; 0 for a node that does not send.</summary>
    public readonly double[] DurationS;

    /// <summary>What each sending node radiates.</summary>
    public readonly double[] PowerW;

    /// <summary>Each sending node's bit rate in the hardware profile; 0 in the paper's, where any rate goes.</summary>
    public readonly int[] RateBps;

    /// <summary>How long the power transmitter is on.</summary>
    public double HarvestS;

    /// <summary>The harvest, the slots and any idle time between them.</summary>
    public double TotalS;

    /// <summary>A proven bound on the shortest schedule, or 0 if the solver proves none.</summary>
    public double LowerBoundS;

    /// <summary>The work that the solve took, in the units of its budget.</summary>
    public int WorkSpent;

    /// <summary>Allocates room for the largest network.</summary>
    public Schedule(int maxSources, int maxRelays)
    {
        Schedulers.CheckSize(maxSources, maxRelays);
        RelayOf = new int[maxSources];
        DurationS = new double[maxSources + maxRelays];
        PowerW = new double[maxSources + maxRelays];
        RateBps = new int[maxSources + maxRelays];
    }

    /// <summary>Makes the harvest at least this long.</summary>
    internal void ExtendHarvest(double harvestS)
    {
        if (harvestS <= HarvestS) return;
        TotalS += harvestS - HarvestS;
        HarvestS = harvestS;
    }
}
