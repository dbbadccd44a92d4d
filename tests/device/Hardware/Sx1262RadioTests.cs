using System;
using nanoFramework.TestFramework;
using Wpccn.Chip;
using Wpccn.Hal;
using Wpccn.Scheduler;
using Wpccn.Sx1262;
using static Wpccn.DeviceTests.Bench;

namespace Wpccn.DeviceTests;

[TestClass]
public class Sx1262RadioTests
{
    [TestMethod]
    public void StartsAsleep() => Assert.AreEqual(ChipModel.Sleeping, new Bench().Chip.Mode);

    [TestMethod]
    [DataRow(1)]
    [DataRow(61)]
    [DataRow(62)]
    [DataRow(254)]
    [DataRow(255)]
    public void AFrameGoesOnAirWholeAndOnTime(int length)
    {
        Bench bench = Awake();

        Expect(RadioStatus.Ok, bench.Send(length));

        bench.AssertFrameMatchesAir(withinUs: 3);
        Assert.IsTrue(Math.Abs(bench.Chip.State.FrequencyHz - 915e6) < 1);
    }

    [TestMethod]
    public void EveryRateAndPowerOfTheProfileIsSentWithinItsPacketGap()
    {
        var profile = new HardwareProfile();
        Bench bench = Awake();
        for (int step = 0; step < profile.PowerCentiDbm.Length; step++)
        {
            int rateBps = profile.RateBps[step % profile.RateBps.Length];

            Expect(RadioStatus.Ok, bench.Send(255, rateBps, profile.PowerCentiDbm[step], profile.PacketGapUs));

            Assert.AreEqual(rateBps, bench.OnAir.RateBps);
            Assert.AreEqual(profile.PowerCentiDbm[step], bench.OnAir.PowerCentiDbm);
            bench.Spend(266 * 8_000_000L / rateBps + 150);
        }
    }

    [TestMethod]
    [DataRow(1_201)]
    [DataRow(64_000)]
    [DataRow(160_000)]
    [DataRow(300_000)]
    public void OtherRatesGetAFilterThatIsWideEnough(int rateBps) =>
        Expect(RadioStatus.Ok, Awake().Radio.Listen(rateBps));

    [TestMethod]
    public void WakingTakesNoLongerThanTheProfileSays()
    {
        Bench bench = Awake();
        bench.Radio.Sleep();
        long startUs = bench.Chip.NowUs;

        Expect(RadioStatus.Ok, bench.Radio.Standby());
        bench.Spend(startUs + new HardwareProfile().WakeUs - bench.Chip.NowUs);

        Assert.IsFalse(bench.Chip.IsBusy);
        Assert.AreEqual(ChipModel.OscillatorStandby, bench.Chip.Mode);
    }

    [TestMethod]
    [DataRow(0, 250_000, 0, 1_000)]
    [DataRow(256, 250_000, 0, 1_000)]
    [DataRow(9, 0, 0, 1_000)]
    [DataRow(9, 600, 0, 1_000)]
    [DataRow(9, 1_200, 0, 1_000)]
    [DataRow(9, 300_001, 0, 1_000)]
    [DataRow(9, 250_000, -1_000, 1_000)]
    [DataRow(9, 250_000, 2_300, 1_000)]
    [DataRow(9, 250_000, 50, 1_000)]
    [DataRow(9, 250_000, 0, 2_000_000)]
    public void WhatTheChipCannotDoIsUnsupported(int length, int rateBps, int powerCentiDbm, int leadUs) =>
        Expect(RadioStatus.Unsupported, Awake().Send(length, rateBps, powerCentiDbm, leadUs));

    [TestMethod]
    [DataRow(862_999_999)]
    [DataRow(870_000_001)]
    [DataRow(901_999_999)]
    [DataRow(928_000_001)]
    public void ACarrierOutsideBothBandsIsRefused(int frequencyHz)
    {
        ChipModel chip = new Bench().Chip;
        Assert.ThrowsException(typeof(ArgumentException), () => _ = new Sx1262Radio(chip, chip, frequencyHz));
    }

