namespace Wpccn.Model;

/// <summary>A cell whose gains come from a trace, whose nodes play the AP, the relays and the sources.</summary>
public sealed class TracedCell
{
    /// <summary>Thermal noise and a noise figure of 6 dB.</summary>
    public const double DefaultNoiseDbmPerHz = -168;

    private readonly string _path;
    private readonly string _apId;
    private readonly IReadOnlyList<string> _relayIds;
    private readonly IReadOnlyList<string> _sourceIds;
    private readonly Trace _trace;
    private readonly string[] _stationIds;

    /// <summary>Reads the links among the given nodes, as <see cref="Trace.Read"/> does.</summary>
    public TracedCell(
        string path, int? channel, string apId, IReadOnlyList<string> relayIds, IReadOnlyList<string> sourceIds)
    {
        (_path, _apId, _relayIds, _sourceIds) = (path, apId, relayIds, sourceIds);
        string[] ids = [apId, .. relayIds, .. sourceIds];
        if (ids.GroupBy(K7Field.NodeId).FirstOrDefault(uses => uses.Count() > 1) is { } repeated)
        {
            throw new InputException($"{path}: node {repeated.First()} is given twice; a node can play only one part");
        }
        _trace = Trace.Read(path, channel, ids);
        _stationIds = [apId, .. sourceIds, .. relayIds];
    }

    /// <summary>The power at which the trace's nodes sent; by default its header's, or else 0 dBm.</summary>
    public double TransmitDbm { get => GivenTransmitDbm ?? _trace.TransmitDbm ?? 0; init => GivenTransmitDbm = value; }

    /// <summary>Whether a link that was measured in one direction only holds in the other too.</summary>
    public bool IsReciprocal { get; init; }

    /// <summary>The noise density, which a trace does not record.</summary>
    public double NoiseDbmPerHz { get; init; } = DefaultNoiseDbmPerHz;

    internal double? GivenTransmitDbm { get; init; }

    /// <summary>The network at one moment. A node's downlink is what it heard of the AP.</summary>
    /// <param name="scenario">Gives all but gains and noise. Nodes that it lists are matched in order.</param>
    /// <param name="shareOfSpan">The moment, from 0 at the trace's start to 1 at its end.</param>
    public NetworkSpec NetworkAt(Scenario scenario, double shareOfSpan) => new()
    {
        BandwidthHz = scenario.BandwidthHz,
        NoiseDbmPerHz = NoiseDbmPerHz,
        ApPowerW = scenario.ApPowerW,
        MaxPowerW = scenario.MaxPowerW,
        Efficiency = scenario.Efficiency,
        Sources =
        [
            .. _sourceIds.Select((id, i) => new SourceSpec
            {
                Bits = scenario.Sources?.ElementAtOrDefault(i)?.Bits ?? scenario.Bits,
                DownlinkDb = GainDb(_apId, id, shareOfSpan),
                DirectDb = GainDb(id, _apId, shareOfSpan),
                RelayDb = [.. _relayIds.Select(relayId => GainDb(id, relayId, shareOfSpan))],
                Efficiency = scenario.Sources?.ElementAtOrDefault(i)?.Efficiency,
            }),
        ],
        Relays =
        [
            .. _relayIds.Select((id, j) => new RelaySpec
            {
                DownlinkDb = GainDb(_apId, id, shareOfSpan),
                UplinkDb = GainDb(id, _apId, shareOfSpan),
                Efficiency = scenario.Relays?.ElementAtOrDefault(j)?.Efficiency,
            }),
        ],
    };

    /// <summary>
    /// The measured chance that a frame is lost, for a sender, a listener and a moment. The AP is station 0, and the
    /// sources and then the relays follow.
    /// </summary>
    /// <exception cref="InputException">The trace has no delivery ratios, or a bad one.</exception>
    public Func<int, int, double, double> MeasuredLoss() => _trace.PdrFault is { } fault
        ? throw fault
        : (from, to, shareOfSpan) => 1 - (At(_stationIds[from], _stationIds[to], shareOfSpan).Pdr ?? 1);

    /// <summary>The nodes that can play no part, and could if each link held both ways.</summary>
    internal IEnumerable<string> CutOffByOneWayLinks() =>
        _stationIds.Skip(1).Where(id => !IsReciprocal && !IsConnected(id, _trace.Has) && IsConnected(id, EitherWay));

    /// <summary>The nodes that have no measured link to any of the others, on the trace's channel.</summary>
    internal IEnumerable<string> Unmeasured() =>
        _stationIds.Where(id => !_stationIds.Any(other => EitherWay(id, other)));

    private bool EitherWay(string from, string to) => _trace.Has(from, to) || _trace.Has(to, from);

    private bool IsConnected(string id, Func<string, string, bool> has) => has(_apId, id) && (has(id, _apId)
        || (_sourceIds.Contains(id) && _relayIds.Any(relayId => has(id, relayId) && IsConnected(relayId, has))));

    private Trace.Measurement At(string from, string to, double shareOfSpan) =>
        IsReciprocal && !_trace.Has(from, to) ? _trace.At(to, from, shareOfSpan) : _trace.At(from, to, shareOfSpan);

    private double? GainDb(string from, string to, double shareOfSpan)
    {
        double? rssiDbm = At(from, to, shareOfSpan).RssiDbm;
        return rssiDbm > TransmitDbm
            ? throw new InputException(
                $"{_path}: node {to} hears node {from} at {rssiDbm} dBm, above the transmit power, {TransmitDbm} dBm")
            : rssiDbm - TransmitDbm;
    }
}
