using System.Diagnostics.CodeAnalysis;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.NoEmit;
using Perfolizer.Horology;
using Wpccn.BenchBoard;
using Wpccn.Nano;
using Wpccn.Scheduler;

namespace Wpccn.Bench;

/// <summary>Times the solvers on .NET. It is public because BenchmarkDotNet requires that.</summary>
public class HostBench
{
    // BenchmarkDotNet makes the instance, so this is the way to hand it a workload.
    private static (Workload Workload, Network[] Networks) _subject;

    /// <summary>One run on each network of the sample.</summary>
    [Benchmark]
    [SuppressMessage("Performance", "CA1822", Justification = "It cannot be static.")]
    public void RunOnEachNetwork()
    {
        foreach (Network network in _subject.Networks)
        {
            _subject.Workload.Prepare(network);
            _subject.Workload.Run();
        }
    }

    internal static IReadOnlyList<BenchRow> Run(List<Row> chosen, Action<double> progress, CancellationToken interrupt)
    {
        // The JIT optimises in the background, and would still be at it during the first rows.
        foreach (var (workload, sample) in chosen.DistinctBy(row => (row.Workload.Name, row.Sample.Profile)))
        {
            MeanUs(workload, sample.Networks(sample.Count), interrupt);
        }

        var rows = new List<BenchRow>();
        foreach (IGrouping<Sample, Row> sample in chosen.GroupBy(row => row.Sample))
        {
            var quality = new Quality(sample.Key, sample.Key.Count, interrupt);
            rows.AddRange(Quality.WithSpeedUps(
            [
                .. sample.Select(row =>
                    quality.Judge(row.Workload) with { MeanUs = MeanUs(row.Workload, quality.Networks, interrupt) }),
            ]));
            progress((double)rows.Count / chosen.Count);
        }
        return rows;
    }

    private static double MeanUs(Workload workload, Network[] networks, CancellationToken interrupt)
    {
        interrupt.ThrowIfCancellationRequested();
        _subject = (workload, networks);
        using var scratch = new ScratchFolder();

        // In this process, so that the packed tool needs no SDK. The quickest iteration is the least disturbed.
        Job job = Job.Default.WithToolchain(InProcessNoEmitToolchain.Instance).WithUnrollFactor(1)
            .WithIterationTime(TimeInterval.FromMilliseconds(15)).WithWarmupCount(4).WithIterationCount(12)
            .WithEvaluateOverhead(false).WithGcForce(false);
        IConfig config = ManualConfig.CreateEmpty().AddJob(job).AddLogger(NullLogger.Instance)
            .WithArtifactsPath(scratch.Root)
            .WithOptions(ConfigOptions.DisableLogFile | ConfigOptions.DisableOptimizationsValidator);
        double leastNs = BenchmarkRunner.Run<HostBench>(config).Reports.Single().ResultStatistics!.Min;
        return leastNs / 1e3 / networks.Length;
    }
}
