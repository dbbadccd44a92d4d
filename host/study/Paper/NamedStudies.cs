using Wpccn.Model;

namespace Wpccn.Study;

/// <summary>The studies that <c>wpccn study</c> knows by name.</summary>
internal static class NamedStudies
{
    /// <summary>The one study whose cell is fixed.</summary>
    public const string RelayRegion = "relay-region";

    /// <summary>The one study that runs the firmware.</summary>
    public const string StoredEnergy = "stored-energy";

    public static OrderedDictionary<string, Func<StudyRun, Figure>> All { get; } = new()
    {
        ["sources"] = LengthStudies.Sources,
        ["relays"] = LengthStudies.Relays,
        ["max-power"] = LengthStudies.MaxPower,
        ["relay-position"] = LengthStudies.RelayPosition,
        ["run-time"] = RunTimeStudies.RunTime,
        ["maxeh-gap"] = MaxEhGapStudy.Run,
        [RelayRegion] = _ => RelayRegionStudy.Run(),
        ["speed"] = RunTimeStudies.Speed,
        ["htc-share"] = HtcShareStudy.Run,
        ["harvester"] = HarvesterStudy.Run,
        [StoredEnergy] = StoredEnergyStudy.Run,
    };

    /// <summary>The seven that redraw the paper's results.</summary>
    public static IEnumerable<string> OfThePaper => All.Keys.Take(7);

    /// <summary>The four that compare solvers' lengths, and so have room for an outside program.</summary>
    public static IEnumerable<string> OfLengths => All.Keys.Take(4);

    public static Func<StudyRun, Figure> Find(string name) => All.GetValueOrDefault(name)
        ?? throw new InputException($"unknown study '{name}'; {Spelling.Advise(name, [.. All.Keys])}");
}
