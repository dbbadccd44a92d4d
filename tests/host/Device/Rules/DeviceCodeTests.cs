using Mono.Cecil;
using Wpccn.Firmware;
using Wpccn.Nano;
using Wpccn.Scheduler;

namespace Wpccn.Tests.Device;

/// <summary>Holds the nanoFramework build of every device project to the rules in docs/platform.md.</summary>
public class DeviceCodeTests
{
    /// <summary>The types and methods that a block reaches and that may allocate all the same.</summary>
    private static readonly string[] Exemptions =
    [
        // The rig starts a new AP for each scenario.
        "Wpccn.Link.RigLink.Start",
        // The benchmark records a cell before it times anything.
        "Wpccn.BenchBoard.RecordedCell",
        // Native calls, which cannot be followed. RmtPin allocates a new channel after an aborted pulse.
        "Wpccn.Esp32.Esp32Board.get_NowUs", "Wpccn.Esp32.RmtPin", "Wpccn.Link.UdpPort", "Wpccn.Esp32.SpiPort",
        // System.Device.Gpio allocates for every read and write. The SX1262's driver needs them only at a start.
        "Wpccn.Esp32.Esp32Bus.get_IsBusy", "Wpccn.Esp32.Esp32Bus.HoldReset",
    ];

    private static readonly ModuleDefinition[] Modules =
        [.. Directory.GetFiles(DeviceFolder.Root, "Wpccn.*").Select(DeviceFolder.Read).Where(IsFirmware)];

    private static readonly CallGraph Code = new(Modules.SelectMany(module => module.GetTypes()));

    private static readonly MethodDefinition[] Steps =
        [.. Code.Implementations(typeof(IStation), nameof(IStation.RunStep))];

    private static readonly MethodDefinition[] Solves =
        [.. Code.Implementations(typeof(IScheduler), nameof(IScheduler.Solve))];

    [Fact]
    public void NoConstructBreaksOnTheDevice() => AssertNone(ConstructRules.Check(Code));

    [Fact]
    public void AllIsCSharp10() => Assert.DoesNotContain(
        Modules.Append(DeviceFolder.Read(DeviceFolder.PathOf("NFUnitTest"))), ConstructRules.IsNewerThanCSharp10);

    [Fact]
    public void NoSolveCanAllocate()
    {
        Assert.NotEmpty(Solves);
        AssertNone(AllocationRules.Check(Code, Solves, _ => false));
    }

    [Fact]
    public void NoBlockCanAllocate()
    {
        Assert.Contains(Steps, step => step.DeclaringType.Name == nameof(AccessPoint));
        AssertNone(BlockAllocations(Exemptions));
    }

    [Fact]
    public void EveryExemptionIsNeeded() =>
        Assert.All(Exemptions, exemption => Assert.NotEmpty(BlockAllocations([.. Exemptions.Except([exemption])])));

    // What stands in for a chip or a native package is never flashed, and refuses by throwing.
    private static bool IsFirmware(ModuleDefinition module) =>
        module.Assembly.Name.Name is not ("Wpccn.Chip" or "Wpccn.StandIns" or "Wpccn.SpiDeclarations");

    private static IEnumerable<Finding> BlockAllocations(string[] exemptions) =>
        AllocationRules.Check(Code, Steps, method => exemptions.Contains(method.DeclaringType.FullName)
            || exemptions.Contains($"{method.DeclaringType.FullName}.{method.Name}"));

    // Assert.Empty would cut the list short.
    private static void AssertNone(IEnumerable<Finding> findings)
    {
        string report = string.Join('\n', findings);
        Assert.True(report.Length == 0, report);
    }
}
