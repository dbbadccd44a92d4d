using Wpccn.Model;
using Wpccn.Scheduler;

namespace Wpccn.Study;

/// <summary>
/// The paper's three-node example: the AP at (0, 0), a source at (4, 0), and a relay that moves from (−2, 2) to
/// (5, 2), with no fading. Where does the relay shorten the schedule, and does the OR criterion say the same?
/// </summary>
internal static class RelayRegionStudy
{
    private const double WestM = -2, MiddleM = 2, EastM = 5;
    private const int Steps = 140;

    // The paper's claim assumes that the limit never binds, and 1 kW is as good as none.
    private const double NoLimitW = 1e3;

    private static readonly double[] LimitsW = [NoLimitW, 1e-2, 1e-3, 1e-4];

    public static Figure Run()
    {
        List<Place> places =
        [
            .. from limitW in LimitsW
               from step in Enumerable.Range(0, Steps + 1)
               select At(Math.Round(WestM + step * (EastM - WestM) / Steps, 9), limitW),
        ];
        var criterion = Region(NoLimitW, place => Math.Min(place.ToRelay, place.FromRelay) > place.Direct);
        List<object?[]> summary = [Row("by the OR criterion", "", criterion)];
        summary.AddRange(LimitsW.Select(limitW => Row(
            $"by length, {Name(limitW)}",
            limitW switch { NoLimitW => "0.53592 to 3.46408 m", 1e-2 => "0.4% error", _ => "" },
            Region(limitW, place => place.RelayedS < place.DirectS))));
        string[] header = ["The relay helps", "Paper", "Ours", "Narrower by"];
        return new Figure(Data(places), Chart(places, criterion), new Table(header, summary));

        object?[] Row(string what, string paper, (double WestM, double EastM) region)
        {
            double share = (region.EastM - region.WestM) / (criterion.EastM - criterion.WestM);
            return [what, paper, $"{region.WestM:f5} to {region.EastM:f5} m", $"{100 * (1 - share):f2}%"];
        }
    }

    private static string Name(double limitW) => limitW == NoLimitW ? "no power limit" : $"{1e3 * limitW} mW";

    private static Place At(double relayXM, double limitW)
    {
        var cell = new Scenario
        {
            MaxPowerW = limitW,
            Sources = [new ScenarioNode { XM = 4, YM = 0 }],
            Relays = [new ScenarioNode { XM = relayXM, YM = 2 }],
            Channel = new ChannelSpec { Fading = Fading.None, ShadowingVarianceDb2 = 0 },
        };
        var random = new SeededRandom(cell.Seed);
        Network network = new Placement(cell, random).DrawNetwork(random).ToNetwork();
        return new Place(relayXM, limitW, LengthS(0), LengthS(1),
            Product(0, network.SourceGain[0]), Product(0, network.SourceGain[1]), Product(1, network.RelayGain[0]));

        double Product(int node, double uplink) => network.HarvestW[node] / (cell.Efficiency * cell.ApPowerW) * uplink;

        double LengthS(int option)
        {
            var schedule = new Schedule(1, 1) { RelayOf = { [0] = option } };
            Schedulers.CreatePowmu(1, 1).Apply(network, schedule);
            return schedule.TotalS;
        }
    }

    // The relay helps in the middle and at neither end, so bisection finds each edge.
    private static (double WestM, double EastM) Region(double limitW, Func<Place, bool> helps)
    {
        return (Edge(WestM), Edge(EastM));

        double Edge(double outsideM)
        {
            double insideM = MiddleM;
            while (Math.Abs(insideM - outsideM) > 1e-8)
            {
                double halfwayM = (insideM + outsideM) / 2;
                if (helps(At(halfwayM, limitW))) insideM = halfwayM;
                else outsideM = halfwayM;
            }
            return insideM;
        }
    }

    private static Table Data(List<Place> places) => Table.Of(
        places,
        ("maxPowerW", place => place.LimitW),
        ("relayXM", place => place.XM),
        ("directS", place => place.DirectS),
        ("relayedS", place => place.RelayedS),
        ("directProduct", place => place.Direct),
        ("toRelayProduct", place => place.ToRelay),
        ("fromRelayProduct", place => place.FromRelay));

    private static Chart Chart(List<Place> places, (double WestM, double EastM) criterion)
    {
        var byLimit = places.ToLookup(place => place.LimitW);
        var lengths = LimitsW.SelectMany(limitW => new[]
        {
            Trace(Name(limitW), limitW, place => 1e3 * place.RelayedS),
            Trace(Name(limitW), limitW, place => 1e3 * place.DirectS) with { IsBaseline = true },
        });
        Line[] products =
        [
            Trace("source to relay", NoLimitW, place => place.ToRelay),
            Trace("relay to AP", NoLimitW, place => place.FromRelay),
            Trace("source to AP", NoLimitW, place => place.Direct),
        ];
        return new Chart(
            "Where a relay helps",
            "AP at (0, 0), source at (4, 0), relay at (x, 2); "
                + "dashed: without the relay; shaded: the OR criterion's region",
            "The relay's x (m)",
            [
                new Panel("Schedule length (ms)", lengths) { Name = "length" },
                new Panel("Downlink gain × uplink gain", products) { Name = "criterion" },
            ])
        {
            Shade = criterion,
        };

        Line Trace(string name, double limitW, Func<Place, double> height) =>
            new(name, [.. byLimit[limitW].Select(place => (place.XM, height(place)))]);
    }

    // The last three are the criterion's products of a sender's downlink and uplink gains.
    private sealed record Place(
        double XM, double LimitW, double DirectS, double RelayedS, double Direct, double ToRelay, double FromRelay);
}
