using Wpccn.Scheduler;

namespace Wpccn.Medium;

/// <summary>The laws of an emulated cell. The defaults are the paper's.</summary>
public sealed class Physics
{
    /// <summary>The channel's width.</summary>
    public double BandwidthHz = 1e6;

    /// <summary>The noise density.</summary>
    public double NoiseDbmPerHz = -90;

    /// <summary>The most that a node may radiate in its slot.</summary>
    public double MaxPowerW = 0.01;

    /// <summary>What the radio adds to a frame on air.</summary>
    public int PhyOverheadBytes;

    /// <summary>The step in which receivers give signal strength.</summary>
    public int RssiStepCentiDb = 1;

    /// <summary>
    /// The radio's tables, or null for the paper's ideal one: Shannon rates, free and lossless control frames, and
    /// nodes that start every block empty. Only the tables are read; no formula is shared with the scheduler.
    /// </summary>
    public HardwareProfile? Hardware;

    /// <summary>
    /// What a receiver reads: rounded down to its step, but for double rounding. Math.Floor would be float.
    /// </summary>
    internal int Reading(double centiDbm)
    {
        double steps = centiDbm / RssiStepCentiDb + 1e-9;
        int whole = (int)steps;
        return RssiStepCentiDb * (steps < whole ? whole - 1 : whole);
    }
}
