namespace Wpccn.Model;

/// <summary>Measured signal strengths among some nodes on one channel, from a K7 file.</summary>
public sealed class Trace
{
    private readonly Dictionary<(string From, string To), Series> _links;

    internal Trace(Dictionary<(string From, string To), Series> links, int? channel)
    {
        _links = links;
        Channel = channel;
    }

    /// <summary>The channel that was kept; null if neither the caller nor the file names one.</summary>
    public int? Channel { get; }

    /// <summary>The power at which the nodes sent, if the file's header states it.</summary>
    public double? TransmitDbm { get; internal init; }

    /// <summary>Why the rows' delivery ratios cannot be used; null if they can.</summary>
    internal InputException? PdrFault { get; init; }

    /// <summary>Reads a K7 file, plain or gzipped, and keeps the links among <paramref name="nodeIds"/>.</summary>
    /// <param name="path">The file.</param>
    /// <param name="channel">The channel, or null for the header's first, or failing that the lowest.</param>
    /// <param name="nodeIds">The nodes, as the columns <c>src</c> and <c>dst</c> name them.</param>
    /// <exception cref="InputException">The file is bad, or lacks the channel or one of the nodes.</exception>
    public static Trace Read(string path, int? channel, IReadOnlyCollection<string> nodeIds)
    {
        using var table = new K7Table(path);
        return new TraceBuilder(table, channel, nodeIds).Build();
    }

    /// <summary>A link's latest measurement, or its first one before that; empty if it has none.</summary>
    /// <param name="from">The sender.</param>
    /// <param name="to">The receiver.</param>
    /// <param name="shareOfSpan">The moment: 0 is the time of the file's earliest row, and 1 of its latest.</param>
    internal Measurement At(string from, string to, double shareOfSpan)
    {
        if (!_links.TryGetValue((K7Field.NodeId(from), K7Field.NodeId(to)), out Series? series)) return default;
        int index = Array.BinarySearch(series.Shares, shareOfSpan);
        return series.Measurements[index >= 0 ? index : Math.Max(~index - 1, 0)];
    }

    /// <summary>Whether any row is of this link, in this direction.</summary>
    internal bool Has(string from, string to) => _links.ContainsKey((K7Field.NodeId(from), K7Field.NodeId(to)));

    /// <summary>A signal strength, or null for no link, and the share of the frames that arrived, if known.</summary>
    internal readonly record struct Measurement(double? RssiDbm, double? Pdr);

    /// <summary>One link's measurements, at rising shares of the time span.</summary>
    internal sealed record Series(double[] Shares, Measurement[] Measurements);
}
