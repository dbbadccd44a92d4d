using System;
using Wpccn.Scheduler;

namespace Wpccn.BenchBoard;

/// <summary>
/// Times a workload in turns of an empty loop, so that the result does not depend on the processor's speed.
/// </summary>
/// <remarks>
/// Runs of the workload alternate with runs of the loop that take about as long, so both meet the same disturbances.
/// The quickest run of each counts. Networks take turns, as blocks do, or the processor would learn one by heart.
/// </remarks>
internal sealed class TurnTimer
{
    // Rounds over the networks end at either limit; the second is for each network.
    // One long run averages its own disturbances.
    private const int MostRounds = 7;
    private const int MostTurns = 600_000;

    // A run must span this many steps of the clock, which on an ESP32 are 10 ms.
    private const int ClockSteps = 20;

    private readonly long _leastTicks;
    private readonly int _leastTurns = 1000;

    public TurnTimer()
    {
        long step = long.MaxValue;
        for (int round = 0; round < MostRounds; round++)
        {
            long start = Now(), next;
            do next = Now();
            while (next == start);
            if (next - start < step) step = next - start;
        }
        _leastTicks = ClockSteps * step;
        while (Loop(_leastTurns) < _leastTicks) _leastTurns *= 2;
        long ticks = long.MaxValue;
        for (int round = 0; round < MostRounds; round++) ticks = Least(ticks, Loop(_leastTurns));
        TurnNs = 100.0 * ticks / _leastTurns;
    }

    /// <summary>How long one turn takes, at the quickest so far.</summary>
    public double TurnNs { get; private set; }

    /// <summary>The turns that one run takes on each network.</summary>
    public double[] Measure(Workload workload, Network[] networks)
    {
        int count = networks.Length;
        double[] runTicks = new double[count], turnTicks = new double[count], turns = new double[count];
        double spent = 0;
        for (int round = 0; round < MostRounds && spent < MostTurns * count; round++)
        {
            workload.Begin(count);
            for (int index = 0; index < count; index++)
            {
                workload.Prepare(networks[index]);
                double run = TicksPerRun(workload);
                if (round == 0 || run < runTicks[index]) runTicks[index] = run;
                int loopTurns = _leastTurns + (int)(100 * runTicks[index] / TurnNs);
                double turn = (double)Loop(loopTurns) / loopTurns;
                if (round == 0 || turn < turnTicks[index]) turnTicks[index] = turn;
                if (100 * turn < TurnNs) TurnNs = 100 * turn;
                spent += turns[index] = runTicks[index] / turnTicks[index];
            }
            workload.End();
        }
        return turns;
    }

    private static long Least(long first, long second) => first < second ? first : second;

    private static long Now() => DateTime.UtcNow.Ticks;

    private static long Loop(int turns)
    {
        long start = Now();
        for (int turn = 0; turn < turns; turn++)
        {
        }
        return Now() - start;
    }

    private double TicksPerRun(Workload workload)
    {
        int runs = 0, batch = workload.RunsPerTiming;
        long leastTicks = workload.IsReplay ? 0 : _leastTicks, start = Now(), ticks;
        do
        {
            for (int end = runs + batch; runs < end; runs++) workload.Run();
        }
        while ((ticks = Now() - start) < leastTicks);
        return (double)ticks / runs;
    }
}
