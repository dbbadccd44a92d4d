using Wpccn.BenchBoard;
using Wpccn.Scheduler;
using Wpccn.Solvers;

namespace Wpccn.Bench;

/// <summary>Runs the workloads of one sample on the host, and compares their schedules with the optimum.</summary>
internal sealed class Quality(Sample sample, int count, CancellationToken interrupt)
{
    // In the hardware profile the best assignment is found by trying all.
    private const int MostAssignments = 1_000;

    private readonly Dictionary<Network, double> _optimalS = [];

    public Network[] Networks { get; } = sample.Networks(count);

    /// <summary>Gives a row with everything but its times, and leaves the workload at the last network.</summary>
    public BenchRow Judge(Workload workload)
    {
        var row = new Row(workload, sample);
        List<double> gaps = [], work = [], tagsUs = [];
        foreach (Network network in row.RunOnEach(Networks, run => run()))
        {
            interrupt.ThrowIfCancellationRequested();
            tagsUs.Add(workload.TagAirtimeUs);
            if (workload.Result is not { } schedule) continue;
            if (schedule.WorkSpent > 0) work.Add(schedule.WorkSpent);

            // Bank spends what earlier blocks have stored, so one block's optimum is no measure of it.
            if (workload.Name == "bank" || OptimalS(network) is not { } optimalS) continue;

            // The optimum is proven to 1e-7, so a schedule may be that much below it.
            gaps.Add(Math.Max(0, 100 * (schedule.TotalS / optimalS - 1)));
        }
        return BenchRow.Of(row, Networks.Length) with
        {
            MeanWork = work.Count > 0 ? Math.Round(work.Average()) : null,
            TagAirtimeUs = tagsUs.Max() > 0 ? Math.Round(tagsUs.Average()) : null,
            MeanGapPercent = gaps.Count > 0 ? gaps.Average() : null,
            WorstGapPercent = gaps.Count > 0 ? gaps.Max() : null,
        };
    }

    /// <summary>Fills in the speed-ups of one sample's timed rows, if the literal version is among them.</summary>
    public static IEnumerable<BenchRow> WithSpeedUps(List<BenchRow> rows)
    {
        double? literalUs = rows.Find(row => row.Algorithm == Workload.Literal)?.MeanUs;
        return rows.Select(row => row with { SpeedUp = literalUs / row.MeanUs });
    }

    private double? OptimalS(Network network)
    {
        if (_optimalS.TryGetValue(network, out double knownS)) return knownS;
        var schedule = new Schedule(sample.Sources, sample.Relays);
        if (sample.Hardware is { } profile)
        {
            if (Math.Pow(sample.Relays + 1, sample.Sources) > MostAssignments) return null;
            IScheduler timer = HardwareSchedulers.Create(Algorithm.OrMaxEh, sample.Sources, sample.Relays, profile);
            return _optimalS[network] = BestS(timer, network, schedule, source: 0);
        }
        SolverCatalog.Create("exact", sample.Sources, sample.Relays, new() { Interrupt = interrupt })
            .Solve(network, int.MaxValue, schedule);
        return _optimalS[network] = schedule.TotalS;
    }

    // Leaves each source one link in turn, so that the solver has only the times and powers to find.
    private static double BestS(IScheduler timer, Network network, Schedule schedule, int source)
    {
        if (source == network.SourceCount)
        {
            timer.Solve(network, int.MaxValue, schedule);
            return schedule.RelayOf.All(option => option >= 0) ? schedule.TotalS : double.PositiveInfinity;
        }
        Span<double> links = network.SourceGain.AsSpan(source * (network.RelayCount + 1), network.RelayCount + 1);
        double[] gains = links.ToArray();
        double bestS = double.PositiveInfinity;
        for (int option = 0; option < gains.Length; option++)
        {
            links.Clear();
            links[option] = gains[option];
            bestS = Math.Min(bestS, BestS(timer, network, schedule, source + 1));
        }
        gains.CopyTo(links);
        return bestS;
    }
}
