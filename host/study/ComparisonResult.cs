namespace Wpccn.Study;

/// <summary>What a <see cref="Comparison"/> found.</summary>
public sealed class ComparisonResult
{
    internal ComparisonResult(Comparison comparison, IReadOnlyList<ComparisonRow> rows) =>
        (Comparison, Rows) = (comparison, rows);

    /// <summary>A row for each value and contender, by rising value.</summary>
    public IReadOnlyList<ComparisonRow> Rows { get; }

    internal Comparison Comparison { get; }

    /// <summary>The row of one value and one contender.</summary>
    /// <exception cref="KeyNotFoundException">The contender did not run at that value.</exception>
    public ComparisonRow this[double value, string algorithm] =>
        Rows.FirstOrDefault(row => row.Value == value && row.Algorithm == algorithm)
        ?? throw new KeyNotFoundException($"{algorithm} did not run at {Comparison.Parameter} = {value}.");

    /// <summary>Writes NAME.csv, its plot NAME.svg and each panel of that, making the folder if need be.</summary>
    /// <exception cref="Model.InputException">A file cannot be written.</exception>
    public void Write(string folder, string name) => LengthFigure.Of(this).Write(folder, name);

    /// <summary>One line of a plot for each contender.</summary>
    internal IEnumerable<Line> Lines(Func<ComparisonRow, double> height) =>
        Rows.GroupBy(row => row.Algorithm)
            .Select(rows => new Line(rows.Key, [.. rows.Select(row => (row.Value, height(row)))]));
}
