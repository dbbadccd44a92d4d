using Wpccn.Model;
using Wpccn.Scheduler;

namespace Wpccn.Solvers;

/// <summary>Every solver, by the name that users give it.</summary>
public static class SolverCatalog
{
    /// <summary>The solver to use when none is named.</summary>
    public const string Default = "rstma-maxeh";

    private static readonly OrderedDictionary<string, Algorithm> OnDevice = new()
    {
        [Default] = Algorithm.RstmaMaxEh,
        ["rstma"] = Algorithm.Rstma,
        ["or-maxeh"] = Algorithm.OrMaxEh,
        ["or-powmu"] = Algorithm.OrPowmu,
        ["sweep"] = Algorithm.Sweep,
        ["bank"] = Algorithm.Bank,
    };

    private static readonly OrderedDictionary<string, Func<int, int, SolverOptions, IScheduler>> OnHost = new()
    {
        ["htc"] = (sources, relays, options) => new HarvestThenCooperate(sources, relays, options.HtcShare),
        ["rph"] = (sources, relays, options) => new HostScheduler(sources, relays, options, RelaxedSearches.Rph),
        ["obh"] = (sources, relays, options) => new HostScheduler(sources, relays, options, RelaxedSearches.Obh),
        ["bba"] = (sources, relays, options) => new HostScheduler(sources, relays, options, RelaxedSearches.Bba),
        ["exact"] = (sources, relays, options) =>
            new HostScheduler(sources, relays, options, ExactSearch.Run, startsFromSweep: true),
        ["rstma-no-undo"] = (sources, relays, _) => new RstmaWithoutUndo(sources, relays),
    };

    /// <summary>The names, those of the device's solvers first.</summary>
    public static IReadOnlyList<string> Names { get; } = [.. OnDevice.Keys, .. OnHost.Keys];

    /// <summary>The device's number for a solver, or null if the device has none of that name.</summary>
    public static Algorithm? DeviceAlgorithm(string name) =>
        OnDevice.TryGetValue(name, out Algorithm algorithm) ? algorithm : null;

    /// <summary>The name of one of the device's solvers.</summary>
    public static string NameOf(Algorithm algorithm) =>
        OnDevice.FirstOrDefault(entry => entry.Value == algorithm).Key
        ?? throw new ArgumentOutOfRangeException(nameof(algorithm), algorithm, "No solver has this number.");

    /// <summary>Makes a solver for networks up to the given size, for use on one thread at a time.</summary>
    /// <remarks>
    /// The device's solvers stop at their work budget and ignore <paramref name="options"/>. The host's do the reverse.
    /// </remarks>
    /// <exception cref="InputException">No solver has that name, or it cannot honour the hardware profile.</exception>
    public static IScheduler Create(
        string name, int maxSources, int maxRelays, SolverOptions? options = null, HardwareProfile? hardware = null)
    {
        if (name == ExternalProgram.Name && hardware is null)
        {
            return new ExternalScheduler(maxSources, maxRelays, options?.External
                ?? throw new InputException($"the algorithm {name} needs its program, from --algorithm-command"));
        }
        if (name != ExternalProgram.Name) Require(name);
        if (hardware is not null)
        {
            RequireHardwareSupport(name);
            return HardwareSchedulers.Create(OnDevice[name], maxSources, maxRelays, hardware);
        }
        if (DeviceAlgorithm(name) is { } algorithm) return Schedulers.Create(algorithm, maxSources, maxRelays);
        return OnHost[name](maxSources, maxRelays, options ?? new SolverOptions());
    }

    /// <summary>Refuses a name that no solver has.</summary>
    /// <exception cref="InputException">It is unknown; the message names the nearest, or all.</exception>
    public static void Require(string name)
    {
        if (Names.Contains(name)) return;
        throw new InputException($"unknown algorithm '{name}'; {Spelling.Advise(name, Names)}");
    }

    /// <summary>Refuses a solver that cannot honour the hardware profile.</summary>
    /// <exception cref="InputException">It cannot.</exception>
    public static void RequireHardwareSupport(string name)
    {
        string[] fit = [.. OnDevice.Keys.Where(known => HardwareSchedulers.Supports(OnDevice[known]))];
        if (fit.Contains(name)) return;
        throw new InputException(
            $"{name} needs the paper's continuous rates and powers, and cannot honour the hardware profile; "
            + $"choose from {string.Join(", ", fit)}");
    }

    /// <summary>Solves one network, in its profile.</summary>
    /// <exception cref="InputException">No solver has that name.</exception>
    public static ScheduleSpec Solve(
        string name, NetworkSpec network, SolverOptions? options = null, int budget = int.MaxValue)
    {
        Network linear = network.ToNetwork();
        HardwareProfile? hardware = network.Hardware?.Radio.ToProfile();
        var schedule = new Schedule(linear.SourceCount, linear.RelayCount);
        IScheduler scheduler = Create(name, linear.SourceCount, linear.RelayCount, options, hardware);
        options?.External?.Describe = () => network;
        SolveStatus status = scheduler.Solve(linear, budget, schedule);
        return ScheduleSpec.From(name, status, linear, schedule);
    }
}
