using System;
using nanoFramework.TestFramework;
using Wpccn.Firmware;
using Wpccn.Hal;
using Wpccn.Scheduler;

namespace Wpccn.DeviceTests;

/// <summary>Measures what an access point keeps on the heap. The host's HeapTests reads what this prints.</summary>
[TestClass]
[NanoClrOnly]
public class AccessPointHeapTests
{
    private static readonly object?[] Kept = new object[1];

    [TestMethod]
    [DataRow(16, 4, 32_000)]
    [DataRow(32, 8, 48_000)]
    public void FitsItsLimit(int sources, int relays, int limitBytes)
    {
        int blockBytes = BytesKept(() => Kept[0] = new object());
        var clock = new StoppedClock();
        for (int hardware = 0; hardware < 2; hardware++)
        {
            int bytes = BytesKept(() =>
            {
                var settings = new AccessPointSettings { MaxSources = sources, MaxRelays = relays };
                if (hardware == 1) settings.Hardware = new HardwareProfile();
                Kept[0] = new AccessPoint(new AirSettings(), settings, boot: 1, clock, null!, null!, null!);
            });
            Console.WriteLine($"heap,{sources},{relays},{hardware},{blockBytes},{bytes}");
            Assert.IsTrue(bytes < limitBytes, $"{bytes} bytes");
        }
    }

    private static int BytesKept(Action construct)
    {
        // Some of an earlier test's garbage outlives one collection.
        Heap.FreeBytes();
        construct();
        int freeWith = Heap.FreeBytes();
        Kept[0] = null;
        return Heap.FreeBytes() - freeWith;
    }

    private sealed class StoppedClock : IClock
    {
        public long NowUs => 0;
    }
}
