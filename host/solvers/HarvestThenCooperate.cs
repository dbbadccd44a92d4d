using Wpccn.Scheduler;

namespace Wpccn.Solvers;

/// <summary>
/// The paper's baseline, HTC: the OR criterion's relays, in a block with a fixed split. The harvest takes its share, ρ,
/// and the rest is two equal slots for each source, one to send in and one for its relay. Unused slots stay idle.
/// </summary>
internal sealed class HarvestThenCooperate(int maxSources, int maxRelays, double harvestShare) : IScheduler
{
    private readonly IScheduler _criterion = Schedulers.Create(Algorithm.OrMaxEh, maxSources, maxRelays);

    /// <summary>Finds the shortest block that delivers the whole demand.</summary>
    public SolveStatus Solve(Network network, int budget, Schedule result)
    {
        SolveStatus status = _criterion.Solve(network, int.MaxValue, result);
        if (status == SolveStatus.InvalidNetwork) return status;
        List<Sender> senders = Senders(network, result.RelayOf);
        double blockS = 0;
        foreach (Sender sender in senders)
        {
            // The harvest and the slot grow together, so the power that a node can afford is the same in any block.
            double powerW = Math.Min(network.MaxPowerW, network.HarvestW[sender.Node] * harvestShare / sender.Share);
            double rateBps = network.BandwidthHz * LinkMath.LogOnePlus(powerW * sender.Gain / network.NoiseW)
                / Math.Log(2);
            result.PowerW[sender.Node] = powerW;
            blockS = Math.Max(blockS, sender.Bits / rateBps / sender.Share);
        }
        foreach (Sender sender in senders) result.DurationS[sender.Node] = sender.Share * blockS;
        result.HarvestS = harvestShare * blockS;
        result.TotalS = blockS;
        result.WorkSpent = 0;
        return status;
    }

    private List<Sender> Senders(Network network, int[] relayOf)
    {
        int sources = network.SourceCount, options = network.RelayCount + 1;
        double slotShare = (1 - harvestShare) / (2 * sources);
        var senders = new List<Sender>();
        var forwarded = new (long Bits, int Slots)[options];
        for (int source = 0; source < sources; source++)
        {
            int option = relayOf[source], bits = network.Bits[source];
            if (option < 0) continue;
            senders.Add(new Sender(source, network.SourceGain[source * options + option], bits, slotShare));
            forwarded[option] = (forwarded[option].Bits + bits, forwarded[option].Slots + 1);
        }
        for (int option = 1; option < options; option++)
        {
            var (bits, slots) = forwarded[option];
            if (slots == 0) continue;
            senders.Add(new Sender(sources + option - 1, network.RelayGain[option - 1], bits, slots * slotShare));
        }
        return senders;
    }

    private readonly record struct Sender(int Node, double Gain, long Bits, double Share);
}
