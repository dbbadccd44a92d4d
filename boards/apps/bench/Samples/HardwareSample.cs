using Wpccn.Scheduler;

namespace Wpccn.BenchBoard;

/// <summary>
/// Cells like examples/hardware.json, with SX1262 radios and capacitors of 3 mJ. A wall stands between every third
/// source and the AP's data radio, so that relays are worth choosing.
/// </summary>
internal sealed class HardwareSample : StoredSample
{
    /// <summary>A P2110B's, at the 0 dBm or so that these nodes get.</summary>
    public const double Efficiency = 0.3;

    public const double ApPowerW = 4;

    // What a node spends on a full block's control frames, and the header of its reading.
    private const double ControlJ = 360e-6;
    private const int FramingBits = 46;

    public HardwareSample(int sources, int relays, int count) : base(sources, relays, count)
    {
    }

    public override HardwareProfile Hardware { get; } = new();

    public override double StoreJ => 3e-3;

    public override Workload[] Workloads() => new[]
    {
        Workload.Solver("rstma-maxeh", Algorithm.RstmaMaxEh, this),
        Workload.Solver("or-maxeh", Algorithm.OrMaxEh, this),
        Workload.Solver("bank", Algorithm.Bank, this),
        new ImageWorkload("block-image", this, Algorithm.Bank, isSteady: true),
        new ImageWorkload("block-image-full", this, Algorithm.RstmaMaxEh, isSteady: false),
    };

    protected override Network Draw(Draws places, Draws? fading)
    {
        Network network = Draw(places, fading, Efficiency * ApPowerW, relayM: 1, innerM: 1.2, outerM: 2);
        for (int source = 0; source < Sources; source++)
        {
            network.FramingBits[source] = FramingBits;
            if (source % 3 == 1) network.SourceGain[source * (Relays + 1)] *= FromDb(-50 - 20 * places.Uniform());
        }
        for (int node = 0; node < Sources + Relays; node++)
        {
            network.SpendableJ[node] = StoreJ / 2;
            network.ReserveJ[node] = 2 * ControlJ;
        }
        return network;
    }

    // In the line of sight, shadowing and a Rice factor of 20 dB come to about this.
    protected override double Fade(Draws fading) => FromDb(fading.Normal(0.5));

    // The nodes are near enough for the least power.
    protected override double SpentJ(Schedule schedule, int node) =>
        ControlJ + Hardware.SendW[0] * schedule.DurationS[node];
}
