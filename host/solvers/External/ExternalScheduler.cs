using Wpccn.Model;
using Wpccn.Scheduler;

namespace Wpccn.Solvers;

/// <summary>Has an outside program choose the relays, and POWMU time them.</summary>
internal sealed class ExternalScheduler(int maxSources, int maxRelays, ExternalProgram program) : IScheduler
{
    // Like a source that an AP defers, one that the program leaves out could have been served.
    private const int LeftOut = Schedule.CapacitorTooSmall - 1;

    private readonly IScheduler _criterion = Schedulers.Create(Algorithm.OrMaxEh, maxSources, maxRelays);
    private readonly ITimesAndPowers _powmu = Schedulers.CreatePowmu(maxSources, maxRelays);

    public SolveStatus Solve(Network network, int budget, Schedule result)
    {
        IReadOnlyList<int?> answer = program.Ask(Question(program.Describe!(), network.Bits));

        // This checks the network, and names the reason for each source that no answer could serve.
        SolveStatus status = _criterion.Solve(network, int.MaxValue, result);
        if (status == SolveStatus.InvalidNetwork) return status;
        int[] relayOf = result.RelayOf;
        foreach (var (source, option) in answer.Index().Where(route => relayOf[route.Index] >= 0))
        {
            relayOf[source] = Schedule.Idle;
            relayOf[source] = option is { } choice ? _powmu.Admit(network, relayOf, source, choice) : LeftOut;
        }
        _powmu.Apply(network, result);
        result.WorkSpent = 0;
        return status;
    }

    // The program needs no curves, since each node has its efficiency. An AP asks again with fewer bits to defer some.
    private static NetworkSpec Question(NetworkSpec spec, int[] bits) => spec with
    {
        Label = null,
        Harvester = null,
        Sources =
        [
            .. spec.Sources.Select((source, i) =>
                source with { Bits = bits[i], Efficiency = spec.EfficiencyOf(source), Harvester = null }),
        ],
        Relays =
            [.. spec.Relays.Select(relay => relay with { Efficiency = spec.EfficiencyOf(relay), Harvester = null })],
    };
}
