namespace Wpccn.Model;

/// <summary>Gathers the wanted nodes' measurements on one channel from the rows of a K7 file.</summary>
internal sealed class TraceBuilder(K7Table table, int? channel, IReadOnlyCollection<string> nodeIds)
{
    private const int MaxKeptRows = 2_000_000;
    private const int MaxRememberedNodes = 10_000;
    private const int ListedInMessage = 16;
    private const double WeakestDbm = -200, StrongestDbm = 50;

    // What the 6TiSCH simulator, whose format this is, gives as the strength of a link that does not exist.
    private const double NoLinkDbm = -1000;

    private readonly int? _namedChannel = channel ?? table.FirstChannel;
    private readonly HashSet<string> _wantedNodes = [.. nodeIds.Select(K7Field.NodeId)];
    private readonly HashSet<string> _seenNodes = [];
    private readonly SortedSet<int> _seenChannels = [];
    private readonly Dictionary<(string From, string To), List<Sample>> _samples = [];
    private readonly TraceClock _clock = new(table);
    private int _keptRows;
    private bool _hasRowForEveryChannel, _hasPdr;
    private InputException? _badPdr;
    private (string Text, int[] Numbers)? _lastChannels;

    private int? Channel => _namedChannel ?? (_seenChannels.Count > 0 ? _seenChannels.Min : null);

    public Trace Build()
    {
        while (table.Next()) AddRow();
        CheckRequest();
        Func<K7Time, double> shareOf = _clock.Finish();
        var links = new Dictionary<(string From, string To), Trace.Series>();
        foreach (var (link, samples) in _samples)
        {
            // Of a link's rows with one time, the last in the file counts.
            var series = samples.Where(sample => sample.Channel is null || sample.Channel == Channel).Reverse()
                .Select(sample => (Share: shareOf(sample.Time), sample.Measurement))
                .DistinctBy(point => point.Share).OrderBy(point => point.Share).ToArray();
            if (series.Length == 0) continue;
            links[link] = new([.. series.Select(point => point.Share)], [.. series.Select(point => point.Measurement)]);
        }
        return new Trace(links, Channel)
        {
            TransmitDbm = table.TransmitDbm,
            PdrFault = _badPdr ?? (_hasPdr ? null : new InputException($"{table.Path}: has no pdr for these nodes")),
        };
    }

    private static string Some<T>(IReadOnlyCollection<T> items) =>
        string.Join(", ", items.Take(ListedInMessage))
        + (items.Count > ListedInMessage ? $" and {items.Count - ListedInMessage} more" : "");

    private void AddRow()
    {
        string src = table[K7Column.Src], dst = table[K7Column.Dst];
        if (K7Field.IsBlank(src) || K7Field.IsBlank(dst)) return;
        (string From, string To) link = (NoteNode(src), NoteNode(dst));
        int[]? channels = ReadChannels();
        double? pdr = K7Field.Share(table[K7Column.Pdr]);

        // With no frame received there is no strength, whatever the logger has put in its place.
        double? rssiDbm = pdr == 0 ? NoLinkDbm : ReadRssiDbm();
        bool isWanted = rssiDbm is not null && (channels is null || channels.Contains(Channel!.Value))
            && _wantedNodes.Contains(link.From) && _wantedNodes.Contains(link.To);
        if (!isWanted && K7Field.IsBlank(table[K7Column.DateTime])) return;
        K7Time time = _clock.Read();
        if (!isWanted) return;
        if (++_keptRows > MaxKeptRows) throw table.Error($"the chosen nodes pass the limit of {MaxKeptRows:N0} rows");
        if (!_samples.TryGetValue(link, out List<Sample>? samples)) _samples[link] = samples = [];
        samples.Add(new Sample(
            time, channels is null ? null : Channel, new(rssiDbm == NoLinkDbm ? null : rssiDbm, pdr)));
        _hasPdr |= pdr is not null;
        if (pdr is not (>= 0 and <= 1) && !K7Field.IsBlank(table[K7Column.Pdr]))
        {
            _badPdr ??= table.Error(K7Column.Pdr, "is not a share from 0 to 1, or a percentage with its %");
        }
    }

    private string NoteNode(string text)
    {
        string id = K7Field.NodeId(text);
        if (_seenNodes.Count < MaxRememberedNodes || _wantedNodes.Contains(id)) _seenNodes.Add(id);
        return id;
    }

    /// <summary>The row's channels, or null if it holds for every channel.</summary>
    private int[]? ReadChannels()
    {
        string text = table[K7Column.Channel];
        if (K7Field.IsBlank(text))
        {
            _hasRowForEveryChannel = true;
            return null;
        }
        if (text == _lastChannels?.Text) return _lastChannels.Value.Numbers;
        int[] numbers = K7Field.Channels(text)
            ?? throw table.Error(K7Column.Channel, "is not a channel's number, a range like 11-26 or a list");
        _seenChannels.UnionWith(numbers);
        _lastChannels = (text, numbers);
        return numbers;
    }

    private double? ReadRssiDbm()
    {
        string text = table[K7Column.MeanRssi];
        if (K7Field.IsBlank(text)) return null;
        if (MinusInfinity.Is(text)) return NoLinkDbm;
        return K7Field.Number(text) is double dbm and (NoLinkDbm or (>= WeakestDbm and <= StrongestDbm))
            ? dbm
            : throw table.Error(K7Column.MeanRssi, $"is not a number from {WeakestDbm} to {StrongestDbm} dBm");
    }

    private void CheckRequest()
    {
        if (_seenNodes.Count == 0) throw new InputException($"{table.Path}: has no measurements");
        if (_namedChannel is { } named && !_seenChannels.Contains(named) && !_hasRowForEveryChannel)
        {
            throw new InputException($"{table.Path}: has no channel {named}; its channels are {Some(_seenChannels)}");
        }
        if (nodeIds.FirstOrDefault(id => !_seenNodes.Contains(K7Field.NodeId(id))) is { } unknown)
        {
            string[] known = [.. _seenNodes.OrderBy(id => id.Length).ThenBy(id => id).Select(InputException.Excerpt)];
            throw new InputException($"{table.Path}: has no node \"{unknown}\"; its nodes are {Some(known)}");
        }
    }

    private readonly record struct Sample(K7Time Time, int? Channel, Trace.Measurement Measurement);
}
