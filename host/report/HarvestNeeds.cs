using Wpccn.Emulator;
using Wpccn.Model;
using Wpccn.Scheduler;

namespace Wpccn.Report;

/// <summary>How much of a block's harvest each node needs for its slots, by what the AP knew.</summary>
/// <param name="NeedS">By node, sources first.</param>
/// <param name="Setter">The node that the harvest waits for; -1 if it goes on beyond every need, or is none.</param>
/// <param name="SetterW">What that node harvests while the transmitter is on.</param>
internal sealed record HarvestNeeds(double[] NeedS, int Setter, double SetterW = 0)
{
    // Needs this close are equal but for rounding: the solver spends what a node gathers on a shorter slot.
    private const double Tie = 0.97;

    // With stores, a harvest this much longer than any need is there to top them up.
    private const double TopUp = 1.5;

    public static HarvestNeeds Of(BlockRecord block)
    {
        int sources = block.Network.Sources.Count, nodes = sources + block.Network.Relays.Count;
        double[] needS = new double[nodes], weakness = new double[nodes], harvestW = new double[nodes];
        if (block.Schedule is not { HarvestS: > 0 } schedule) return new(needS, -1);

        NetworkSpec network = block.Input?.Network ?? block.Network;
        double[] energyJ = new double[nodes];
        HardwareProfile? radio = block.Input?.Radio?.ToProfile();

        // A relay's slot comes after those of its sources, and carries their bytes.
        int[] bytes = [.. Enumerable.Range(0, nodes).Select(n => block.Input?.BookedBytesOf(n) ?? 0)];
        foreach (SlotSpec slot in schedule.Slots)
        {
            int from = IndexOf(slot.From), to = IndexOf(slot.To);
            if (from < 0) continue;

            // The solver books whole packets of the radio's, which may be longer than the frames in the slot.
            double slotS = radio is not null && slot.RateBps is int rateBps and > 0 && bytes[from] > 0
                ? radio.SlotS(bytes[from], rateBps)
                : slot.DurationS;
            energyJ[from] += radio is null ? slot.PowerW * slotS : SendingJ(radio, slot.PowerW, slotS);
            if (to >= 0 && radio is not null)
            {
                energyJ[to] += radio.ListenW * (slotS + radio.GuardUs * 1e-6);
                bytes[to] += bytes[from];
            }
            weakness[from] = slot.Bits / GainOf(SpecOf(from), to - sources);
        }

        // The other solvers plan as if every node were empty. With real parts, bank keeps half a store in reserve.
        bool hasStores = schedule.Algorithm == "bank" && network.Sources.Any(source => source.StoredJ is not null);
        for (int node = 0; node < nodes; node++)
        {
            if (SpecOf(node) is not { } spec) continue;
            harvestW[node] = network.EfficiencyOf(spec) * network.ApPowerW * Decibel.ToGain(spec.DownlinkDb);

            // A steady block's pulse comes before anyone has measured it.
            if (block.IsSteady && spec.MeanHarvestW is > 0 and double meanW) harvestW[node] = meanW;
            double reserveJ = spec.ReserveJ ?? (radio is null ? 0 : spec.StoreJ / 2 ?? 0);
            double lackJ = energyJ[node] + (hasStores ? reserveJ - (spec.StoredJ ?? 0) : 0);
            if (lackJ > 0 && harvestW[node] > 0) needS[node] = Math.Min(schedule.HarvestS, lackJ / harvestW[node]);
            weakness[node] /= harvestW[node];
        }

        double solvedS = schedule.HarvestS - 1e-6 * (block.Input?.SteadyChargeUs ?? 0);
        double mostS = needS.DefaultIfEmpty().Max();
        if (!(mostS > (hasStores ? solvedS / TopUp : 0))) return new(needS, -1);

        // Of those that use the whole harvest, the one with the most bits for its gains could not do with less.
        double[] rank = radio is null ? weakness : needS;
        int setter = Enumerable.Range(0, nodes).Where(node => needS[node] >= Tie * mostS).MaxBy(node => rank[node]);
        return new(needS, setter, harvestW[setter]);

        int IndexOf(string id) => !int.TryParse(id.AsSpan(Math.Min(1, id.Length)), out int number) || number < 1 ? -1
            : id[0] == 'S' && number <= sources ? number - 1
            : id[0] == 'R' && number <= nodes - sources ? sources + number - 1
            : -1;

        NodeSpec? SpecOf(int node) => node < sources
            ? network.Sources.ElementAtOrDefault(node)
            : network.Relays.ElementAtOrDefault(node - sources);
    }

    private static double SendingJ(HardwareProfile radio, double powerW, double slotS) =>
        radio.SendW.Zip(radio.PowerCentiDbm).MinBy(step => Math.Abs(step.Second - 100 * Decibel.ToDbm(powerW))).First
            * slotS
        + radio.StandbyW * (radio.WakeUs + radio.GuardUs) * 1e-6;

    /// <summary>The gain to a relay, or for a negative one to the AP.</summary>
    private static double GainOf(NodeSpec? sender, int relay) => Decibel.ToGain(sender switch
    {
        SourceSpec source => relay < 0 ? source.DirectDb : source.RelayDb.ElementAtOrDefault(relay),
        _ => (sender as RelaySpec)?.UplinkDb,
    });
}
