namespace Wpccn.Scheduler;

/// <summary>One block's problem: who has how much to send, and over which channels. All gains are linear.</summary>
/// <remarks>
/// Nodes are numbered from 0, sources first and then relays. A source's options are 0 for the direct link and
/// 1 to <see cref="RelayCount"/> for the relays, so option j is node <c>SourceCount + j - 1</c>.
/// </remarks>
public sealed class Network
{
    /// <summary>Bits that each source has to send.</summary>
    public readonly int[] Bits;

    /// <summary>Bits that each source's data needs on air besides <see cref="Bits"/>. Hardware profile only.</summary>
    public readonly int[] FramingBits;

    /// <summary>
    /// Blocks for which each source has gone unserved. Where a relay's capacitor cannot pay for all of its sources,
    /// those that have waited longest go first. Hardware profile only.
    /// </summary>
    public readonly int[] Waited;

    /// <summary>What each node harvests while the power transmitter is on.</summary>
    public readonly double[] HarvestW;

    /// <summary>The most energy that each node can spend on its data. Hardware profile only.</summary>
    public readonly double[] SpendableJ;

    /// <summary>What each node holds before the harvest. Only <see cref="Algorithm.Bank"/> counts on it.</summary>
    public readonly double[] StoredJ;

    /// <summary>The most that each node keeps between blocks. In the hardware profile it is the capacitor.</summary>
    public readonly double[] StoreJ;

    /// <summary>Each node's <see cref="HarvestW"/> averaged over past blocks, or 0 if that is not known.</summary>
    public readonly double[] MeanHarvestW;

    /// <summary>
    /// What each node, sender or not, should still hold for its control frames when the block ends. Hardware profile
    /// only.
    /// </summary>
    public readonly double[] ReserveJ;

    /// <summary>
    /// Each source's gain on each option, at <c>source * (RelayCount + 1) + option</c>; 0 for no link.
    /// </summary>
    public readonly double[] SourceGain;

    /// <summary>Each relay's gain to the AP, at <c>option - 1</c>; 0 for no link.</summary>
    public readonly double[] RelayGain;

    /// <summary>Sources in use, up to the capacity.</summary>
    public int SourceCount;

    /// <summary>Relays in use, up to the capacity.</summary>
    public int RelayCount;

    /// <summary>The channel's width.</summary>
    public double BandwidthHz;

    /// <summary>Noise power over the whole bandwidth.</summary>
    public double NoiseW;

    /// <summary>The most that a node may radiate.</summary>
    public double MaxPowerW;

    /// <summary>Topping up and the reserves of idle nodes never take the harvest past this; 0 for no limit.</summary>
    public double LongestHarvestS;

    /// <summary>
    /// Set by an AP whose last network was valid, and which has since changed only values that cannot leave their
    /// ranges. A hardware solver then skips its check.
    /// </summary>
    internal bool IsKnownValid;

    /// <summary>Allocates room for the largest network.</summary>
    public Network(int maxSources, int maxRelays)
    {
        Schedulers.CheckSize(maxSources, maxRelays);
        Bits = new int[maxSources];
        FramingBits = new int[maxSources];
        Waited = new int[maxSources];
        HarvestW = new double[maxSources + maxRelays];
        SpendableJ = new double[maxSources + maxRelays];
        StoredJ = new double[maxSources + maxRelays];
        StoreJ = new double[maxSources + maxRelays];
        MeanHarvestW = new double[maxSources + maxRelays];
        ReserveJ = new double[maxSources + maxRelays];
        SourceGain = new double[maxSources * (maxRelays + 1)];
        RelayGain = new double[maxRelays];
    }
}
