using Wpccn.Scheduler;

namespace Wpccn.Tests.Hardware;

/// <summary>The hardware profile's model, written again in decibels, and solved by trying everything.</summary>
internal sealed class Exhaustive(Network network, HardwareProfile profile)
{
    private readonly int _sources = network.SourceCount;
    private readonly Dictionary<(int Node, int Option, int Rate), int> _cheapestStep = [];

    /// <summary>The shortest schedule over every node's every rate and power step; infinite if there is none.</summary>
    public double ShortestS(int[] relayOf) => Search(relayOf, 0, new double[_sources + network.RelayCount], 0);

    /// <summary>Every assignment that serves all the sources.</summary>
    public IEnumerable<int[]> Assignments()
    {
        int options = network.RelayCount + 1;
        return Enumerable.Range(0, (int)Math.Pow(options, _sources)).Select(code =>
            Enumerable.Range(0, _sources).Select(i => code / (int)Math.Pow(options, i) % options).ToArray());
    }

    public void AssertFeasible(Schedule schedule)
    {
        double totalS = 0;
        for (int node = 0; node < _sources + network.RelayCount; node++)
        {
            if (Bytes(schedule.RelayOf, node) == 0)
            {
                Assert.Equal(0, schedule.DurationS[node] + schedule.PowerW[node] + schedule.RateBps[node]);
                continue;
            }
            int rate = Array.IndexOf(profile.RateBps, schedule.RateBps[node]);
            double powerDbm = Dbm(schedule.PowerW[node]);
            int step = Array.FindIndex(profile.PowerCentiDbm, p => Math.Abs(p / 100.0 - powerDbm) < 1e-9);
            Assert.True(rate >= 0 && step >= 0, "The radio has no such rate or power.");
            Assert.True(Closes(schedule.RelayOf, node, rate, step), "The link does not close.");
            Assert.Equal(SlotS(schedule.RelayOf, node, rate), schedule.DurationS[node], 1e-12);
            double energyJ = EnergyJ(schedule.RelayOf, node, step, schedule.DurationS);
            double hasJ = network.StoredJ[node] + network.HarvestW[node] * schedule.HarvestS;
            if (network.StoreJ[node] > 0) hasJ = Math.Min(hasJ, network.StoreJ[node]);
            Assert.True(energyJ + network.ReserveJ[node] <= hasJ, "The harvest is too short.");
            Assert.True(energyJ <= network.SpendableJ[node], "The capacitor is too small.");
            totalS += profile.GuardUs / 1e6 + schedule.DurationS[node];
        }
        totalS += schedule.HarvestS + (totalS > 0 ? profile.WakeUs / 1e6 : 0);
        Assert.Equal(totalS, schedule.TotalS, 1e-12 * totalS);
    }

    private static double Dbm(double watts) => 10 * Math.Log10(watts) + 30;

    private double Search(int[] relayOf, int node, double[] slotS, double harvestS)
    {
        if (node == slotS.Length)
        {
            return harvestS + profile.WakeUs / 1e6 + slotS.Where(s => s > 0).Sum(s => s + profile.GuardUs / 1e6);
        }
        if (Bytes(relayOf, node) == 0) return Search(relayOf, node + 1, slotS, harvestS);
        double bestS = double.PositiveInfinity;
        for (int rate = 0; rate < profile.RateBps.Length; rate++)
        {
            slotS[node] = SlotS(relayOf, node, rate);
            int step = CheapestStep(relayOf, node, rate);
            if (step < 0) continue;
            double energyJ = EnergyJ(relayOf, node, step, slotS);
            if (energyJ > network.SpendableJ[node]) continue;
            double neededS = Math.Max(harvestS, energyJ / network.HarvestW[node]);
            bestS = Math.Min(bestS, Search(relayOf, node + 1, slotS, neededS));
        }
        return bestS;
    }

    // A node's power step bears on its own energy alone, so of all that close the link the cheapest will do.
    private int CheapestStep(int[] relayOf, int node, int rate)
    {
        (int, int, int) link = (node, node < _sources ? relayOf[node] : 0, rate);
        if (_cheapestStep.TryGetValue(link, out int known)) return known;
        return _cheapestStep[link] = Enumerable.Range(0, profile.SendW.Length)
            .Where(step => Closes(relayOf, node, rate, step)).OrderBy(step => profile.SendW[step]).FirstOrDefault(-1);
    }

    private IEnumerable<int> Carried(int[] relayOf, int node) => Enumerable.Range(0, _sources)
        .Where(i => node < _sources ? i == node && relayOf[i] >= 0 : relayOf[i] == node - _sources + 1);

    private double Bytes(int[] relayOf, int node) =>
        Math.Ceiling(Carried(relayOf, node).Sum(i => (double)network.Bits[i] + network.FramingBits[i]) / 8);

    private double SlotS(int[] relayOf, int node, int rate)
    {
        double bytes = Bytes(relayOf, node), packets = Math.Ceiling(bytes / profile.PacketDataBytes);
        return (bytes + packets * profile.PacketOverheadBytes) * 8 / profile.RateBps[rate]
            + (packets - 1) * profile.PacketGapUs / 1e6;
    }

    private bool Closes(int[] relayOf, int node, int rate, int step)
    {
        double gain = node < _sources
            ? network.SourceGain[node * (network.RelayCount + 1) + relayOf[node]]
            : network.RelayGain[node - _sources];
        double powerDbm = profile.PowerCentiDbm[step] / 100.0;
        return powerDbm <= Dbm(network.MaxPowerW) + 1e-9 && powerDbm + 10 * Math.Log10(gain)
            >= (profile.SensitivityCentiDbm[rate] + profile.FadeMarginCentiDb) / 100.0 - 1e-9;
    }

    private double EnergyJ(int[] relayOf, int node, int step, double[] slotS)
    {
        double listenS = node < _sources ? 0 : Carried(relayOf, node).Sum(i => slotS[i] + profile.GuardUs / 1e6);
        return profile.SendW[step] * slotS[node] + profile.StandbyW * (profile.WakeUs + profile.GuardUs) / 1e6
            + profile.ListenW * listenS;
    }
}
