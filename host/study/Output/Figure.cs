using Wpccn.Model;

namespace Wpccn.Study;

/// <summary>Rows under a header.</summary>
internal sealed record Table(IReadOnlyList<string> Header, IReadOnlyList<object?[]> Rows)
{
    public static Table Of<T>(IEnumerable<T> items, params (string Name, Func<T, object?> Cell)[] columns) => new(
        [.. columns.Select(column => column.Name)],
        [.. items.Select(item => columns.Select(column => column.Cell(item)).ToArray())]);

    public Table WithoutLastColumn(bool applies) =>
        applies ? new([.. Header.SkipLast(1)], [.. Rows.Select(row => row[..^1])]) : this;
}

/// <summary>A study's result: all its numbers, their plot, and the few that are worth showing at once.</summary>
internal sealed record Figure(Table Data, Chart Chart, Table Summary)
{
    private const int CsvVersion = 1;

    public static (string Csv, string Svg) Paths(string folder, string name) =>
        (Path.Join(folder, $"{name}.csv"), Path.Join(folder, $"{name}.svg"));

    /// <summary>Writes the numbers, the plot, and each of its panels alone and without a title.</summary>
    public void Write(string folder, string name)
    {
        OutputFolder.Make(folder);
        var (csvPath, svgPath) = Paths(folder, name);
        List<OutputFile> plots = [];
        try
        {
            // The plots are drafted first, so that a failure does not leave new numbers beside an old plot.
            Draft(svgPath, SvgChart.Draw(Chart));
            foreach (var (index, panel) in Chart.Panels.Index())
            {
                Draft(Paths(folder, $"{name}-{panel.Name ?? $"{index + 1}"}").Svg, SvgChart.DrawAlone(Chart, panel));
            }
            CsvOutput.Write(csvPath, [.. Data.Header, "version"], Data.Rows.Select(row => row.Append(CsvVersion)));
            plots.ForEach(plot => plot.Commit());
        }
        finally
        {
            plots.ForEach(plot => plot.Dispose());
        }

        void Draft(string path, string svg)
        {
            plots.Add(new OutputFile(path));
            plots[^1].Stream.Write(System.Text.Encoding.UTF8.GetBytes(svg));
        }
    }
}
