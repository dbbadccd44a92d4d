using System;
using nanoFramework.TestFramework;
using Wpccn.Chip;
using Wpccn.Hal;
using Wpccn.Sx1262;

namespace Wpccn.DeviceTests;

/// <summary>The driver on the chip model, with air that keeps what was sent and brings what a test asks for.</summary>
internal sealed class Bench : IRadio, IModelTime, ILog
{
    public const int FastBps = 250_000;

    public readonly ChipModel Chip;
    public readonly Sx1262Radio Radio;
    public readonly RadioFrame Frame = new();

    /// <summary>The frame that was last on air, in either direction.</summary>
    public readonly RadioFrame OnAir = new();

    public string Line = "";
    public int SentCount;
    public int ListenBps;

    private bool _arrived;

    public Bench(int hostUs = 1, int frequencyHz = 915_000_000)
    {
        Chip = new ChipModel(this, this) { HostUs = hostUs };
        Radio = new Sx1262Radio(Chip, Chip, frequencyHz);
    }

    public long NowUs { get; private set; }

    public static void Expect(RadioStatus expected, RadioStatus actual) => Assert.AreEqual((int)expected, (int)actual);

    /// <summary>A bench whose radio has woken and is ready.</summary>
    public static Bench Awake(int hostUs = 1, int frequencyHz = 915_000_000)
    {
        var bench = new Bench(hostUs, frequencyHz);
        Expect(RadioStatus.Ok, bench.Radio.Standby());
        bench.Spend(7_000);
        return bench;
    }

    public void Spend(long us) => NowUs += us;

    public RadioStatus Send(int length, int rateBps = FastBps, int powerCentiDbm = 0, int leadUs = 1_000)
    {
        Fill(Frame, length);
        Frame.RateBps = rateBps;
        Frame.PowerCentiDbm = powerCentiDbm;
        Frame.StartUs = Chip.NowUs + leadUs;
        return Radio.Transmit(Frame);
    }

    /// <summary>Lets a frame start shortly, and waits until it has ended.</summary>
    public void Arrive(int length, int rssiCentiDbm = -6_000)
    {
        Fill(OnAir, length);
        OnAir.RssiCentiDbm = rssiCentiDbm;
        OnAir.StartUs = Chip.NowUs + 100;
        _arrived = ListenBps > 0;
        if (_arrived) NowUs = OnAir.StartUs + (length + 11) * 8_000_000L / ListenBps;
    }

    public bool Hears(int length)
    {
        Arrive(length);
        return Radio.TryReceive(Frame);
    }

    public void AssertFrameMatchesAir(int withinUs)
    {
        Assert.AreEqual(OnAir.Length, Frame.Length);
        for (int i = 0; i < Frame.Length; i++) Assert.AreEqual(OnAir.Bytes[i], Frame.Bytes[i]);
        long errorUs = Frame.StartUs - OnAir.StartUs;
        Assert.IsTrue(errorUs <= withinUs && -errorUs <= withinUs, "The start is off by " + errorUs.ToString());
    }

    public void WriteLine(string line) => Line = line;

    RadioStatus IRadio.Standby() => ((IRadio)this).Listen(0);

    void IRadio.Sleep() => ListenBps = 0;

    RadioStatus IRadio.Listen(int rateBps)
    {
        ListenBps = rateBps;
        return RadioStatus.Ok;
    }

    RadioStatus IRadio.Transmit(RadioFrame frame)
    {
        Copy(frame, OnAir);
        SentCount++;
        return RadioStatus.Ok;
    }

    bool IRadio.TryReceive(RadioFrame frame)
    {
        if (!_arrived) return false;
        Copy(OnAir, frame);
        _arrived = false;
        return true;
    }

    private static void Copy(RadioFrame from, RadioFrame to)
    {
        Array.Copy(from.Bytes, to.Bytes, from.Length);
        to.Length = from.Length;
        to.StartUs = from.StartUs;
        to.RateBps = from.RateBps;
        to.PowerCentiDbm = from.PowerCentiDbm;
        to.RssiCentiDbm = from.RssiCentiDbm;
    }

    private static void Fill(RadioFrame frame, int length)
    {
        frame.Length = length;
        for (int i = 0; i < length && i < RadioFrame.MaxLength; i++) frame.Bytes[i] = (byte)(7 * i + length);
    }
}
