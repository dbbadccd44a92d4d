using nanoFramework.TestFramework;
using Wpccn.Scheduler;

namespace Wpccn.DeviceTests;

[TestClass]
[NanoClrOnly]
public class SchedulerHeapTests
{
    private static readonly object?[] Kept = new object[1];

    [TestMethod]
    public void SolvingAllocatesNothing()
    {
        var schedulers = new IScheduler[SchedulerTests.Algorithms];
        for (int i = 0; i < schedulers.Length; i++) schedulers[i] = Schedulers.Create((Algorithm)i, 5, 2);
        Network[] networks =
        {
            SchedulerTests.Reference(1e-6), SchedulerTests.Reference(1e-9), SchedulerTests.Reference(0),
        };
        // Bank then waits, asks RSTMA and tops up on the first, and lives on its stores on the second.
        for (int node = 0; node < 7; node++)
        {
            networks[0].StoreJ[node] = 5e-6;
            networks[1].StoredJ[node] = networks[1].StoreJ[node] = 1e-4;
        }
        var schedule = new Schedule(5, 2);

        Assert.IsFalse(Heap.IsUsedBy(() =>
        {
            foreach (IScheduler scheduler in schedulers)
            {
                foreach (Network network in networks) scheduler.Solve(network, int.MaxValue, schedule);
                scheduler.Solve(networks[0], 0, schedule);
            }
        }));
        Assert.IsTrue(schedule.TotalS > 0);
    }

    [TestMethod]
    [DataRow(16, 4, 9_000)]
    [DataRow(32, 8, 20_000)]
    public void ASolverKeepsLittleHeap(int sources, int relays, int limitBytes)
    {
        for (int algorithm = 0; algorithm < SchedulerTests.Algorithms; algorithm++)
        {
            // Some of an earlier test's garbage outlives one collection.
            Heap.FreeBytes();
            Keep((Algorithm)algorithm, sources, relays);
            int freeWith = Heap.FreeBytes();
            Kept[0] = null;
            int bytes = Heap.FreeBytes() - freeWith;

            // Bank holds an RSTMA, and its prices besides.
            int allowed = (Algorithm)algorithm == Algorithm.Bank ? limitBytes + 1_500 : limitBytes;
            Assert.IsTrue(bytes > 0 && bytes < allowed, $"algorithm {algorithm}: {bytes} bytes");
        }
    }

    private static void Keep(Algorithm algorithm, int sources, int relays) =>
        Kept[0] = Schedulers.Create(algorithm, sources, relays);
}
