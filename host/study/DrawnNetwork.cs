using Wpccn.Model;

namespace Wpccn.Study;

/// <summary>One of a study's networks.</summary>
/// <param name="Placement">Where its nodes stand.</param>
/// <param name="Truth">Its channel.</param>
/// <param name="Known">What a solver is told: the truth with the reports' errors, less the planning margin.</param>
internal sealed record DrawnNetwork(Placement Placement, NetworkSpec Truth, NetworkSpec Known)
{
    /// <summary>Draws from the seed's stream of that index, whichever thread gets to it, and whenever.</summary>
    public static DrawnNetwork Of(Scenario cell, int index)
    {
        var random = new SeededRandom(cell.Seed, index);
        var placement = new Placement(cell, random);
        NetworkSpec truth = placement.DrawNetwork(random);
        double errorDb = cell.Channel.ReportErrorDb, marginDb = cell.Protocol.MarginDb;
        if (errorDb == 0 && marginDb == 0) return new DrawnNetwork(placement, truth, truth);

        // A node looks its harvester up at the input that it believes it has. The margin is the AP's.
        NetworkSpec reported = placement.WithHarvesters(Shifted(truth, () => errorDb * random.NextGaussian()));
        return new DrawnNetwork(placement, truth, Shifted(reported, () => -marginDb));
    }

    /// <summary>The same network with only its first sources.</summary>
    public DrawnNetwork Take(int sources) => sources == Truth.Sources.Count ? this : this with
    {
        Truth = Truth with { Sources = [.. Truth.Sources.Take(sources)] },
        Known = Known with { Sources = [.. Known.Sources.Take(sources)] },
    };

    /// <summary>What a solver is told, with each node's place.</summary>
    public NetworkSpec Placed() => Known with
    {
        Sources = [.. Known.Sources.Zip(Placement.Sources, (spec, at) => spec with { XM = at.XM, YM = at.YM })],
        Relays = [.. Known.Relays.Zip(Placement.Relays, (spec, at) => spec with { XM = at.XM, YM = at.YM })],
    };

    private static NetworkSpec Shifted(NetworkSpec network, Func<double> byDb)
    {
        return network with
        {
            Sources =
            [
                .. network.Sources.Select(source => source with
                {
                    DownlinkDb = Shift(source.DownlinkDb),
                    DirectDb = Shift(source.DirectDb),
                    RelayDb = [.. source.RelayDb.Select(Shift)],
                }),
            ],
            Relays =
            [
                .. network.Relays.Select(relay =>
                    relay with { DownlinkDb = Shift(relay.DownlinkDb), UplinkDb = Shift(relay.UplinkDb) }),
            ],
        };

        double? Shift(double? db) => Decibel.ClampGain(db!.Value + byDb());
    }
}
