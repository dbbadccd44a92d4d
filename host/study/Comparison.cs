using Wpccn.Model;

namespace Wpccn.Study;

/// <summary>Runs schedulers on the same random networks, at each value of one of a scenario's numbers.</summary>
public sealed record Comparison
{
    internal const int MostNetworks = 1_000_000;

    /// <summary>The cell, and the seed. Network n is drawn from the seed's stream n at every value.</summary>
    public Scenario Scenario { get; init; } = new();

    /// <summary>The number to vary, spelt as in a scenario file: <c>maxPowerW</c>, <c>relays[0].xM</c>.</summary>
    public required string Parameter { get; init; }

    /// <summary>The values that it takes.</summary>
    public required IReadOnlyList<double> Values { get; init; }

    /// <summary>The schedulers. Include <c>exact</c> to have gaps measured from the optimum.</summary>
    public required IReadOnlyList<Contender> Contenders { get; init; }

    /// <summary>How many networks to draw at each value.</summary>
    public int Networks { get; init; } = 1000;

    /// <summary>How many networks to solve at once. It has no effect on the lengths.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>
    /// When <c>layout.sources</c> varies, makes each network the first sources of the largest one, so that a point
    /// differs from the one before only by the sources that it adds. Otherwise each point draws networks of its own.
    /// </summary>
    public bool ExtendsNetworks { get; init; }

    /// <summary>Whether the rows keep each network's result.</summary>
    internal bool KeepsOutcomes { get; init; }

    internal CurveWatch? Curves { get; init; }

    /// <summary>Each network is solved this many times, and the fastest solve gives its run time.</summary>
    internal int Repeats { get; init; } = 1;

    /// <summary>Solves every network, and checks every schedule against the model.</summary>
    /// <param name="progress">Told the share done, from any thread.</param>
    /// <param name="interrupt">Abandons the comparison.</param>
    /// <exception cref="InputException">A setting is bad, or a contender's schedule breaks a constraint.</exception>
    public ComparisonResult Run(Action<double>? progress = null, CancellationToken interrupt = default)
    {
        var points = Points();
        var rows = new List<ComparisonRow>();
        int mostSources = points.Max(point => point.Cell.Layout.Sources);
        long done = 0;
        double total = (double)Networks * points.Count;
        foreach (var (value, cell) in points)
        {
            Scenario drawn = ExtendsNetworks ? cell with { Layout = cell.Layout with { Sources = mostSources } } : cell;
            rows.AddRange(new ComparisonPoint(this, value, cell, drawn)
                .Run(() => progress?.Invoke(Interlocked.Increment(ref done) / total), interrupt));
        }
        return new ComparisonResult(this, rows);
    }

    /// <summary>Checks the settings, and gives the scenario at each value.</summary>
    internal List<(double Value, Scenario Cell)> Points()
    {
        CheckSettings();
        var parameter = new ScenarioParameter(Scenario, Parameter);
        var points = Values.Distinct().Order().Select(value => (Value: value, Cell: parameter.With(value))).ToList();
        return points.Count > 1 && ComparisonPoint.DrawTheSameNetwork(points.Select(point => point.Cell))
            ? throw new InputException($"{Parameter} has no effect on this scenario's networks")
            : points;
    }

    internal static string? WhyNotThePapersProfile(Scenario scenario) => scenario.Hardware is null
        ? null
        : "a study uses the paper's profile, so its scenario cannot have "
            + (scenario.Boards is null ? "\"hardware\"" : "\"boards\" or \"hardware\"");

    private void CheckSettings()
    {
        if (Networks is < 1 or > MostNetworks)
        {
            throw new InputException($"the number of networks must be from 1 to {MostNetworks:N0}");
        }
        if (WhyNotThePapersProfile(Scenario) is { } cause) throw new InputException(cause);
        if (Threads < 1) throw new InputException("the number of threads must be at least 1");
        if (Values.Count == 0) throw new InputException($"{Parameter} needs at least one value");
        if (Contenders.Count == 0) throw new InputException("there is no algorithm to compare");
        if (Contenders.CountBy(contender => contender.Name).FirstOrDefault(name => name.Value > 1).Key is { } twice)
        {
            throw new InputException($"two algorithms are named '{twice}'");
        }
    }
}
