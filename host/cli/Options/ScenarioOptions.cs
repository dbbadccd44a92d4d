using System.CommandLine;
using Wpccn.Emulator;
using Wpccn.Firmware;
using Wpccn.Model;
using Wpccn.Solvers;

namespace Wpccn.Cli;

/// <summary>The arguments that name a scenario and override parts of it.</summary>
internal sealed class ScenarioOptions
{
    private const string Paper = "paper", Hardware = "hardware";

    private readonly Argument<string> _path = new("SCENARIO")
    {
        Description = "A scenario file. Without one: the paper's cell, of five sources and two relays.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<int?> _blocks = new("--blocks")
    {
        Description = "How many blocks to run; 10 unless the scenario says.",
        HelpName = "N",
    };

    private readonly Option<long?> _seed = new("--seed")
    {
        Description = "The seed of every random draw; 1 unless the scenario says.",
        HelpName = "N",
    };

    private readonly Option<int?> _sources = new("--sources")
    {
        Description = $"How many sources to lay out, up to {Address.MaxSources}.",
        HelpName = "N",
    };

    private readonly Option<int?> _relays = new("--relays")
    {
        Description = $"How many relays to lay out, up to {Address.MaxRelays}.",
        HelpName = "N",
    };

    private readonly Option<string> _algorithm = new("--algorithm")
    {
        Description = $"The AP's solver: {string.Join(", ", SolverCatalog.Names)}.",
        HelpName = "NAME",
    };

    private readonly Option<string> _profile = new("--profile")
    {
        Description = "The paper's ideal radio, or real parts. With no scenario, hardware runs a cell within 2 m.",
        HelpName = $"{Paper}|{Hardware}",
    };

    private readonly Option<double?> _loss = new("--loss")
    {
        Description = "The chance, from 0 to 1, that a listener misses any frame.",
        HelpName = "P",
    };

    public ScenarioOptions(Command command)
    {
        command.Add(_path);
        foreach (Option option in (Option[])[_blocks, _seed, _sources, _relays, _algorithm, _profile, _loss])
        {
            command.Add(option);
        }
    }

    public string? PathIn(ParseResult parsed) => parsed.GetValue(_path);

    /// <summary>An option that was given and that sets how many nodes there are, or null.</summary>
    public Option? NodeCountIn(ParseResult parsed) =>
        Array.Find<Option>([_sources, _relays], option => parsed.GetResult(option) is not null);

    public Scenario Read(ParseResult parsed)
    {
        string? profile = parsed.OneOf(_profile, Paper, Hardware);
        Scenario scenario = PathIn(parsed) is { } path ? JsonFile.Read<Scenario>(path)
            : profile == Hardware ? BuiltInScenario.Hardware
            : BuiltInScenario.Paper;
        int? sources = parsed.InRange(_sources, 1, Address.MaxSources);
        int? relays = parsed.InRange(_relays, 0, Address.MaxRelays);
        if ((sources is not null && scenario.Sources is not null)
            || (relays is not null && scenario.Relays is not null))
        {
            throw new InputException(
                $"{PathIn(parsed)}: it lists its nodes, so --sources and --relays cannot change them");
        }
        return scenario with
        {
            Blocks = parsed.InRange(_blocks, 1, int.MaxValue) ?? scenario.Blocks,
            Seed = parsed.GetValue(_seed) ?? scenario.Seed,
            Algorithm = parsed.OneOf(_algorithm, SolverCatalog.Names) ?? scenario.Algorithm,
            Layout = scenario.Layout with
            {
                Sources = sources ?? scenario.Layout.Sources,
                Relays = relays ?? scenario.Layout.Relays,
            },
            Boards = profile == Paper ? null : scenario.Boards,
            Hardware = profile == Paper ? null : scenario.Hardware ?? (profile == Hardware ? new HardwareSpec() : null),
            Faults = scenario.Faults with { Loss = parsed.InRange(_loss, 0, 1) ?? scenario.Faults.Loss },
        };
    }
}
