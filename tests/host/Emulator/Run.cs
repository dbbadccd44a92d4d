using Wpccn.Emulator;
using Wpccn.Firmware;
using Wpccn.Medium;
using Wpccn.Model;

namespace Wpccn.Tests.Emulator;

/// <summary>A finished run, with its books checked after every block.</summary>
internal sealed class Run
{
    public const string Key = "000102030405060708090a0b0c0d0e0f";

    public Run(Scenario scenario, int blocks, EmulationOptions? options = null)
    {
        Emulation = new Emulation(scenario, options);
        Summary = new RunSummary(Emulation);
        Continue(blocks);
    }

    public Emulation Emulation { get; }

    public RunSummary Summary { get; }

    public List<BlockRecord> Blocks { get; } = [];

    public long OfferedBits { get; private set; }

    public long DeliveredBits { get; private set; }

    public long DroppedBits { get; private set; }

    public double DeliveredShare => (double)DeliveredBits / OfferedBits;

    public long FailedSlots => Enum.GetValues<Verdict>().Skip(1).Sum(verdict => Emulation.CountOf(verdict, data: true));

    public AccessPoint Ap => (AccessPoint)Emulation.Cell.Ports[0].Station!;

    /// <summary>The same cell with <c>bank</c> and steady blocks.</summary>
    public static Scenario Steady(Scenario cell) =>
        cell with { Algorithm = "bank", Protocol = cell.Protocol with { Steady = true } };

    public static Scenario Example(string name) => JsonFile.Read<Scenario>(Repository.PathOf($"examples/{name}.json"));

    public static Scenario Sized(int sources, int relays) =>
        new() { Layout = new() { Sources = sources, Relays = relays } };

    public void Continue(int blocks)
    {
        for (int i = 0; i < blocks; i++)
        {
            BlockRecord block = Emulation.RunBlock();
            Blocks.Add(block);
            Summary.Add(block);
            OfferedBits += block.OfferedBits;
            DeliveredBits += block.DeliveredBits;
            DroppedBits += block.DroppedBits;
            Assert.Equal(OfferedBits, DeliveredBits + DroppedBits + block.QueuedBits);
            Assert.Equal(block.DroppedBits, block.Drops?.Values.Sum() ?? 0);
        }
        Assert.Equal(0, Emulation.Violations);
    }
}
