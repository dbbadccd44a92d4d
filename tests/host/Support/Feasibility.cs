using Wpccn.Model;

namespace Wpccn.Tests;

/// <summary>Judges a schedule by the paper's constraints, with no formula from the product.</summary>
internal static class Feasibility
{
    private const double Slack = 1e-9;

    /// <summary>Fails unless every source that the schedule serves gets its bits to the AP. NaN fails.</summary>
    public static void Check(NetworkSpec network, ScheduleSpec schedule)
    {
        var links = Links(network, schedule.RelayOf).ToList();
        Assert.Equal(
            links.Select(link => (link.From, link.To, link.Bits)),
            schedule.Slots.Select(slot => (slot.From, slot.To, slot.Bits)));
        double noiseW = network.BandwidthHz * Gain(network.NoiseDbmPerHz - 30);
        foreach (var (link, slot) in links.Zip(schedule.Slots))
        {
            double hasJ = (link.Node.StoredJ ?? 0) + (link.Node.Efficiency ?? network.Efficiency) * network.ApPowerW
                * Gain(link.Node.DownlinkDb) * schedule.HarvestS;
            double nats = slot.DurationS * network.BandwidthHz * LogOnePlus(slot.PowerW * Gain(link.UplinkDb) / noiseW);
            Assert.True(slot.PowerW > 0 && slot.PowerW <= network.MaxPowerW * (1 + Slack), $"{slot}: power");
            Assert.True(slot.PowerW * slot.DurationS <= hasJ * (1 + Slack), $"{slot}: has {hasJ} J");
            Assert.True(nats >= link.Bits * Math.Log(2) * (1 - Slack), $"{slot}: carries {nats / Math.Log(2)} bits");
        }
        Assert.True(schedule.TotalS >= (schedule.HarvestS + schedule.Slots.Sum(slot => slot.DurationS)) * (1 - Slack));
    }

    private static IEnumerable<Link> Links(NetworkSpec network, IReadOnlyList<int?> relayOf)
    {
        Assert.Equal(network.Sources.Count, relayOf.Count);
        long[] load = new long[network.Relays.Count + 1];
        foreach (var (i, source) in network.Sources.Index())
        {
            if (relayOf[i] is not { } j) continue;
            load[j] += source.Bits;
            yield return new Link($"S{i + 1}", j == 0 ? "AP" : $"R{j}", source.Bits, source,
                j == 0 ? source.DirectDb : source.RelayDb[j - 1]);
        }
        foreach (var (j, relay) in network.Relays.Index().Where(relay => load[relay.Index + 1] > 0))
        {
            yield return new Link($"R{j + 1}", "AP", load[j + 1], relay, relay.UplinkDb);
        }
    }

    private static double Gain(double? db) => db is null ? 0 : Math.Pow(10, db.Value / 10);

    // double.LogP1 is only Log(1 + x), which loses the digits of a weak link.
    private static double LogOnePlus(double x) => 1 + x == 1 ? x : Math.Log(1 + x) * x / (1 + x - 1);

    private sealed record Link(string From, string To, long Bits, NodeSpec Node, double? UplinkDb);
}
