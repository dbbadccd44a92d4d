using System.Text.Json;
using Wpccn.Model;

namespace Wpccn.Tests.Emulator;

/// <summary>Properties of cells drawn at random: sizes, profiles, capacitors, walls, loss and demands.</summary>
[Trait("Kind", "Fuzz")]
public class WholeCellTests
{
    private const int Blocks = 150;

    [Fact]
    public void ASourceThatCouldBeServedAloneNeverStarves() => ForCells(24, random =>
    {
        Scenario cell = Draw(random);
        var run = new Run(cell, Blocks);
        int[] starved = [.. Enumerable.Range(0, cell.SourceCount).Where(source => Starves(run, source))];
        string[] wronged =
        [
            .. from source in starved
               let alone = new Run(cell with { Sources = [cell.Sources![source]] }, Blocks / 3)
               where alone.DeliveredShare > 0.5
               select $"S{source + 1} starves ({MainReason(run, source)})",
        ];
        return (cell, wronged);
    });

    [Fact]
    public void TheSummaryNamesTheNodeThatIsShort() => ForCells(40, random =>
    {
        // A sound cell of real parts, in which one node is then given too little room or too little power.
        int sources = 1 + random.Next(6), victim = random.Next(sources + 1);
        bool isRelay = victim == sources, lacksRoom = random.Strikes(0.5), walled = isRelay || random.Strikes(0.5);
        ScenarioNode[] nodes =
        [
            .. Enumerable.Range(0, sources).Select(_ => Source(random, walled)),
            Relay(random) with { CapacityJ = 6e-3 },
        ];
        nodes[victim] = lacksRoom
            ? nodes[victim] with { CapacityJ = Pick(random, 5e-5, 1e-4, 2e-4) }
            : nodes[victim] with { Efficiency = Pick(random, 0, 1e-4, 1e-3) };
        Scenario cell = RealCell(random) with { Sources = nodes[..^1], Relays = nodes[^1..] };

        var run = new Run(cell, Blocks / 3);
        string lack = lacksRoom ? "too small a capacitor" : "too little power";
        return (cell,
        [
            .. from node in Enumerable.Range(0, nodes.Length)
               let expected = node == victim ? lack : isRelay ? $"R1 has {lack}" : null
               where MainReason(run, node) != expected
               select $"{run.Emulation.Setup.IdOf(node)}: \"{MainReason(run, node)}\" and not \"{expected}\"",
        ]);
    });

    private static void ForCells(int usualCells, Func<SeededRandom, (Scenario Cell, string[] Faults)> check)
    {
        string[] failures =
        [
            .. from seed in Enumerable.Range(1, Effort.Of(usualCells))
               let result = check(new SeededRandom(seed))
               where result.Faults.Length > 0
               select $"cell {seed}: {string.Join("; ", result.Faults)}\n"
                   + JsonSerializer.Serialize(result.Cell, JsonFile.Options),
        ];
        Assert.True(failures.Length == 0, string.Join('\n', failures));
    }

    private static bool Starves(Run run, int source) =>
        run.Blocks[(Blocks / 3)..].All(block => block.DeliveredBitsOf[source] == 0);

    /// <summary>The reason that the summary gives for a node in most blocks, if there is one.</summary>
    private static string? MainReason(Run run, int node) =>
        run.Summary.Figures.Nodes[node].Unserved.FirstOrDefault(why => 2 * why.Value > run.Blocks.Count).Key;

    private static Scenario Draw(SeededRandom random)
    {
        bool isReal = random.Strikes(0.7);
        int sources = Pick(random, 2, 5, 9, 16, 24, 40), relays = random.Next(4);
        double wallShare = relays > 0 ? Pick(random, 0, 0.5, 1) : 0;
        Scenario cell = isReal ? RealCell(random) : new Scenario
        {
            Seed = random.Next(1_000),
            Algorithm = Pick(random, "rstma-maxeh", "sweep", "bank"),
            PowerTransmitter = new() { XM = 5, YM = 0 },
            Protocol = new() { LongestBlockS = Pick(random, 0.02, 0.2, 10) },
            Faults = new() { Loss = Pick(random, 0, 0.1, 0.2) },
        };
        double shiftM = isReal ? 0 : 5 - 50;
        return cell with
        {
            Sources =
            [
                .. Enumerable.Range(0, sources).Select(_ => Source(random, isReal && random.Strikes(wallShare)))
                    .Select(node => Vary(node) with { Bits = Pick(random, 16, 50, 96, 400) }),
            ],
            Relays = [.. Enumerable.Range(0, relays).Select(_ => Vary(Relay(random)))],
        };

        ScenarioNode Vary(ScenarioNode node) =>
            node with { XM = node.XM + shiftM, CapacityJ = isReal ? Pick(random, 1.5e-3, 3e-3, 3e-3, 6e-3) : null };
    }

    /// <summary>As <c>examples/obstructed.json</c>: the power transmitter stands 50 m from the AP.</summary>
    private static Scenario RealCell(SeededRandom random) => Run.Example("obstructed") with
    {
        Seed = random.Next(1_000),
        Algorithm = Pick(random, "rstma-maxeh", "bank"),
        Faults = new() { Loss = Pick(random, 0, 0, 0.05, 0.1) },
    };

    private static ScenarioNode Source(SeededRandom random, bool walled) =>
        Around(random, 1 + 0.7 * random.NextDouble()) with { ObstructionDb = walled ? 50 : 0 };

    private static ScenarioNode Relay(SeededRandom random) => Around(random, 1);

    private static ScenarioNode Around(SeededRandom random, double radiusM)
    {
        var (north, east) = Math.SinCos(2 * Math.PI * random.NextDouble());
        return new() { XM = Math.Round(50 + radiusM * east, 2), YM = Math.Round(radiusM * north, 2) };
    }

    private static T Pick<T>(SeededRandom random, params T[] choices) => choices[random.Next(choices.Length)];
}
