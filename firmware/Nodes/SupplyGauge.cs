using Wpccn.Hal;

namespace Wpccn.Firmware;

/// <summary>What a node knows of its own supply, in the terms of a report.</summary>
internal sealed class SupplyGauge
{
    private readonly NodeSettings _settings;
    private readonly IHarvester? _harvester;
    private readonly int _apPowerCentiDbm;
    private int _downlinkCentiDb;

    public SupplyGauge(AirSettings air, NodeSettings settings, IHarvester? harvester)
    {
        _settings = settings;
        _harvester = harvester;
        _apPowerCentiDbm = CentiDb.FloorDbm(air.ApPowerW);
    }

    /// <summary>
    /// Takes the downlink from the harvester, which sees the power's own path, or else from the sounding frame.
    /// </summary>
    public void Measure(int soundingGainCentiDb) => _downlinkCentiDb = CentiDb.ClampGain(
        _harvester == null ? soundingGainCentiDb : _harvester.InputCentiDbm - _apPowerCentiDbm - 1);

    /// <summary>Puts the node's state in its report.</summary>
    public void Fill(ReportFrame report)
    {
        int inputCentiDbm = _downlinkCentiDb + _apPowerCentiDbm;
        double efficiency = EfficiencyAt(inputCentiDbm);
        if (_settings.CircuitW > 0) efficiency -= _settings.CircuitW / CentiDb.ToRatio(inputCentiDbm - CentiDb.OneWatt);
        int steps = efficiency > 0 ? (int)((efficiency < 1 ? efficiency : 1) * ReportFrame.FullEfficiency + 1e-7) : 0;
        int deficitUj = _harvester == null ? 0 : _settings.CapacityUj - _harvester.StoredUj;

        report.DownlinkCentiDb = _downlinkCentiDb;
        report.Efficiency = steps;
        report.Deficit = EnergySteps(deficitUj);

        // Half of the capacitor is kept for the control frames.
        report.Spendable = EnergySteps(_settings.CapacityUj / 2);
    }

    /// <summary>The harvester's table, interpolated in dBm. Nothing is harvested below its first point.</summary>
    private double EfficiencyAt(int inputCentiDbm)
    {
        int[] inputs = _settings.HarvesterInputCentiDbm;
        double[] efficiencies = _settings.HarvesterEfficiency;
        if (inputs.Length > 0 && inputCentiDbm < inputs[0]) return 0;
        for (int i = 1; i < inputs.Length; i++)
        {
            if (inputCentiDbm >= inputs[i]) continue;
            double share = (double)(inputCentiDbm - inputs[i - 1]) / (inputs[i] - inputs[i - 1]);
            return efficiencies[i - 1] + share * (efficiencies[i] - efficiencies[i - 1]);
        }
        return efficiencies[efficiencies.Length - 1];
    }

    private static int EnergySteps(int energyUj)
    {
        int steps = energyUj / ReportFrame.EnergyStepUj;
        return steps < 0 ? 0 : steps > ushort.MaxValue ? ushort.MaxValue : steps;
    }
}
