namespace Wpccn.Study;

/// <summary>A plot: panels, one above another, that share a horizontal axis.</summary>
internal sealed record Chart(string Title, string Subtitle, string XLabel, IReadOnlyList<Panel> Panels)
{
    /// <summary>A stretch of the horizontal axis to shade.</summary>
    public (double From, double To)? Shade { get; init; }
}

/// <summary>One panel. Points below <paramref name="Floor"/>, or not above 0, are left out.</summary>
internal sealed record Panel(string YLabel, IEnumerable<Line> Lines, double Floor = 0)
{
    /// <summary>How the name of its own file ends; by default, with its number.</summary>
    public string? Name { get; init; }
}

/// <summary>A line. Lines of one name look the same in every panel.</summary>
internal sealed record Line(string Name, IReadOnlyList<(double X, double Y)> Points)
{
    /// <summary>An interval to shade round the line.</summary>
    public IReadOnlyList<(double X, double Low, double High)> Band { get; init; } = [];

    /// <summary>A baseline that is drawn dashed, in the colour of the line of its name.</summary>
    public bool IsBaseline { get; init; }
}
