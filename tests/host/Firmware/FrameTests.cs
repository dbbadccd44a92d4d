using CsCheck;
using Wpccn.Firmware;
using Wpccn.Hal;

namespace Wpccn.Tests.Firmware;

[Trait("Kind", "Fuzz")]
public class FrameTests
{
    private static readonly Gen<byte[]?> AnyKey = Gen.Byte.Array[16].Null(0.5);
    private static readonly Gen<int[]> PayloadSizes = Gen.Int[1, 1_600].Array[1, 40];

    [Theory]
    [InlineData(1, (int)FrameType.Join, "010582" + "01020304" + "FEFFFFFF")]
    [InlineData(2, (int)FrameType.Join, "020582" + "07" + "FE")]
    [InlineData(2, (int)FrameType.Sounding, "020182" + "07" + "01020304" + "FEFFFFFF")]
    public void HeaderIsLaidOutAsDocumented(int version, int type, string expected)
    {
        var framer = new Framer(0x82, new() { Version = version, CellId = 7 }, new EventLog());
        var frame = new RadioFrame();
        framer.Enter(0x04030201, -2);
        framer.Seal(frame, (FrameType)type, expected.Length / 2);
        Assert.Equal(expected, Convert.ToHexString(frame.Bytes, 0, frame.Length));
    }

    [Fact]
    public void SealedFrameOpensInItsBlockAndNoOther() => Seeded.Sample(
        Gen.Select(AnyKey, Gen.Int[1, 2], Gen.Int, Gen.Int, Gen.Int[2, 7], Gen.Byte.Array[11, Framer.MaxLength]),
        Effort.Of(500),
        sample =>
        {
            var (key, version, boot, block, type, body) = sample;
            var air = new AirSettings { Key = key, Version = version };
            Framer sender = new(3, air, new EventLog()), receiver = new(0, air, new EventLog());
            sender.Enter(boot, block);
            foreach (var (bootOff, blockOff) in new[] { (0, 0), (1, 0), (0, 1), (0, 256) })
            {
                var frame = new RadioFrame();
                body.CopyTo(frame.Bytes, 0);
                sender.Seal(frame, (FrameType)type, body.Length);
                receiver.Enter(boot + bootOff, block + blockOff);

                // Without a key, version 2 has only the block's low byte to go by.
                bool opens = version == 2 && key is null ? blockOff != 1 : bootOff + blockOff == 0;
                Assert.Equal(opens ? (FrameType)type : FrameType.None, receiver.Open(frame));
                Assert.Equal(body[11..], frame.Bytes[11..body.Length]);
            }
        });

    [Fact]
    public void TagOfVersion2CoversTheBootCounterAndTheBlockAsIfTheyCameFirst()
    {
        byte[] key = [.. Enumerable.Range(0, 16).Select(i => (byte)i)];
        var framer = new Framer(5, new() { Key = key, Version = 2 }, new EventLog());
        var frame = new RadioFrame();
        framer.Enter(0x04030201, 0x08070605);
        framer.Seal(frame, FrameType.Data, 21);
        byte[] message = [1, 2, 3, 4, 5, 6, 7, 8, .. frame.Bytes];
        Assert.Equal(new SipHash(key).Of(message, 8 + 21), BitConverter.ToInt64(frame.Bytes, 21));
    }

    [Fact]
    public void ElementsOfUnknownTypesAndGrownValuesAreSkipped()
    {
        SoundingFrame sent = new(2) { SourceCount = 9, Sources = 0x103, RelayCount = 2, Relays = 2, BeaconInUs = 1 };
        var frame = new RadioFrame();
        sent.Measure();
        sent.Write(frame.Bytes, new byte[9]);
        byte[] members = frame.Bytes[(sent.Length - 10)..sent.Length];
        byte[] later = [.. frame.Bytes[..(sent.Length - 12)], 99, 3, 1, 10, 0, 1, 12, .. members, 7, 7, 200, 0];
        later.CopyTo(frame.Bytes, 0);
        frame.Length = later.Length;

        var heard = new SoundingFrame(2);
        Assert.True(heard.IsWellFormed(frame));
        heard.Read(frame);
        Assert.Equal((0x103, 2, 3, 1), (heard.Sources, heard.Relays, heard.SourceSlots, heard.RelaySlots));
    }

    [Fact]
    public void RecordsSurviveBeingCutIntoParts() => Seeded.Sample(PayloadSizes, Effort.Of(300), sizes =>
    {
        RecordBuffer queue = new(10_000), relay = new(10_000);
        foreach (int bits in sizes) queue.Write(1, 0, [.. Enumerable.Repeat((byte)bits, 200)], bits);
        var events = new EventLog();
        var writer = new SlotWriter(queue, new BlockTiming(new AirSettings()), new Framer(1, new(), events));
        var reader = new SlotReader(relay, version: 1, events);
        var plan = new BlockPlan(1);
        var frame = new RadioFrame();
        (plan.StartUs[0], plan.DurationUs[0], plan.Bits[0]) = (10, 97, int.MaxValue);
        writer.Begin(plan, 0, int.MaxValue, reportLength: 0);
        (long endUs, double bits) sent = (10, 0);
        while (writer.TryWrite(frame, plan, 0, zeroUs: 0))
        {
            Assert.Equal(sent.endUs, frame.StartUs);
            sent = (sent.endUs + frame.DurationUs, sent.bits + frame.IdealBits);
            Assert.True(reader.Keep(frame, reader.Accept(1, frame), keepFree: 0));
            Assert.Equal(-1, reader.Accept(1, frame));
        }
        Assert.Equal(107, sent.endUs);
        Assert.Equal(sizes.Sum(), sent.bits, 1e-6);
        Assert.Equal(queue.Bytes[..queue.Length], relay.Bytes[..relay.Length]);
    });
}
