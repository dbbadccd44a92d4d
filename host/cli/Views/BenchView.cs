using Spectre.Console;
using Wpccn.Bench;

namespace Wpccn.Cli;

/// <summary>The benchmark's tables.</summary>
internal static class BenchView
{
    // A profile lists the methods that take this share or more.
    private const double LeastShare = 0.004;

    /// <summary>Shows one table for each size and regime.</summary>
    public static void Show(IAnsiConsole screen, IEnumerable<BenchRow> rows)
    {
        foreach (var sample in rows.GroupBy(Title))
        {
            BenchRow first = sample.First();
            screen.WriteLine(sample.Key + (first.Sources > 0 ? $", {first.Networks} networks" : ""));
            string[] headings = first.MeanTurns is null ? ["Mean µs"] : ["Mean turns", "Worst turns", "Turns/unit"];
            Table table = new Table().Border(TableBorder.Rounded).AddColumn("Algorithm").AddColumns(
                [.. headings.Concat(["Speed-up", "Mean gap", "Worst gap"]).Select(text =>
                    new TableColumn(text).RightAligned())]);
            foreach (BenchRow row in sample) table.AddRow(Cells(row));
            screen.Write(table);
            if (sample.Max(row => row.TagAirtimeUs) is { } tagsUs)
            {
                screen.WriteLine($"With a key, tags add {tagsUs:N0} µs to a block's control frames at 1 Mbit/s.");
            }
        }
    }

    /// <summary>Shows where one row's turns go.</summary>
    public static void ShowProfile(IAnsiConsole screen, BenchRow row)
    {
        double turns = row.MeanTurns!.Value;
        screen.WriteLine($"{row.Algorithm}, {Title(row)}: {turns:N0} turns");
        Table table = new Table().Border(TableBorder.Rounded).AddColumn("Method")
            .AddColumns(new TableColumn("Own turns").RightAligned(), new TableColumn("Share").RightAligned());
        var listed = row.TurnsByMethod!.Where(method => method.Value >= LeastShare * turns).ToList();
        listed.Add(new("all others", Math.Max(0, turns - listed.Sum(method => method.Value))));
        foreach (var (method, own) in listed)
        {
            table.AddRow(method.Replace("Wpccn.", "").EscapeMarkup(), $"{own:N0}", $"{own / turns:0.0%}");
        }
        screen.Write(table);
    }

    private static string[] Cells(BenchRow row)
    {
        string[] times = row.MeanTurns is null
            ? [$"{row.MeanUs:N2}"]
            : [$"{row.MeanTurns:N0}", $"{row.WorstTurns:N0}", $"{row.MeanTurns / row.MeanWork:N2}"];
        return
        [
            row.Algorithm, .. times, row.MeanGapPercent is null ? "" : $"{row.SpeedUp:N1}",
            $"{row.MeanGapPercent / 100:0.000%}", $"{row.WorstGapPercent / 100:0.00%}",
        ];
    }

    private static string Title(BenchRow row) => row switch
    {
        { Sources: 0 } => "SX1262 driver",
        { Profile: "hardware" } => $"{row.Sources} × {row.Relays}, hardware profile",
        _ => $"{row.Sources} × {row.Relays}, N0 = {row.NoiseDbmPerHz} dBm/Hz, Pmax = {1e3 * row.MaxPowerW} mW"
            + (row.StoreJ > 0 ? $", stores of {1e6 * row.StoreJ:0} µJ" : ""),
    };
}
