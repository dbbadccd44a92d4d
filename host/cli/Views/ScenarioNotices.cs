using Wpccn.Model;

namespace Wpccn.Cli;

/// <summary>Tells of what in a scenario is not used as its author may think.</summary>
internal static class ScenarioNotices
{
    /// <summary>The keys that do nothing, the curves that firmware holds in part, and what boards cannot do.</summary>
    /// <param name="terminal">Where the notices go.</param>
    /// <param name="path">The scenario's file; null for one of ours, which needs none.</param>
    /// <param name="scenario">What it holds.</param>
    /// <param name="use">What the command does with it.</param>
    public static void NoticeOf(this Terminal terminal, string? path, Scenario scenario, ScenarioUse use)
    {
        if (path is null) return;
        IEnumerable<string> limits = use == ScenarioUse.Study
            ? []
            : scenario.Curves().Select(curve => curve.ForBoard.Notice).OfType<string>().Distinct()
                .Concat(BoardNotices.Of(scenario));
        foreach (string notice in IgnoredKeys.Of(scenario, use).Concat(limits)) terminal.Notice($"{path}: {notice}");
    }

    /// <summary>The curves that ended below a node's input.</summary>
    public static void NoticeOf(this Terminal terminal, CurveWatch curves)
    {
        foreach (string notice in curves.Notices) terminal.Notice(notice);
    }
}
