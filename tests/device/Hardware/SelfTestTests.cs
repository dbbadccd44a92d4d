using nanoFramework.TestFramework;
using Wpccn.Chip;
using Wpccn.Hal;

namespace Wpccn.DeviceTests;

[TestClass]
public class SelfTestTests
{
    [TestMethod]
    public void AGoodChipPassesWithoutSendingAndIsLeftAsleep()
    {
        var bench = new Bench();

        Assert.IsTrue(bench.Radio.SelfTest(bench));

        Assert.StartsWith("radio ok: wakes in 14", bench.Line);
        Assert.AreEqual(0, bench.SentCount + bench.Chip.ByteTransfers);
        Assert.AreEqual(ChipModel.Sleeping, bench.Chip.Mode);
    }

    [TestMethod]
    public void AChipThatWantsExactLengthsGetsThem()
    {
        var bench = new Bench();
        bench.Chip.IgnoresPaddedCommands = true;

        Assert.IsTrue(bench.Radio.SelfTest(bench));

        Assert.Contains("SPI needs bytes", bench.Line);
        Bench.Expect(RadioStatus.Ok, bench.Send(255, powerCentiDbm: -900, leadUs: 20_000));
        bench.AssertFrameMatchesAir(withinUs: 3);
        bench.Spend(10_000);
        bench.Radio.Listen(4_800);
        Assert.IsTrue(bench.Hears(77));
        bench.AssertFrameMatchesAir(withinUs: 3);
    }

    [TestMethod]
    [DataRow(true, 0x00, false, "busy pin stays high")]
    [DataRow(false, 0xFF, false, "no SX126x answers")]
    [DataRow(false, 0x00, true, "TCXO or calibration fails")]
    [DataRow(false, 0x80, false, "SPI corrupts data")]
    public void AFaultIsNamed(bool busyHigh, int deadMisoBits, bool deadTcxo, string message)
    {
        var bench = new Bench();
        bench.Chip.HasBusyTiedHigh = busyHigh;
        bench.Chip.DeadMisoBits = deadMisoBits;
        bench.Chip.HasDeadTcxo = deadTcxo;

        Assert.IsFalse(bench.Radio.SelfTest(bench));

        Assert.Contains(message, bench.Line);
    }
}
