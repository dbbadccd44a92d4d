using Wpccn.Hal;

namespace Wpccn.Model;

/// <summary>
/// The times of a cell on boards: those that its scenario gives, and the rest from <see cref="ImageCosts"/>, each with
/// a margin of a quarter.
/// </summary>
public sealed class BoardTimings
{
    /// <summary>How much slower than the scenario says the boards may be.</summary>
    public const double Margin = 1.25;

    private readonly double _turnUs;

    /// <param name="scenario">One that names its boards.</param>
    /// <param name="chipWakeUs">What their driver waits for the chip in a wake.</param>
    internal BoardTimings(Scenario scenario, int chipWakeUs)
    {
        BoardsSpec boards = scenario.Boards!;
        HardwareSpec hardware = scenario.Hardware!;
        ProtocolSpec protocol = scenario.Protocol;
        _turnUs = Math.Max(boards.TurnUs, ImageCosts.QuickestTurnUs);
        (QuickLeadUs, QuickWakeUs) = (Math.Min(hardware.LeadUs, new HardwareSpec().LeadUs), hardware.Radio.WakeUs);

        // A lead that the scenario gives is the whole gap, as it is without boards.
        LeadUs = hardware.GivenLeadUs ?? Math.Max(Us(ImageCosts.Frame), QuickLeadUs);
        ByteNs = hardware.GivenLeadUs is null ? Us(1_000 * ImageCosts.Byte(protocol.Key is not null)) : 0;
        WakeUs = Math.Max(chipWakeUs + Us(ImageCosts.Wake), QuickWakeUs);
        JitterUs = hardware.GivenJitterUs ?? hardware.JitterUs + Us(ImageCosts.Jitter(boards.Nodes));
        SolveWindowUs = protocol.GivenSolveWindowS is { } seconds
            ? (int)Math.Round(1e6 * seconds)
            : Us(ImageCosts.Plan(scenario.SourceCount, scenario.RelayCount));
        WorkUnitNs = protocol.WorkUnitNs > 0 ? protocol.WorkUnitNs : Us(1_000 * ImageCosts.WorkUnit);
    }

    internal int LeadUs { get; }

    internal int ByteNs { get; }

    internal int WakeUs { get; }

    internal int JitterUs { get; }

    internal int SolveWindowUs { get; }

    internal int WorkUnitNs { get; }

    /// <summary>A battery-free node's own lead. The AP also plans with it for a board that imitates one.</summary>
    internal int QuickLeadUs { get; }

    /// <summary>The same for its wake.</summary>
    internal int QuickWakeUs { get; }

    /// <summary>Under this lead no image can load even the shortest frame in time.</summary>
    public static int LeastLeadUs(double turnUs) => (int)(turnUs * ImageCosts.Frame / 3);

    /// <summary>Under this wake no image has its radio ready in time. The chip alone calibrates for 9 ms.</summary>
    public static int LeastWakeUs(double turnUs) => 9_000 + (int)(turnUs * ImageCosts.Wake / 3);

    /// <summary>Under this jitter no image sends a frame where others expect it.</summary>
    public static int LeastJitterUs(double turnUs) => (int)(turnUs * ImageCosts.Aim / 10);

    /// <summary>The own lead of a node on a board, which is for loading a full frame.</summary>
    internal int BoardLeadUs => LeadUs + ByteNs * RadioFrame.MaxLength / 1_000;

    private int Us(double turns) => (int)Math.Ceiling(Margin * _turnUs * turns);
}
