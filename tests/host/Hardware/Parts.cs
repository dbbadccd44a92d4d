using Wpccn.Scheduler;

namespace Wpccn.Tests.Hardware;

/// <summary>Networks and radios for the hardware profile's tests.</summary>
internal static class Parts
{
    /// <summary>Every link is -60 dB, and every node harvests 100 uW, stores 10 mJ and sends 32 bytes.</summary>
    public static Network Uniform(int sources, int relays)
    {
        var network = new Network(sources, relays)
        {
            SourceCount = sources,
            RelayCount = relays,
            BandwidthHz = 1e6,
            NoiseW = 1e-14,
            MaxPowerW = 0.2,
        };
        Array.Fill(network.Bits, 256);
        Array.Fill(network.HarvestW, 1e-4);
        Array.Fill(network.SpendableJ, 1e-2);
        Array.Fill(network.SourceGain, 1e-6);
        Array.Fill(network.RelayGain, 1e-6);
        return network;
    }

    /// <summary>Links around the edge of the range, and capacitors that often bind.</summary>
    public static Network Draw(Random random, int sources, int relays)
    {
        Network network = Uniform(sources, relays);
        network.MaxPowerW = random.Next(2) == 0 ? 0.01 : 0.2;
        double scaleW = LogUniform(random, 1e-5, 1e-1);
        Fill(network.Bits, () => (int)LogUniform(random, 8, 4_000));
        Fill(network.FramingBits, () => random.Next(40));
        Fill(network.HarvestW, () => scaleW * LogUniform(random, 0.3, 3));
        Fill(network.SpendableJ, () => LogUniform(random, 1e-3, 1e-1));
        Fill(network.SourceGain, () => random.Next(8) == 0 ? 0 : LogUniform(random, 1e-12, 1e-8));
        Fill(network.RelayGain, () => LogUniform(random, 1e-11, 1e-8));
        return network;
    }

    /// <summary>
    /// A radio whose rates lie close and whose draw follows its output, so that slower is often cheaper. Its draw is
    /// also ragged: a higher step sometimes costs less.
    /// </summary>
    public static HardwareProfile DrawRadio(Random random)
    {
        int[] powers = [.. Enumerable.Range(-3, 11).Select(step => step * 300)];
        return new HardwareProfile
        {
            RateBps = [80_000, 120_000, 170_000, 250_000],
            SensitivityCentiDbm = [-11_600, -11_100, -10_700, -10_100],
            PowerCentiDbm = powers,
            SendW = [.. powers.Select(p => (0.002 + 0.004 * Math.Pow(10, p / 1000.0)) * LogUniform(random, 0.7, 1.4))],
            ListenW = LogUniform(random, 0.002, 0.1),
            StandbyW = 1e-4,
        };
    }

    /// <summary>An assignment's schedule, by leaving the solver no other link; null if it does not fit.</summary>
    public static Schedule? Time(IScheduler solver, Network network, int[] relayOf)
    {
        var schedule = new Schedule(network.SourceCount, network.RelayCount);
        double[] gains = [.. network.SourceGain];
        int options = network.RelayCount + 1;
        for (int link = 0; link < gains.Length; link++)
        {
            if (link % options != relayOf[link / options]) network.SourceGain[link] = 0;
        }
        solver.Solve(network, int.MaxValue, schedule);
        gains.CopyTo(network.SourceGain, 0);
        return schedule.RelayOf.SequenceEqual(relayOf) ? schedule : null;
    }

    private static double LogUniform(Random random, double low, double high) =>
        low * Math.Pow(high / low, random.NextDouble());

    private static void Fill<T>(T[] values, Func<T> next)
    {
        for (int i = 0; i < values.Length; i++) values[i] = next();
    }
}