    // At 250 kbit/s the signal is 500 kHz wide, and at 38.4 kbit/s 115 kHz.
    [TestMethod]
    [DataRow(863_100_000)]
    [DataRow(869_850_000)]
    [DataRow(902_200_000)]
    [DataRow(927_900_000)]
    public void NearABandsEdgeOnlyANarrowSignalIsSent(int frequencyHz)
    {
        Bench bench = Awake(frequencyHz: frequencyHz);

        Expect(RadioStatus.Unsupported, bench.Send(9, 250_000));
        Expect(RadioStatus.Ok, bench.Send(9, 38_400));

        Assert.AreEqual(1, bench.SentCount);
        Assert.IsTrue(Math.Abs(bench.Chip.State.FrequencyHz - frequencyHz) < 1);
    }

    [TestMethod]
    public void ALateFrameIsNotSent()
    {
        Bench awake = Awake(), asleep = new();

        Expect(RadioStatus.TooLate, awake.Send(255, leadUs: 300));
        Expect(RadioStatus.TooLate, asleep.Send(9, leadUs: 12_000));

        Assert.AreEqual(0, awake.SentCount + asleep.SentCount);
    }

    [TestMethod]
    public void APendingFrameIsNotDisturbed()
    {
        Bench bench = Awake();
        bench.Send(100);

        Expect(RadioStatus.Busy, bench.Send(9));
        Expect(RadioStatus.Busy, bench.Radio.Listen(FastBps));
        Expect(RadioStatus.Ok, bench.Radio.Standby());

        Assert.AreEqual(ChipModel.Sending, bench.Chip.Mode);
    }

    [TestMethod]
    public void FramesArriveWholeAndTimedByTheirFirstBitEvenAfterAShortOneWasSent()
    {
        Bench bench = Awake();
        bench.Send(1);
        bench.Spend(1_000);
        Expect(RadioStatus.Ok, bench.Radio.Listen(38_400));
        foreach (int length in new[] { 255, 254, 62, 61, 2, 1 })
        {
            bench.Arrive(length, rssiCentiDbm: -8_320);

            Assert.IsTrue(bench.Radio.TryReceive(bench.Frame));

            bench.AssertFrameMatchesAir(withinUs: 3);
            Assert.AreEqual(-8_350, bench.Frame.RssiCentiDbm);
            Assert.IsFalse(bench.Radio.TryReceive(bench.Frame));
        }
    }

    [TestMethod]
    public void AFrameWithABadCrcIsDropped()
    {
        Bench bench = Awake();
        bench.Radio.Listen(FastBps);
        bench.Chip.CorruptsNextFrame = true;

        Assert.IsFalse(bench.Hears(20));
        Assert.IsTrue(bench.Hears(21));
    }

    [TestMethod]
    public void AFrameOutlastsAChangeOfRateButNotSleep()
    {
        Bench bench = Awake();
        bench.Radio.Listen(FastBps);
        bench.Arrive(40);
        bench.Radio.Listen(4_800);

        Assert.IsTrue(bench.Radio.TryReceive(bench.Frame));
        bench.AssertFrameMatchesAir(withinUs: 20);

        bench.Arrive(40);
        bench.Radio.Standby();
        bench.Radio.Sleep();

        Assert.IsFalse(bench.Radio.TryReceive(bench.Frame));
    }

    [TestMethod]
    public void WakingCuresADeafReceiver()
    {
        Bench bench = Awake();
        bench.Radio.Listen(FastBps);
        bench.Chip.IsDeaf = true;
        Assert.IsFalse(bench.Hears(20));

        bench.Radio.Sleep();
        bench.Radio.Listen(FastBps);

        Assert.IsTrue(bench.Hears(20));
    }

    [TestMethod]
    public void AReceiverThatNeverSleepsIsCuredAfterALongSilence()
    {
        Bench bench = Awake();
        bench.Radio.Listen(FastBps);
        bench.Chip.IsDeaf = true;
        bench.Spend(4_000_000);
        bench.Radio.Listen(FastBps);
        Assert.IsFalse(bench.Hears(20));

        bench.Spend(2_000_000);
        bench.Radio.Listen(FastBps);

        Assert.IsTrue(bench.Hears(20));
    }

