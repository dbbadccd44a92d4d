using Wpccn.Scheduler;

namespace Wpccn.BenchBoard;

/// <summary>The driver's operations, which need no network. Each counts as a few runs on an empty one.</summary>
internal sealed class DriverSample : Sample
{
    public DriverSample() : base(0, 0, 20, -90, 10_000)
    {
    }

    public override HardwareProfile Hardware { get; } = new();

    public override Workload[] Workloads() => DriverWorkload.Rows();
}
