using System;
using Wpccn.Scheduler;

namespace Wpccn.BenchBoard;

/// <summary>Times every workload on every sample, and prints a line for each pair.</summary>
internal static class Program
{
    private const string Heading =
        "name sources relays noiseDbmPerHz maxPowerUw networks meanTurns worstTurns lastTotalNs";

    /// <summary>Starts the last line, which ends with the length of a turn.</summary>
    public const string Ending = "turnPs ";

    // A board this slow would need hours for all the networks, so it takes a tenth of them.
    private const double SlowTurnNs = 1000;

    /// <summary>How a row's line starts.</summary>
    public static string Label(Workload workload, Sample sample) =>
        workload.Name + " " + sample.Sources + " " + sample.Relays + " " + sample.NoiseDbmPerHz + " "
            + sample.MaxPowerUw + " ";

    private static void Measure(TurnTimer timer, Sample sample, int count)
    {
        var networks = new Network[count];
        for (int index = 0; index < count; index++) networks[index] = sample.Draw(index);
        foreach (Workload workload in Workload.All(sample))
        {
            double sum = 0, worst = 0;
            double[] turns = timer.Measure(workload, networks);
            for (int index = 0; index < count; index++)
            {
                sum += turns[index];
                if (turns[index] > worst) worst = turns[index];
            }
            // The host compares this with its own result.
            double totalS = workload.Result == null ? 0 : workload.Result.TotalS;
            Console.WriteLine(
                Label(workload, sample) + count + " " + (long)(sum / count) + " " + (long)worst + " "
                    + (long)(1e9 * totalS));
        }
    }

    private static void Main()
    {
        var timer = new TurnTimer();
        Console.WriteLine(Heading);
        foreach (Sample sample in Sample.All())
        {
            Measure(timer, sample, timer.TurnNs < SlowTurnNs ? sample.Count : sample.Count / 10);
        }
        Console.WriteLine(Ending + (long)(1000 * timer.TurnNs));
    }
}
