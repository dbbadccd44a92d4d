using System;

namespace Wpccn.Firmware;

/// <summary>What the AP knows of each node's energy. Nodes count as in the <see cref="BlockInput"/>.</summary>
internal sealed class Supplies
{
    // A mean harvest is that of so many reports. A steady block counts on it for the next pulse, so it must follow a
    // change quickly; otherwise it only prices energy, and should be calm.
    private const int SteadyReports = 8;
    private const int PricingReports = 255;

    // About how long a steady beacon is on air.
    private const int BeaconBytes = 64;

    /// <summary>What each capacitor can hold: twice what its node may spend on a slot.</summary>
    public readonly int[] CapacityUj;

    /// <summary>What each lacks.</summary>
    public readonly int[] DeficitUj;

    /// <summary>What each node harvested by its last report.</summary>
    public readonly double[] HarvestW;

    /// <summary>Set when a node turns out to be short, for the reader to clear.</summary>
    public bool AnyShort;

    private readonly BlockInput _input;
    private readonly byte[] _reports;
    private readonly int _meanReports;
    private readonly double _stepW;
    private readonly bool _booksCapacitors;

    // What a steady block takes from a node that only wakes and hears the beacon.
    private readonly int _idleUj;

    public Supplies(BlockInput input, BlockTiming timing)
    {
        int nodes = input.DownlinkCentiDb.Length;
        _input = input;
        CapacityUj = new int[nodes];
        DeficitUj = new int[nodes];
        HarvestW = new double[nodes];
        _reports = new byte[input.StoredJ.Length];
        _meanReports = input.CarriesReports ? SteadyReports : PricingReports;
        _booksCapacitors = input.KeepsEnergy && input.Profile.HasCapacitors;
        _stepW = input.Air.ApPowerW / ReportFrame.FullEfficiency;
        if (input.Profile.Hardware is not { } radio) return;
        _idleUj =
            (int)(radio.StandbyW * radio.WakeUs + radio.ListenW * (radio.GuardUs + timing.ControlUs(BeaconBytes)));
    }

    /// <summary>What a node last said that it holds; -1 if it does not say.</summary>
    public int StoredUj(int node)
    {
        int storedUj = CapacityUj[node] - DeficitUj[node];
        if (CapacityUj[node] > 0) return storedUj < 0 ? 0 : storedUj;
        return _input.KeepsEnergy && _input.StoreJ[node] > 0 ? (int)(_input.StoredJ[node] * 1e6) : -1;
    }

    /// <summary>Whether a node's control frames leave it less than a quarter of its capacitor.</summary>
    public bool IsShort(int node) => 4 * DeficitUj[node] > 3 * CapacityUj[node];

    /// <summary>Enters what only a full report says of a node's supply.</summary>
    public void HearSpendable(int node, int spendable)
    {
        _input.Spendable[node] = (ushort)spendable;
        CapacityUj[node] = 2 * ReportFrame.EnergyStepUj * spendable;
        if (_booksCapacitors) _input.StoreJ[node] = CapacityUj[node] / 1e6;
    }

    /// <summary>Enters what any report says of a node's supply, and gives what the node harvests.</summary>
    public double Hear(int node, int downlinkCentiDb, int efficiency, int deficit)
    {
        BlockInput input = _input;
        short plannedCentiDb = input.Planned(downlinkCentiDb);
        input.DownlinkCentiDb[node] = plannedCentiDb;
        input.Efficiency[node] = (ushort)efficiency;
        double harvestW = Math.Exp(plannedCentiDb * CentiDb.NepersPerStep) * efficiency * _stepW;
        HarvestW[node] = harvestW;
        if (input.KeepsEnergy)
        {
            int reports = _reports[node];
            if (reports < _meanReports) _reports[node] = (byte)++reports;
            double[] meansW = input.MeanHarvestW;
            meansW[node] += (harvestW - meansW[node]) / reports;
        }
        Book(node, deficit * ReportFrame.EnergyStepUj);
        return harvestW;
    }

    /// <summary>Notes the store of a node in the paper's profile.</summary>
    public void HearStore(int node, int storedCentiDbJ, int storeCentiDbJ)
    {
        _input.StoredJ[node] = CentiDb.ToRatioBelow(storedCentiDbJ);
        _input.StoreJ[node] = CentiDb.ToRatioBelow(storeCentiDbJ);
    }

    /// <summary>Works out the level of a node that has had no slot in a steady block, and so no report.</summary>
    public void Reckon(int node, int pulseUs)
    {
        double deficitUj = DeficitUj[node] - _input.MeanHarvestW[node] * pulseUs;
        Book(node, (deficitUj < 0 ? 0 : (int)deficitUj) + _idleUj);
    }

    /// <summary>Counts on nothing from a node whose report has not come.</summary>
    public void Forget(int node)
    {
        if (_input.KeepsEnergy) _input.StoredJ[node] = _input.StoreJ[node] = 0;
    }

    private void Book(int node, int deficitUj)
    {
        DeficitUj[node] = deficitUj;
        int heldUj = CapacityUj[node] - deficitUj;
        if (deficitUj > 3 * heldUj) AnyShort = true;

        // The deficit was rounded down.
        heldUj -= ReportFrame.EnergyStepUj;
        if (_booksCapacitors) _input.StoredJ[node] = heldUj > 0 ? heldUj / 1e6 : 0;
    }
}
