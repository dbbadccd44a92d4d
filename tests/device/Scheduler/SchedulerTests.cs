using System;
using nanoFramework.TestFramework;
using Wpccn.Scheduler;

namespace Wpccn.DeviceTests;

[TestClass]
public class SchedulerTests
{
    internal const int Algorithms = 6;

    // The first network of tests/cases/5x2: each source's downlink and its three options, then each relay's two links.
    private static readonly double[] GainsDb =
    {
        -47.25, -43.38, -33.76, -34.13, -45.16, -47.38, -39.82, -38.37, -41.96, -38.56, -40.49, -35.92,
        -59.5, -42.11, -45.81, -32.24, -35.8, -41.24, -36.46, -43.57, -44.03, -42.29, -35.29, -35.54,
    };

    [TestMethod]
    public void EachAlgorithmGivesTheReferenceLength()
    {
        const double OptimalS = 0.027458737089980288, CriterionS = 0.027472322093456444;
        double[] expectedS = { OptimalS, OptimalS, CriterionS, CriterionS, OptimalS, OptimalS };
        for (int algorithm = 0; algorithm < Algorithms; algorithm++)
        {
            var schedule = new Schedule(5, 2);

            SolveStatus status =
                Schedulers.Create((Algorithm)algorithm, 5, 2).Solve(Reference(1e-6), int.MaxValue, schedule);

            double error = schedule.TotalS / expectedS[algorithm] - 1;
            Assert.IsTrue(status == SolveStatus.Solved && error < 1e-6 && error > -1e-6, $"{algorithm}: {error}");
        }
    }

    [TestMethod]
    public void ANaNOrZeroNoiseIsRefusedAndThrowsNothing()
    {
        for (int algorithm = 0; algorithm < Algorithms; algorithm++)
        {
            IScheduler scheduler = Schedulers.Create((Algorithm)algorithm, 5, 2);
            Network badGain = Reference(1e-6);
            badGain.SourceGain[7] = double.NaN;
            foreach (Network network in new[] { badGain, Reference(double.NaN), Reference(0) })
            {
                Assert.IsTrue(scheduler.Solve(network, int.MaxValue, new Schedule(5, 2)) == SolveStatus.InvalidNetwork);
            }
        }
    }

    [TestMethod]
    public void ZerosDivideNothing()
    {
        Network network = Reference(1e-9);
        network.Bits[0] = 0;
        network.HarvestW[1] = network.HarvestW[5] = network.SourceGain[6] = network.SourceGain[8] = 0;
        for (int algorithm = 0; algorithm < Algorithms; algorithm++)
        {
            var schedule = new Schedule(5, 2);

            Schedulers.Create((Algorithm)algorithm, 5, 2).Solve(network, int.MaxValue, schedule);

            Assert.AreEqual(Schedule.Idle, schedule.RelayOf[0]);
            Assert.AreEqual(Schedule.TooLittlePower, schedule.RelayOf[1]);
            Assert.AreEqual(Schedule.TooLittlePower, schedule.RelayOf[2]);
            Assert.IsTrue(schedule.RelayOf[3] == 2 && schedule.DurationS[3] > 0 && schedule.DurationS[5] == 0);
        }
    }

    internal static Network Reference(double noiseW)
    {
        var network = new Network(5, 2)
        {
            SourceCount = 5,
            RelayCount = 2,
            BandwidthHz = 1e6,
            NoiseW = noiseW,
            MaxPowerW = 0.01,
        };
        for (int node = 0, next = 0; node < 7; node++)
        {
            network.HarvestW[node] = 2 * Math.Pow(10, GainsDb[next++] / 10);
            if (node < 5) network.Bits[node] = 50;
            else network.RelayGain[node - 5] = Math.Pow(10, GainsDb[next++] / 10);
            for (int option = 0; node < 5 && option < 3; option++)
            {
                network.SourceGain[3 * node + option] = Math.Pow(10, GainsDb[next++] / 10);
            }
        }
        return network;
    }
}
