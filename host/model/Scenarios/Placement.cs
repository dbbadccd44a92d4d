namespace Wpccn.Model;

/// <summary>A scenario with every node in its place, from which channels are drawn.</summary>
public sealed class Placement
{
    private readonly Scenario _scenario;
    private readonly Position _power;

    /// <summary>Places the nodes that the scenario leaves to its layout.</summary>
    public Placement(Scenario scenario, SeededRandom random)
    {
        _scenario = scenario;
        _power = scenario.PowerTransmitter ?? new Position { XM = 0, YM = 0 };
        Sources = scenario.Sources ?? Centre(scenario.Layout.DrawSources(random));
        Relays = scenario.Relays ?? Centre(scenario.Layout.PlaceRelays());

        ScenarioNode[] Centre(ScenarioNode[] nodes) =>
            [.. nodes.Select(node => node with { XM = node.XM + _power.XM, YM = node.YM + _power.YM })];
    }

    /// <summary>The sources, S1 first.</summary>
    public IReadOnlyList<ScenarioNode> Sources { get; }

    /// <summary>The relays, R1 first.</summary>
    public IReadOnlyList<ScenarioNode> Relays { get; }

    internal ChannelSpec Channel => _scenario.Channel;

    /// <summary>Draws one block's channel. Fading is independent for every link and direction.</summary>
    public NetworkSpec DrawNetwork(SeededRandom random) => Network(distanceM => Channel.DrawDb(distanceM, random));

    /// <summary>Asks for the gain of each link, by its length, always in the same order.</summary>
    internal NetworkSpec Network(Func<double, double> gainDbOver)
    {
        var network = new NetworkSpec
        {
            BandwidthHz = _scenario.BandwidthHz,
            NoiseDbmPerHz = _scenario.NoiseDbmPerHz,
            ApPowerW = _scenario.ApPowerW,
            MaxPowerW = _scenario.MaxPowerW,
            Efficiency = _scenario.Efficiency,
            Sources =
            [
                .. Sources.Select(source => new SourceSpec
                {
                    Bits = source.Bits ?? _scenario.Bits,
                    DownlinkDb = Draw(source.XM - _power.XM, source.YM - _power.YM),
                    DirectDb = Draw(source.XM, source.YM, source.ObstructionDb),
                    RelayDb = [.. Relays.Select(relay => Draw(source.XM - relay.XM, source.YM - relay.YM))],
                    Efficiency = source.Efficiency,
                }),
            ],
            Relays =
            [
                .. Relays.Select(relay => new RelaySpec
                {
                    DownlinkDb = Draw(relay.XM - _power.XM, relay.YM - _power.YM),
                    UplinkDb = Draw(relay.XM, relay.YM, relay.ObstructionDb),
                    Efficiency = relay.Efficiency,
                }),
            ],
        };
        return WithHarvesters(network);

        double Draw(double eastM, double northM, double obstructionDb = 0) =>
            Decibel.ClampGain(gainDbOver(double.Hypot(eastM, northM)) - obstructionDb);
    }

    /// <summary>Gives each node with a curve its efficiency at its input, which is all that one block needs.</summary>
    internal NetworkSpec WithHarvesters(NetworkSpec network)
    {
        if (_scenario.Hardware is not null) return network;
        return network with
        {
            Sources = [.. network.Sources.Zip(Sources, (spec, node) => spec with { Efficiency = Of(spec, node) })],
            Relays = [.. network.Relays.Zip(Relays, (spec, node) => spec with { Efficiency = Of(spec, node) })],
        };

        double? Of(NodeSpec spec, ScenarioNode node) =>
            _scenario.HarvesterOf(node)?.At(Decibel.ToDbm(network.ApPowerW) + spec.DownlinkDb!.Value)
            ?? node.Efficiency;
    }
}
