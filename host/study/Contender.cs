using Wpccn.Scheduler;
using Wpccn.Solvers;

namespace Wpccn.Study;

/// <summary>A scheduler in a <see cref="Comparison"/>.</summary>
/// <param name="Name">What tables and plots call it.</param>
/// <param name="Create">Makes one for a number of sources and of relays. Each is used by one thread at a time.</param>
public sealed record Contender(string Name, Func<int, int, IScheduler> Create)
{
    /// <summary>It sits out the networks that have more sources than this.</summary>
    public int MaxSources { get; init; } = int.MaxValue;

    /// <summary>The outside program that chooses its relays, if one does.</summary>
    internal ExternalProgram? Program { get; private init; }

    /// <summary>One of the solvers in <see cref="SolverCatalog.Names"/>.</summary>
    /// <exception cref="Model.InputException">No solver has that name.</exception>
    public static Contender Named(string name, SolverOptions? options = null)
    {
        SolverCatalog.Require(name);
        return new Contender(name, (sources, relays) => SolverCatalog.Create(name, sources, relays, options));
    }

    internal static Contender Of(ExternalProgram program) =>
        new(ExternalProgram.Name, (sources, relays) => new ExternalScheduler(sources, relays, program))
        {
            Program = program,
        };
}
