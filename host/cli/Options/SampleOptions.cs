using System.CommandLine;
using Wpccn.Model;
using Wpccn.Study;

namespace Wpccn.Cli;

/// <summary>The options that say which random networks to draw, and how to solve them.</summary>
internal sealed class SampleOptions
{
    private const int MostThreads = 4096;

    private readonly Option<int?> _networks = new("--networks")
    {
        Description = "How many networks; in a study, for each point.",
        HelpName = "N",
        DefaultValueFactory = _ => 1000,
    };

    private readonly Option<long?> _seed =
        new("--seed") { Description = "The seed, if not 1 or the scenario's.", HelpName = "N" };

    private readonly Option<int?> _threads =
        new("--threads") { Description = "Networks to solve at once. By default, one for each core.", HelpName = "N" };

    private readonly TimeLimitOption _timeLimit = new("network");
    private readonly HtcShareOption _htcShare = new();

    public SampleOptions(Command command)
    {
        foreach (Option option in (Option[])[_networks, _seed, _threads, _timeLimit, _htcShare]) command.Add(option);
    }

    /// <summary>Gives the notices that are due after the work, and its exit status.</summary>
    public static int Conclude(StudyRun run, Terminal terminal)
    {
        terminal.NoticeOf(run.Curves);
        if (run.Partial.Value > 0)
        {
            terminal.Notice($"in {run.Partial.Value:N0} of the schedules a source harvests too little to be served. "
                + "Their lengths leave it out, so they are shorter than whole ones");
        }
        if (run.CutShort.Value == 0) return ExitStatus.Done;
        terminal.Error.WriteLine($"wpccn: the time limit cut {run.CutShort.Value:N0} searches short");
        return ExitStatus.Failed;
    }

    /// <summary>The settings for the scenario at <paramref name="path"/>, or for the paper's cell.</summary>
    public StudyRun Read(ParseResult parsed, string? path, int mostNetworks, Terminal terminal)
    {
        int networks = parsed.InRange(_networks, 1, mostNetworks)!.Value;
        int threads = parsed.InRange(_threads, 1, MostThreads) ?? Environment.ProcessorCount;
        Scenario cell = path is null ? new Scenario() : JsonFile.Read<Scenario>(path);
        if (Comparison.WhyNotThePapersProfile(cell) is { } cause) throw new InputException($"{path}: {cause}");
        return new StudyRun(
            networks, parsed.GetValue(_seed) ?? cell.Seed, threads,
            _htcShare.Apply(parsed, _timeLimit.Read(parsed, terminal)))
        {
            Cell = cell,
        };
    }
}
