using CsCheck;
using Wpccn.Firmware;
using Wpccn.Hal;

namespace Wpccn.Tests.Firmware;

[Trait("Kind", "Fuzz")]
public class BeaconFrameTests
{
    private const int LeadUs = 3;
    private const int GuardUs = 5;
    private const int Relay = Address.RelayBase + 1;

    // Version 2's header and the block's times.
    private const int EntriesAt = 5 + 20;

    // Neighbours often share their length, bits and rate, and less often their receiver and power as well.
    private static readonly Gen<Slot[]> AnySlots = Gen.Select(
        Gen.Select(Gen.Int[1, 20_000_000], Gen.Int, Gen.UShort, Gen.Int[1, 6]).Array[0, 40],
        Gen.Select(Mostly(Address.Ap, Relay, Relay + 15), Mostly(-900, short.MinValue, short.MaxValue), Gen.Int[0, 9])
            .Array[80],
        (shapes, links) => shapes.SelectMany(shape => Enumerable.Repeat(shape, shape.Item4))
            .Zip(links, (shape, link) => (shape, link))
            .Select((one, i) => (IsSent: one.link.Item3 > 0, Slot: new Slot(
                i < 64 ? i + 1 : Relay + i - 64, i < 64 ? one.link.Item1 : 0, one.shape.Item1, one.shape.Item2,
                100 * one.shape.Item3, one.link.Item2)))
            .Where(one => one.IsSent).Select(one => one.Slot).ToArray());

    [Fact]
    public void BeaconOfAnySizeComesBackWholeWithNoEmptyPart() => Seeded.Sample(
        Gen.Select(AnySlots, Gen.Int.Array[0, 80], Gen.Int[1, 2]),
        Effort.Of(1_000),
        sample =>
        {
            var (slots, nonces, version) = sample;
            BlockPlan sent = PlanOf(slots), heard = new(80);
            foreach (var (i, nonce) in nonces.Index()) sent.AddEcho(i + 1, nonce);
            RadioFrame[] parts = Write(sent, version);
            BeaconFrame reader = Beacon(version);
            foreach (RadioFrame part in parts)
            {
                int entries = heard.SlotCount + heard.EchoCount;
                Assert.True(reader.Read(part, heard, BeaconFrame.Everyone));
                Assert.True(parts.Length == 1 || heard.SlotCount + heard.EchoCount > entries, "An empty part.");
            }
            Assert.Equal(Flatten(sent), Flatten(heard));
        });

    [Fact]
    public void ANodeTakesItsOwnSlotsAndAcknowledgementFromASteadyBeacon() => Seeded.Sample(
        Gen.Select(AnySlots.Where(slots => slots.Length > 0), Gen.Byte.Array[64], Gen.Int[0, 79]),
        Effort.Of(1_000),
        sample =>
        {
            var (slots, acks, pick) = sample;
            int node = slots[pick % slots.Length].Sender;
            BlockPlan sent = PlanOf(slots), heard = new(80) { IsSteady = true };
            sent.IsSteady = true;
            BeaconFrame reader = Beacon(2);
            Assert.All(Write(sent, 2, acks), part => Assert.True(reader.Read(part, heard, node)));

            Assert.Equal(
                SlotsOf(sent).Where(one => one.Slot.Sender == node || one.Slot.Receiver == node), SlotsOf(heard));
            if (node < Relay) Assert.Equal(acks[node - 1], heard.Ack);
        });

    [Fact]
    public void EntriesAreLaidOutAsDocumented()
    {
        var slot = new Slot(1, Address.Ap, 0x1000, 96, 50_000, -900);
        Slot[] slots =
            [slot, slot with { Sender = 2 }, slot with { Sender = 3, Receiver = Relay }, slot with { Sender = Relay }];
        RadioFrame part = Assert.Single(Write(PlanOf(slots), version: 2));

        Assert.Equal(
            "0100" + "4D000000" + "00100000" + "60000000" + "F401" + "7CFC" + "02"
                + "03C1" + "7CFC" + "01"
                + "8100" + "74300000" + "00100000" + "60000000" + "F401" + "7CFC" + "01",
            Convert.ToHexString(part.Bytes[EntriesAt..part.Length]));
    }

    [Fact]
    public void APartMayNotStartWithABriefEntry()
    {
        RadioFrame part = Assert.Single(Write(PlanOf([new(1, Address.Ap, 1_000, 96, 50_000, 0)]), version: 2));
        BeaconFrame reader = Beacon(2);
        Assert.True(reader.Read(part, new(1), BeaconFrame.Everyone));

        new byte[] { 1, 0x40, 0, 0, 1 }.CopyTo(part.Bytes, EntriesAt);
        Assert.False(reader.Read(part, new(1), BeaconFrame.Everyone));
    }

    private static Gen<int> Mostly(int usual, int least, int most) =>
        Gen.Select(Gen.Int[0, 2], Gen.Int[least, most], (pick, other) => pick > 0 ? usual : other);

    private static BeaconFrame Beacon(int version) => new(new() { Version = version, LeadUs = LeadUs }, 80);

    private static BlockPlan PlanOf(Slot[] slots)
    {
        BlockPlan plan = new(80) { HarvestUs = 77, TotalUs = 77, GuardUs = GuardUs };
        foreach (Slot slot in slots)
        {
            int i = plan.SlotCount++;
            (plan.Sender[i], plan.Receiver[i]) = ((byte)slot.Sender, (byte)slot.Receiver);
            plan.StartUs[i] = plan.TotalUs;
            (plan.DurationUs[i], plan.Bits[i], plan.RateBps[i], plan.PowerCentiDbm[i]) =
                (slot.DurationUs, slot.Bits, slot.RateBps, (short)slot.Power);
            plan.TotalUs += slot.DurationUs + LeadUs + 2 * GuardUs;
        }
        return plan;
    }

    private static IEnumerable<(Slot Slot, int StartUs)> SlotsOf(BlockPlan plan) =>
        Enumerable.Range(0, plan.SlotCount).Select(i => (
            new Slot(
                plan.Sender[i], plan.Receiver[i], plan.DurationUs[i], plan.Bits[i], plan.RateBps[i],
                plan.PowerCentiDbm[i]),
            plan.StartUs[i]));

    private static RadioFrame[] Write(BlockPlan plan, int version, byte[]? acks = null)
    {
        BeaconFrame writer = Beacon(version);
        writer.Lay(plan);
        RadioFrame[] parts = [.. Enumerable.Range(0, writer.Parts).Select(_ => new RadioFrame())];
        foreach (RadioFrame part in parts) part.Length = writer.Write(part.Bytes, plan, zeroInUs: 0, acks);
        Assert.All(parts, part => Assert.InRange(part.Length, 0, 255 - 8));
        Assert.Equal(writer.LastLength, parts[^1].Length);
        return parts;
    }

    private static int[] Flatten(BlockPlan plan) =>
    [
        plan.SlotCount, plan.EchoCount, plan.HarvestUs, plan.TotalUs, plan.GuardUs, .. plan.Sender, .. plan.Receiver,
        .. plan.StartUs, .. plan.DurationUs, .. plan.Bits, .. plan.RateBps, .. plan.PowerCentiDbm, .. plan.EchoAddress,
        .. plan.EchoNonce,
    ];

    private sealed record Slot(int Sender, int Receiver, int DurationUs, int Bits, int RateBps, int Power);
}
