namespace Wpccn.Model;

/// <summary>The times of a cell on boards: those that its scenario gives, and the rest from the boards' costs.</summary>
public sealed class BoardTimings
{
    /// <summary>Derives them for a scenario that names its boards.</summary>
    public BoardTimings(Scenario scenario)
    {
        double turnUs = scenario.Boards!.TurnUs;
        HardwareSpec hardware = scenario.Hardware!;
        LeadUs = hardware.GivenLeadUs ?? (int)(3_000 * turnUs);
        WakeUs = 20_000 + (int)(3_000 * turnUs);
        JitterUs = hardware.GivenJitterUs ?? (int)(400 * turnUs);
        SolveWindowUs = (int)(1e6 * scenario.Protocol.GivenSolveWindowS ?? 30_000 * turnUs);
        WorkUnitNs = scenario.Protocol.WorkUnitNs > 0 ? scenario.Protocol.WorkUnitNs : (int)(1e3 * turnUs);
    }

    /// <summary>The cell's gap between one frame and the next.</summary>
    public int LeadUs { get; }

    /// <summary>What the cell allows for a radio to wake.</summary>
    public int WakeUs { get; }

    /// <summary>How far a station may misplace an event, drift apart.</summary>
    public int JitterUs { get; }

    /// <summary>The time between the last report and the beacon.</summary>
    public int SolveWindowUs { get; }

    /// <summary>What the AP reckons for one unit of its solver's work.</summary>
    public int WorkUnitNs { get; }

    /// <summary>Under this lead no image can load even the shortest frame in time.</summary>
    public static int LeastLeadUs(double turnUs) => (int)(150 * turnUs);

    /// <summary>Under this wake no image has its radio ready in time.</summary>
    public static int LeastWakeUs(double turnUs) => 9_000 + (int)(300 * turnUs);

    /// <summary>Under this jitter no image sends a frame where others expect it.</summary>
    public static int LeastJitterUs(double turnUs) => (int)(5 * turnUs);
}
