using Wpccn.Chip;
using Wpccn.Emulator;
using Wpccn.Medium;
using Wpccn.Model;
using Wpccn.Sx1262;

namespace Wpccn.Tests.Hardware;

/// <summary>An emulation in which every station drives a model of an SX1262.</summary>
internal sealed class DrivenCell
{
    public DrivenCell(Scenario scenario) => Emulation = new Emulation(
        scenario, new EmulationOptions { Radio = Drive, OnFrame = (_, _, _) => FrameEnded?.Invoke() });

    public Emulation Emulation { get; }

    /// <summary>The chips and drivers, by port.</summary>
    public Dictionary<int, (ChipModel Chip, Sx1262Radio Driver)> Radios { get; } = [];

    public Action? FrameEnded { get; set; }

    public BlockRecord[] Run(int blocks) => [.. Enumerable.Range(0, blocks).Select(_ => Emulation.RunBlock())];

    private Sx1262Radio Drive(Port port)
    {
        // The AP's driver starts before the emulation has been built.
        ChipModel chip = ChipOnPort.Create(port, () => Emulation?.Cell.Power.TotalUs ?? 0);
        Radios[port.Index] = (chip, new Sx1262Radio(chip, chip, 915_000_000));
        return Radios[port.Index].Driver;
    }
}
