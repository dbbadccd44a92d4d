using System;
using Wpccn.Firmware;
using Wpccn.Medium;

namespace Wpccn.VirtualBoard;

/// <summary>Runs the paper's 5 x 2 cell, and prints each block's schedule.</summary>
internal static class Program
{
    private const int Blocks = 100;

    private static void Main()
    {
        var cell = new VirtualCell(new AirSettings(), new AccessPointSettings());
        for (int block = 0; block < Blocks; block++)
        {
            cell.RunBlock();
            Console.WriteLine("block " + block + ": " + Describe(cell.Ap.Plan));
        }
        Console.WriteLine("delivered " + cell.DeliveredBits + " bits");
    }

    private static string Describe(BlockPlan plan)
    {
        string text = "harvest " + plan.HarvestUs + " us of " + plan.TotalUs;
        for (int slot = 0; slot < plan.SlotCount; slot++)
        {
            text += ", " + NameOf(plan.Sender[slot]) + ">" + NameOf(plan.Receiver[slot]) + " " + plan.DurationUs[slot]
                + " us at " + plan.PowerCentiDbm[slot] + " cdBm";
        }
        return text;
    }

    private static string NameOf(int address) =>
        address == Address.Ap ? "AP"
        : address > Address.RelayBase ? "R" + (address - Address.RelayBase)
        : "S" + address;
}
