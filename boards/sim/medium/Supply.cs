using Wpccn.Hal;

namespace Wpccn.Medium;

/// <summary>A station's harvester and capacitor. The AP's never runs empty.</summary>
public sealed class Supply : IHarvester, IEnergyStore
{
    // Covers double rounding, and nothing more.
    private const double Slack = 1e-9;

    /// <summary>Where energy went, by <see cref="EnergyUse"/>.</summary>
    public readonly double[] SpentJ = new double[(int)EnergyUse.Circuit + 1];

    /// <summary>Whether the station is on the mains, as the AP is.</summary>
    public bool HasMains;

    /// <summary>What a pulse brings to the antenna.</summary>
    public double InputDbm;

    /// <summary>What the harvester makes of that.</summary>
    public double HarvestW;

    /// <summary>What the capacitor can hold.</summary>
    public double CapacityJ = double.MaxValue;

    /// <summary>What the node draws all the time.</summary>
    public double CircuitW;

    /// <summary>What the capacitor held when it was last looked at.</summary>
    public double StoredJ;

    /// <summary>All that the harvester has made, whether or not the capacitor had room.</summary>
    public double HarvestedJ;

    private readonly Cell _cell;
    private long _settledUs;
    private EnergyUse _use;
    private double _drawW;

    internal Supply(Cell cell, bool hasMains)
    {
        _cell = cell;
        HasMains = hasMains;
    }

    /// <inheritdoc/>
    public long PulseEndUs { get; internal set; }

    /// <inheritdoc/>
    public int InputCentiDbm { get; private set; }

    /// <inheritdoc/>
    public int StoredUj => StoredJ < 1e3 ? (int)(StoredJ * 1e6) : 1_000_000_000;

    /// <inheritdoc/>
    public double LevelJ => StoredJ < LimitJ ? StoredJ : LimitJ;

    /// <inheritdoc/>
    public double LimitJ { get; set; }

    /// <summary>Whether the capacitor has run empty since the station started.</summary>
    internal bool RanEmpty { get; set; }

    /// <summary>Accounts for the time since the last call, and changes what the radio draws from now on.</summary>
    internal void Draw(EnergyUse use, double drawW)
    {
        Settle();
        _use = use;
        _drawW = drawW;
    }

    /// <returns>False if the capacitor lacked the energy.</returns>
    internal bool Spend(EnergyUse use, double energyJ)
    {
        bool enough = HasMains || energyJ * (1 - Slack) <= StoredJ;
        SpentJ[(int)use] += enough ? energyJ : StoredJ;
        StoredJ = energyJ < StoredJ ? StoredJ - energyJ : 0;
        if (!enough && _cell.Laws.HasCapacitors) RanEmpty = true;
        return enough;
    }

    /// <summary>An ideal node loses what its store cannot keep.</summary>
    internal void EndBlock()
    {
        Settle();
        if (!_cell.Laws.HasCapacitors) StoredJ = LevelJ;
    }

    internal void EndPulse(long localUs)
    {
        Settle();
        PulseEndUs = localUs;
        InputCentiDbm = _cell.Physics.Reading(100 * InputDbm);
    }

    internal void Settle()
    {
        long nowUs = _cell.NowUs;
        if (nowUs == _settledUs) return;
        PowerSource power = _cell.Power;
        Pass(nowUs < power.StartUs ? nowUs : power.StartUs, 0);
        Pass(nowUs < power.EndUs ? nowUs : power.EndUs, HarvestW);
        Pass(nowUs, 0);
    }

    private void Pass(long untilUs, double harvestW)
    {
        if (untilUs <= _settledUs) return;
        double seconds = (untilUs - _settledUs) * 1e-6;
        _settledUs = untilUs;
        HarvestedJ += harvestW * seconds;
        StoredJ += harvestW * seconds;
        if (_drawW > 0) Spend(_use, _drawW * seconds);
        if (CircuitW > 0) Spend(EnergyUse.Circuit, CircuitW * seconds);
        if (StoredJ > CapacityJ) StoredJ = CapacityJ;
    }
}
