using Wpccn.Chip;
using Wpccn.Emulator;
using Wpccn.Firmware;
using Wpccn.Model;
using Wpccn.Tests.Emulator;

namespace Wpccn.Tests.Hardware;

public class DrivenCellTests
{
    private const int ColdStartBlocks = 4;

    [Theory]
    [InlineData("hardware")]
    [InlineData("obstructed")]
    public void AHundredBlocksPassThroughTheDriver(string example) => AssertAllIsDelivered(Run.Example(example));

    [Fact]
    public void SlotsOfSeveralPacketsPassThroughTheDriver()
    {
        Scenario scenario = Run.Example("hardware");

        AssertAllIsDelivered(scenario with
        {
            Bits = 2_400,
            Hardware = scenario.Hardware! with { CapacityJ = 0.01, MaxChargeS = 40 },
            Protocol = scenario.Protocol with { LongestBlockS = 60 },
        });
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(0, false)]
    [InlineData(1, true)]
    [InlineData(1, false)]
    public void AStuckPinOrADeafReceiverRecoversWithinTwoBlocks(int port, bool sticks)
    {
        var cell = new DrivenCell(Run.Example("hardware"));
        cell.Run(ColdStartBlocks);
        int trials = 0, harmed = 0;
        // The fault strikes after each frame of a block in turn.
        for (bool struck = true; struck; trials++)
        {
            int frames = 0;
            ChipModel chip = cell.Radios[port].Chip;
            struck = false;
            cell.FrameEnded = () =>
            {
                if (frames++ != trials) return;
                struck = true;
                chip.IsStuck |= sticks;
                chip.IsDeaf |= !sticks;
            };
            BlockRecord first = cell.Emulation.RunBlock();
            cell.FrameEnded = null;
            BlockRecord[] later = cell.Run(2);

            Assert.DoesNotContain(0, later[1].DeliveredBitsOf);
            Assert.Equal(0, later[1].QueuedBits + later.Append(first).Sum(block => block.DroppedBits));
            if (first.QueuedBits + later[0].QueuedBits > 0) harmed++;
        }
        Assert.True(trials > 10 && harmed > 0, $"{harmed} of {trials} faults did harm");
        Assert.Equal(sticks ? trials - 1 : 0, cell.Radios[port].Driver.Faults);
        Assert.Equal(0, cell.Emulation.Violations);
    }

    private static void AssertAllIsDelivered(Scenario scenario)
    {
        var cell = new DrivenCell(scenario);

        BlockRecord[] blocks = cell.Run(100);

        Assert.Equal(100L * scenario.SourceCount * scenario.Bits, blocks.Sum(block => block.DeliveredBits));
        Assert.Equal(0, cell.Emulation.Violations + cell.Emulation.CountOf(BlockEvent.RadioRefused));
        Assert.Equal(cell.Emulation.Cell.Ports.Length, cell.Radios.Count);
    }
}
