using System;
using Wpccn.Scheduler;

namespace Wpccn.Firmware;

/// <summary>The hardware profile: a radio's tables, frames with headers, and capacitors.</summary>
internal sealed class RadioProfile : Profile
{
    private readonly HardwareProfile _hardware;

    public RadioProfile(HardwareProfile hardware) => _hardware = hardware;

    public override HardwareProfile Hardware => _hardware;

    public override bool HasCapacitors => true;

    public override IScheduler CreateScheduler(AccessPointSettings settings) =>
        HardwareSchedulers.Create(settings.Algorithm, settings.MaxSources, settings.MaxRelays, _hardware);

    public override bool KeepsEnergy(AirSettings air, AccessPointSettings settings) =>
        air.Steady || settings.Algorithm == Algorithm.Bank;

    // The AP has a supply, and sources that reach it only through a relay must still hear it.
    public override int ApPowerCentiDbm(AirSettings air, AccessPointSettings settings)
    {
        int[] powers = _hardware.PowerCentiDbm;
        int step = powers.Length - 1;
        while (step > 0 && powers[step] > settings.MaxOwnPowerCentiDbm) step--;
        return powers[step];
    }

    public override void Load(BlockInput input, Network network, bool follows)
    {
        int sources = input.SourceCount, skipped = input.Bits.Length - sources;
        int carriedBytes = input.CarriesReports ? CarriedReport.MostLength : 0;
        int[] framingBits = network.FramingBits, waited = network.Waited, bytes = input.Bytes, bits = input.Bits;
        byte[] claims = input.Waited;
        for (int i = 0; i < sources; i++)
        {
            framingBits[i] = 8 * (bytes[i] + carriedBytes) - bits[i];
            waited[i] = claims[i];
        }
        int nodes = sources + input.RelayCount;

        // A steady block's pulse comes before anyone has measured it.
        if (input.IsSteady) Array.Copy(network.MeanHarvestW, 0, network.HarvestW, 0, nodes);
        if (follows) return;

        double[] spendableJ = network.SpendableJ;
        ushort[] spendable = input.Spendable;
        for (int node = 0; node < nodes; node++)
        {
            spendableJ[node] = spendable[node < sources ? node : node + skipped] * (1e-6 * ReportFrame.EnergyStepUj);
        }

        // What a node may not spend on its slot is what it needs for the control frames.
        if (input.KeepsEnergy) Array.Copy(spendableJ, 0, network.ReserveJ, 0, nodes);
    }

    public override double LeastHarvestUs(double solvedUs, bool keepsEnergy) => solvedUs;

    public override double LeastEnergyJ(Network network, int source, double gain, int rateBps) => rateBps == 0
        ? base.LeastEnergyJ(network, source, gain, rateBps)
        : _hardware.SendW[0] * _hardware.SlotS((network.Bits[source] + network.FramingBits[source]) / 8, rateBps);
}