    [TestMethod]
    public void ASeedFollowsTheNoiseAndLeavesTheReceiverWorking()
    {
        var bench = new Bench();

        Assert.IsTrue(bench.Radio.TryDrawSeed(out long first));
        Assert.IsTrue(bench.Radio.TryDrawSeed(out long second));

        Assert.AreNotEqual(first, second);
        bench.Radio.Listen(FastBps);
        Assert.IsTrue(bench.Hears(20));
        bench.Chip.HasDeadTcxo = true;
        Assert.IsFalse(bench.Radio.TryDrawSeed(out _));
    }

    [TestMethod]
    public void AStuckBusyPinCostsOneCall()
    {
        Bench bench = Awake();
        bench.Chip.IsStuck = true;
        long startUs = bench.Chip.NowUs;

        Expect(RadioStatus.Fault, bench.Send(9));

        Assert.IsTrue(bench.Chip.NowUs - startUs < 21_000);
        Expect(RadioStatus.Ok, bench.Send(9, leadUs: 20_000));
        Assert.AreEqual(1, bench.Radio.Faults);
    }

    [TestMethod]
    public void AChipThatHangsStillGoesToSleep()
    {
        Bench bench = Awake();
        bench.Chip.IsStuck = true;

        bench.Radio.Sleep();

        Assert.AreEqual(ChipModel.Sleeping, bench.Chip.Mode);
    }

    [TestMethod]
    public void ListeningResumesByItselfAfterAFault()
    {
        Bench bench = Awake();
        bench.Radio.Listen(FastBps);
        bench.Chip.IsStuck = true;

        Assert.IsFalse(bench.Radio.TryReceive(bench.Frame));

        Assert.IsTrue(bench.Hears(20));
    }

    [TestMethod]
    public void AFrameThatNeverEndsIsAFaultEvenOnAHostTooSlowToSeeTheBusyPin()
    {
        Bench bench = Awake(hostUs: 250);
        Expect(RadioStatus.Ok, bench.Send(9, leadUs: 9_000));
        bench.Chip.IsStuck = true;
        bench.Spend(2_000);

        Expect(RadioStatus.Fault, bench.Radio.Listen(FastBps));
        Expect(RadioStatus.Ok, bench.Radio.Listen(FastBps));
    }

    [TestMethod]
    public void AChipThatHangsWhileItWakesIsAFaultOnASlowHostToo()
    {
        Bench bench = Awake(hostUs: 250);
        bench.Radio.Sleep();
        bench.Chip.IsStuck = true;

        Expect(RadioStatus.Fault, bench.Radio.Standby());

        Expect(RadioStatus.Ok, bench.Radio.Listen(FastBps));
        Assert.IsTrue(bench.Hears(20));
    }

    [TestMethod]
    public void AChipThatIsSlowerThanAllowedIsWaitedFor()
    {
        var bench = new Bench(hostUs: 100);
        bench.Chip.SlowCalibrationUs = 5_000;

        Assert.IsTrue(bench.Radio.SelfTest(bench));
        Expect(RadioStatus.Ok, bench.Radio.Listen(FastBps));

        Assert.Contains("busy pin is read", bench.Line);
    }

    [TestMethod]
    [DataRow(30, 915_000_000, 0)]
    [DataRow(30, 915_000_000, 150)]
    [DataRow(200, 868_000_000, 0)]
    public void OnASlowHostNeitherAWakeNorAPacketNeedsACallThatAllocates(int hostUs, int frequencyHz, int quickBusyUs)
    {
        var bench = new Bench(hostUs, frequencyHz);
        bench.Chip.QuickBusyUs = quickBusyUs;
        Expect(RadioStatus.Ok, bench.Radio.Standby());
        bench.Chip.PinReads = 0;

        bench.Radio.Sleep();
        Expect(RadioStatus.Ok, bench.Radio.Listen(FastBps));
        Assert.IsTrue(bench.Hears(255));
        Expect(RadioStatus.Ok, bench.Send(255, 38_400, 500, leadUs: 20_000));
        bench.AssertFrameMatchesAir(withinUs: 400);
        bench.Spend(60_000);
        Expect(RadioStatus.Ok, bench.Radio.Listen(FastBps));

        Assert.AreEqual(0, bench.Chip.PinReads + bench.Chip.ByteTransfers);
    }
}
