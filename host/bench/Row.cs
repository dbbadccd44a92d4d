using Wpccn.BenchBoard;
using Wpccn.Model;
using Wpccn.Nano;
using Wpccn.Scheduler;

namespace Wpccn.Bench;

/// <summary>One workload on one sample, before it is measured.</summary>
internal sealed record Row(Workload Workload, Sample Sample)
{
    public string Label => Program.Label(Workload, Sample);

    public bool IsSolver => Workload.Result is not null;

    private string Size => $"{Sample.Sources}x{Sample.Relays}";

    public static List<Row> Of(IEnumerable<Sample> samples) =>
        [.. samples.SelectMany(sample => sample.Workloads().Select(workload => new Row(workload, sample)))];

    /// <summary>
    /// The rows that have one of the given names, one of the profiles and one of the sizes, as far as any are given.
    /// A name may end in a star.
    /// </summary>
    /// <exception cref="InputException">A word fits no row, or the words together fit none.</exception>
    public static List<Row> Choose(IReadOnlyCollection<string> words)
    {
        List<Row> all = Of(Sample.All()), chosen = all;
        Func<Row, string>[] kinds = [row => row.Workload.Name, row => row.Sample.Profile, row => row.Size];
        string[] known = [.. kinds.SelectMany(all.Select).Distinct()];
        if (words.FirstOrDefault(word => !known.Any(text => Fits(word, text))) is { } unknown)
        {
            throw new InputException(
                $"--only: no row has \"{unknown}\"; {Spelling.Advise(unknown, known)}");
        }
        foreach (Func<Row, string> kind in kinds)
        {
            HashSet<string> asked = [.. all.Select(kind).Where(text => words.Any(word => Fits(word, text)))];
            if (asked.Count > 0) chosen = chosen.FindAll(row => asked.Contains(kind(row)));
        }
        return chosen.Count > 0 ? chosen : throw new InputException($"--only: no row fits {string.Join(' ', words)}");
    }

    /// <summary>A run's mean turns by method over the first networks, counted on .NET. They never vary.</summary>
    public TurnProfile Count(int networks) => TurnCounter.Run(CountCopy, (Label, networks));

    /// <summary>Runs the workload once on each network, and yields after each.</summary>
    public IEnumerable<Network> RunOnEach(Network[] networks, Action<Action> around)
    {
        Workload.Begin(networks.Length);
        foreach (Network network in networks)
        {
            Workload.Prepare(network);
            around(Workload.Run);
            yield return network;
        }
        Workload.End();
    }

    private static bool Fits(string word, string text) =>
        word.EndsWith('*') ? text.StartsWith(word[..^1], StringComparison.Ordinal) : text == word;

    private static TurnProfile CountCopy((string Label, int Networks) wanted)
    {
        Row row = Of(Sample.All()).Single(row => row.Label == wanted.Label);
        var runs = new List<TurnProfile>();
        Network[] networks = row.Sample.Networks(wanted.Networks);
        int count = row.RunOnEach(networks, run => runs.Add(TurnCounter.Count(run))).Count();
        return new TurnProfile(runs.SelectMany(run => run.ByMethod)
            .AggregateBy(method => method.Key, 0.0, (turns, method) => turns + method.Value / count).ToDictionary());
    }
}
