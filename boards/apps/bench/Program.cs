using System;
using Wpccn.Scheduler;

namespace Wpccn.BenchBoard;

/// <summary>Times every workload on every sample, and prints a line for each pair.</summary>
internal static class Program
{
    private const string Heading =
        "name profile sources relays noiseDbmPerHz maxPowerUw networks meanTurns worstTurns lastTotalNs";

    /// <summary>Starts the last line, which ends with the length of a turn.</summary>
    public const string Ending = "turnPs ";

    // A board this slow would need hours for all the networks, so it takes a tenth of them. Nor has it the heap for
    // a recorded cell.
    private const double SlowTurnNs = 1000;

    /// <summary>How a row's line starts.</summary>
    public static string Label(Workload workload, Sample sample) =>
        workload.Name + " " + sample.Profile + " " + sample.Sources + " " + sample.Relays + " "
            + sample.NoiseDbmPerHz + " " + sample.MaxPowerUw + " ";

    /// <summary>The labels of the rows to time, each after a bar, or one bar for all.</summary>
    /// <remarks>A device program takes no arguments, so the host rewrites this text.</remarks>
    public static string Chosen() => "|";

    private static void Measure(TurnTimer timer, Sample sample, bool isSlow)
    {
        int count = isSlow ? sample.Count / 10 : sample.Count;
        Network[]? networks = null;
        foreach (Workload workload in sample.Workloads())
        {
            string label = Label(workload, sample);
            if ((Chosen() != "|" && Chosen().IndexOf("|" + label) < 0) || (isSlow && workload.IsReplay)) continue;
            double sum = 0, worst = 0;
            foreach (double turns in timer.Measure(workload, networks ??= sample.Networks(count)))
            {
                sum += turns;
                if (turns > worst) worst = turns;
            }
            // The host compares this with its own result.
            double totalS = workload.Result == null ? 0 : workload.Result.TotalS;
            Console.WriteLine(
                label + count + " " + (long)(sum / count) + " " + (long)worst + " " + (long)(1e9 * totalS));
        }
    }

    private static void Main()
    {
        var timer = new TurnTimer();
        Console.WriteLine(Heading);
        foreach (Sample sample in Sample.All()) Measure(timer, sample, isSlow: timer.TurnNs >= SlowTurnNs);
        Console.WriteLine(Ending + (long)(1000 * timer.TurnNs));
    }
}
