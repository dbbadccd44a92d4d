using nanoFramework.TestFramework;
using Wpccn.Board;
using Wpccn.Scheduler;

namespace Wpccn.DeviceTests;

/// <summary>The stored form leans on shifts, casts and NaN, where nanoCLR differs from .NET.</summary>
[TestClass]
public class SettingsTests
{
    [TestMethod]
    public void ChecksumHasTheStandardCheckValue()
    {
        byte[] digits = { 0x31, 0x32, 0x33, 0x34, 0x35, 0x36, 0x37, 0x38, 0x39 };
        Assert.AreEqual("CBF43926", Crc32.Of(digits, digits.Length).ToString("X8"));
    }

    [TestMethod]
    public void FieldsAreLittleEndianAndKeepTheirSign()
    {
        var codec = new Codec(12);
        codec.StartWriting();
        codec.Word(-2);
        codec.Number(long.MinValue + 0x80_0000_0081, 8);
        Assert.AreEqual((byte)0xFE, codec.Bytes[0]);
        Assert.AreEqual((byte)0x81, codec.Bytes[4]);

        codec.StartReading(12);
        Assert.AreEqual(-2, codec.Ranged(0, -5, 5));
        Assert.AreEqual(long.MinValue + 0x80_0000_0081, codec.Number(0, 8));
        Assert.IsTrue(codec.IsComplete);
    }

    [TestMethod]
    public void SettingsComeBackAsTheyWereStored()
    {
        var stored = new BoardSettings { Radio = RadioKind.None, GatePin = 33, TurnNs = 19_000 };
        stored.Air.Key = new byte[16];
        stored.Air.Key[15] = 0xFF;
        stored.AccessPoint.Hardware = new HardwareProfile { ListenW = 0.1 };
        var read = new BoardSettings();

        Assert.IsNull(RoundTrip(stored, read));
        Assert.AreEqual(33, read.GatePin);
        Assert.AreEqual(19_000, read.TurnNs);
        Assert.AreEqual(-1, read.ScopePin);
        Assert.AreEqual(-9_000, read.AccessPoint.NoiseCentiDbmPerHz);
        Assert.AreEqual((byte)0xFF, read.Air.Key![15]);
        Assert.AreEqual(0.1, read.AccessPoint.Hardware!.ListenW);
    }

    [TestMethod]
    public void NotANumberIsOutOfRange()
    {
        var stored = new BoardSettings();
        stored.Air.ApPowerW = double.NaN;
        Assert.Contains("out of range", RoundTrip(stored, new BoardSettings()));
    }

    [TestMethod]
    [DataRow(0)]
    [DataRow(6)]
    [DataRow(36)]
    public void BootFlashAndInputPinsCannotBeTheGate(int pin) => Assert.AreEqual(
        "gate.pin is not a free pin", RoundTrip(new BoardSettings { GatePin = pin }, new BoardSettings()));

    private static string? RoundTrip(BoardSettings stored, BoardSettings read)
    {
        var record = new Codec(StoredSettings.MaxBytes);
        StoredSettings.Encode(stored, record);
        return StoredSettings.Decode(record, record.Position, read);
    }
}
