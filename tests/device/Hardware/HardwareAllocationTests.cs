using nanoFramework.TestFramework;
using Wpccn.Hal;
using Wpccn.Scheduler;
using Wpccn.Sx1262;

namespace Wpccn.DeviceTests;

[TestClass]
[NanoClrOnly]
public class HardwareAllocationTests
{
    [TestMethod]
    public void SolvingAllocatesNothing()
    {
        IScheduler scheduler = HardwareSchedulers.Create(Algorithm.Rstma, 2, 1, new HardwareProfile());
        Network network = HardwareProfileTests.Obstructed();
        network.SpendableJ[2] = 300e-6;
        var schedule = new Schedule(2, 1);

        Assert.IsFalse(Heap.IsUsedBy(() => scheduler.Solve(network, int.MaxValue, schedule)));
        Assert.AreEqual(1, schedule.RelayOf[1]);
    }

    [TestMethod]
    public void WakingSendingReceivingAndSleepingAllocateNothing()
    {
        var chip = new WillingChip();
        var radio = new Sx1262Radio(chip, chip, 915_000_000);
        var frame = new RadioFrame { Length = 255, RateBps = 250_000 };
        bool sent = false, received = false;

        Assert.IsFalse(Heap.IsUsedBy(() =>
        {
            radio.Listen(38_400);
            received = radio.TryReceive(frame);
            frame.StartUs = chip.NowUs + 50_000;
            sent = radio.Transmit(frame) == RadioStatus.Ok;
            radio.Sleep();
        }));

        Assert.IsTrue(sent && received && frame.Length == 200);
    }

    // The chip model's messages allocate. This chip always has a frame of 200 bytes, and no other news.
    private sealed class WillingChip : ISx1262Bus, IClock
    {
        private long _nowUs;

        public long NowUs => _nowUs += 50;

        public bool IsBusy => false;

        public void HoldReset(bool held)
        {
        }

        public void TransferWords(ushort[] words)
        {
            int opcode = words[0] & 0xFF;
            words[0] = 0x2222;
            if (opcode == 0x1D) words[2] = 0x1D;
            if (opcode is 0x12 or 0x13) words[1] = (ushort)(opcode == 0x12 ? 0x0300 : 200);
        }

        public void TransferBytes(byte[] bytes, int length) => Assert.IsTrue(false, "Bytes allocate.");
    }
}
