using Wpccn.Scheduler;

namespace Wpccn.Solvers;

/// <summary>
/// RSTMA as the paper's listing has it, where a move that fails is not undone: the source stays on the last option
/// that it tried, and later moves must beat the shortest length so far from there. The result is that shortest one.
/// </summary>
internal sealed class RstmaWithoutUndo(int maxSources, int maxRelays) : IScheduler
{
    private readonly IScheduler _criterion = Schedulers.Create(Algorithm.OrPowmu, maxSources, maxRelays);
    private readonly ITimesAndPowers _powmu = Schedulers.CreatePowmu(maxSources, maxRelays);

    public SolveStatus Solve(Network network, int budget, Schedule result)
    {
        SolveStatus status = _criterion.Solve(network, int.MaxValue, result);
        if (status == SolveStatus.InvalidNetwork) return status;
        int[] relayOf = result.RelayOf, best = [.. relayOf];
        double bestS = result.TotalS;

        // The listing goes round again only if its very last trial was a gain.
        for (bool gained = true; gained;)
        {
            gained = false;
            int[] crowded =
            [
                .. Enumerable.Range(0, network.SourceCount).Where(source => relayOf[source] >= 0)
                    .GroupBy(source => relayOf[source]).Where(group => group.Count() > 1)
                    .OrderByDescending(group => group.Count()).ThenBy(group => group.Key).SelectMany(group => group),
            ];
            foreach (int source in crowded)
            {
                foreach (int option in OtherOptions(network, relayOf, source))
                {
                    relayOf[source] = option;
                    _powmu.Apply(network, result);
                    gained = result.TotalS < bestS;
                    if (!gained) continue;
                    (best, bestS) = ([.. relayOf], result.TotalS);
                    break;
                }
            }
        }
        best.CopyTo(relayOf, 0);
        _powmu.Apply(network, result);
        result.WorkSpent = 0;
        return status;
    }

    private static double Criterion(Network network, int source, int option) => Math.Min(
        network.HarvestW[source] * network.SourceGain[source * (network.RelayCount + 1) + option],
        option == 0
            ? double.PositiveInfinity
            : network.HarvestW[network.SourceCount + option - 1] * network.RelayGain[option - 1]);

    private int[] OtherOptions(Network network, int[] relayOf, int source) =>
    [
        .. Enumerable.Range(0, network.RelayCount + 1)
            .Where(option => option != relayOf[source] && _powmu.Admit(network, relayOf, source, option) >= 0)
            .OrderByDescending(option => Criterion(network, source, option)),
    ];
}
