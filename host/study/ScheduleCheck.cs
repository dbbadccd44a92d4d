using Wpccn.Model;
using Wpccn.Scheduler;

namespace Wpccn.Study;

/// <summary>Judges a contender's schedule by the paper's constraints, so that none wins by breaking one.</summary>
internal static class ScheduleCheck
{
    private const double Slack = 1e-6;

    /// <summary>The first broken constraint, in words; null if there is none. NaN breaks any.</summary>
    public static string? FindFault(Network network, Schedule schedule)
    {
        int sources = network.SourceCount, options = network.RelayCount + 1;
        long[] load = new long[options];
        double partsS = schedule.HarvestS;
        for (int source = 0; source < sources; source++)
        {
            int option = schedule.RelayOf[source], bits = network.Bits[source];
            if (bits == 0) continue;
            if (option < 0) return $"S{source + 1} is left out{Reason(option)}, so the length would not compare";
            if (option >= options) return $"S{source + 1} is given relay {option}, which does not exist";
            double gain = network.SourceGain[source * options + option];
            if (LinkFault(network, schedule, source, gain, bits) is { } fault) return $"S{source + 1} {fault}";
            load[option] += bits;
            partsS += schedule.DurationS[source];
        }
        for (int option = 1; option < options; option++)
        {
            if (load[option] == 0) continue;
            int node = sources + option - 1;
            string? fault = LinkFault(network, schedule, node, network.RelayGain[option - 1], load[option]);
            if (fault is not null) return $"R{option} {fault}";
            partsS += schedule.DurationS[node];
        }
        return double.IsFinite(schedule.TotalS) && schedule.TotalS >= partsS * (1 - Slack)
            ? null
            : "its total is not a number that covers the harvest and the slots";
    }

    /// <summary>The share of the bits that arrive, if a slot that breaks a constraint loses all its own.</summary>
    public static double DeliveredPercent(Network truth, Schedule schedule)
    {
        int sources = truth.SourceCount, options = truth.RelayCount + 1;
        long[] arrived = new long[options];
        for (int source = 0; source < sources; source++)
        {
            int option = schedule.RelayOf[source], bits = truth.Bits[source];
            if (bits == 0 || option < 0 || option >= options) continue;
            if (LinkFault(truth, schedule, source, truth.SourceGain[source * options + option], bits) is null)
            {
                arrived[option] += bits;
            }
        }
        long delivered = arrived.Where((bits, option) => option == 0
            || LinkFault(truth, schedule, sources + option - 1, truth.RelayGain[option - 1], bits) is null).Sum();
        long offered = truth.Bits.Sum(bits => (long)bits);
        return offered == 0 ? 100 : 100.0 * delivered / offered;
    }

    private static string Reason(int code) =>
        ScheduleSpec.Reasons([code]) is { } reasons ? $" ({reasons.Values.Single()})" : "";

    private static string? LinkFault(Network network, Schedule schedule, int node, double gain, long bits)
    {
        double powerW = schedule.PowerW[node], durationS = schedule.DurationS[node];
        if (!(powerW > 0 && powerW <= network.MaxPowerW * (1 + Slack))) return $"sends at {powerW:g4} W";
        if (!(powerW * durationS <= network.HarvestW[node] * schedule.HarvestS * (1 + Slack)))
        {
            return "spends more than it harvested";
        }
        // Log(1 + snr) would lose the digits of a weak link.
        double snr = powerW * gain / network.NoiseW, rate = snr < 1e-7 ? snr : Math.Log(1 + snr);
        double carried = durationS * network.BandwidthHz * rate / Math.Log(2);
        return carried >= bits * (1 - Slack) ? null : $"carries {carried:g7} of its {bits} bits";
    }
}
