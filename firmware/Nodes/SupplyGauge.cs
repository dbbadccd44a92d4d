using Wpccn.Hal;

namespace Wpccn.Firmware;

/// <summary>What a node knows of its own supply, in the terms of a report.</summary>
internal sealed class SupplyGauge
{
    /// <summary>
    /// What the last full block took from the end of the charge to the end of the beacon; 0 before one.
    /// </summary>
    public int ControlUj;

    private readonly NodeSettings _settings;
    private readonly IHarvester? _harvester;
    private readonly IEnergyStore? _store;
    private readonly int _apPowerCentiDbm;
    private int _downlinkCentiDb;

    // The capacitor at the end of the charge and at the report.
    private int _startUj;
    private int _reportUj;

    // The least that a full block's control frames have cost, and what the last one's cost from the report on.
    private int _leastControlUj = int.MaxValue;
    private int _afterReportUj;

    public SupplyGauge(AirSettings air, NodeSettings settings, IHarvester? harvester, IEnergyStore? store)
    {
        _store = store;
        _settings = settings;
        _harvester = harvester;
        _apPowerCentiDbm = CentiDb.FloorDbm(air.ApPowerW);
    }

    public bool HasCapacitor => _harvester != null && _settings.CapacityUj > 0;

    /// <summary>
    /// What this block's control frames may take. An eighth of the capacitor stays for the unforeseen.
    /// </summary>
    public int UsableUj => _startUj > _settings.CapacityUj / 8 ? _startUj - _settings.CapacityUj / 8 : 0;

    /// <summary>
    /// Reads the capacitor after a pulse, and says whether it will last through a block. A node that ran empty would
    /// lose its queue. One that is nearly full has nothing to wait for.
    /// </summary>
    public bool AffordsBlock()
    {
        _startUj = _harvester!.StoredUj;
        return _leastControlUj == int.MaxValue || _startUj - _startUj / 8 > _leastControlUj
            || _startUj >= _settings.CapacityUj - _settings.CapacityUj / 8;
    }

    /// <summary>
    /// How many payloads to send after a steady block's pulse, which may have brought less than the AP expected. All
    /// of them cost half the capacitor at most, and one is always risked.
    /// </summary>
    public int AffordableOf(int payloads)
    {
        if (!HasCapacitor || payloads < 2) return payloads;
        long affordable = 2L * payloads * _harvester!.StoredUj / _settings.CapacityUj;
        return affordable < 1 ? 1 : affordable < payloads ? (int)affordable : payloads;
    }

    /// <summary>Reads the capacitor at its lowest: after a full block's beacon, before its harvest.</summary>
    public void CloseReports()
    {
        if (_harvester == null) return;
        ControlUj = _startUj - _harvester.StoredUj;
        _afterReportUj = _reportUj - _harvester.StoredUj;
        if (ControlUj < _leastControlUj) _leastControlUj = ControlUj;
    }

    /// <summary>
    /// Takes the downlink from the harvester, which sees the power's own path, or else from the sounding frame.
    /// </summary>
    public void Measure(int soundingGainCentiDb) => _downlinkCentiDb = CentiDb.ClampGain(
        _harvester == null ? soundingGainCentiDb : _harvester.InputCentiDbm - _apPowerCentiDbm - 1);

    /// <summary>Puts the node's state in its report.</summary>
    public void Fill(ReportFrame report)
    {
        report.DownlinkCentiDb = _downlinkCentiDb;
        report.Efficiency = EfficiencySteps();

        // Half of the capacitor is kept for the control frames.
        report.Spendable = EnergySteps(_settings.CapacityUj / 2);
        report.HasStore = _store != null;
        if (_store != null)
        {
            report.StoredCentiDbJ = CentiDb.FloorOf(_store.LevelJ);
            report.StoreCentiDbJ = CentiDb.FloorOf(_store.LimitJ);
        }
        if (_harvester == null) return;

        // A node that the rest of its control frames will leave short asks for those too, and so starts the next block
        // full.
        _reportUj = _harvester.StoredUj;
        bool isShort = _reportUj - _afterReportUj < _settings.CapacityUj / 4;
        report.Deficit = EnergySteps(_settings.CapacityUj - _reportUj + (isShort ? _afterReportUj : 0));
    }

    /// <summary>Puts the node's state in the report that its slot carries.</summary>
    public void Fill(CarriedReport report)
    {
        report.DownlinkCentiDb = _downlinkCentiDb;
        report.Efficiency = EfficiencySteps();
        report.Deficit = _harvester == null ? 0 : EnergySteps(_settings.CapacityUj - _harvester.StoredUj);
    }

    private int EfficiencySteps()
    {
        int inputCentiDbm = _downlinkCentiDb + _apPowerCentiDbm;
        double efficiency = EfficiencyAt(inputCentiDbm);
        if (_settings.CircuitW > 0) efficiency -= _settings.CircuitW / CentiDb.ToRatio(inputCentiDbm - CentiDb.OneWatt);
        return efficiency > 0 ? (int)((efficiency < 1 ? efficiency : 1) * ReportFrame.FullEfficiency + 1e-7) : 0;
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
