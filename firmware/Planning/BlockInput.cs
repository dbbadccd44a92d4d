using Wpccn.Scheduler;

namespace Wpccn.Firmware;

/// <summary>Exactly what a block's plan is computed from: the reports, in their own units, and the settings.</summary>
public sealed class BlockInput
{
    internal readonly AirSettings Air;
    internal readonly AccessPointSettings Settings;
    internal readonly Profile Profile;

    // By node: source i is at i, and relay j at MaxSources + j, both from 0.
    internal readonly short[] DownlinkCentiDb;
    internal readonly ushort[] Efficiency;
    internal readonly ushort[] Spendable;

    /// <summary>Each node's gain to the AP, by node; then, a row for each relay, its gain from each source.</summary>
    internal readonly short[] GainCentiDb;

    // By source.
    internal readonly int[] Bits;
    internal readonly int[] Bytes;

    /// <summary>Each source's claim to a turn, by the <see cref="Waitlist"/>.</summary>
    internal readonly byte[] Waited;

    // By node, or empty unless the nodes' energy counts: see the same in a Network.
    internal readonly double[] StoredJ;
    internal readonly double[] StoreJ;
    internal readonly double[] MeanHarvestW;

    internal readonly bool KeepsEnergy;

    /// <summary>Whether each slot starts with a <see cref="CarriedReport"/>.</summary>
    internal readonly bool CarriesReports;

    internal bool IsSteady;

    /// <summary>In a steady block, what its one pulse lasts beyond the solver's harvest.</summary>
    internal int ChargeUs;

    /// <summary>What the duty limit leaves for the harvest.</summary>
    internal int LongestHarvestUs = int.MaxValue;

    internal int Block;
    internal int SourceCount;
    internal int RelayCount;
    internal int Budget;

    private readonly int _marginCentiDb;

    /// <summary>The input of an AP.</summary>
    internal BlockInput(AirSettings air, AccessPointSettings settings)
        : this(air, settings, settings.HardwareOn(air), Profile.Of(settings.Hardware).KeepsEnergy(air, settings))
    {
    }

    internal BlockInput(AirSettings air, AccessPointSettings settings, HardwareProfile? hardware, bool keepsEnergy)
    {
        Profile = Profile.Of(hardware);
        KeepsEnergy = keepsEnergy;
        _marginCentiDb = settings.MarginCentiDb;
        CarriesReports = air.Steady;
        Air = air;
        Settings = settings;
        int sources = settings.MaxSources, nodes = sources + settings.MaxRelays;
        DownlinkCentiDb = new short[nodes];
        Efficiency = new ushort[nodes];
        Spendable = new ushort[nodes];
        GainCentiDb = new short[nodes + sources * settings.MaxRelays];
        Bits = new int[sources];
        Bytes = new int[sources];
        Waited = new byte[sources];
        StoredJ = new double[keepsEnergy ? nodes : 0];
        StoreJ = new double[StoredJ.Length];
        MeanHarvestW = new double[StoredJ.Length];
        for (int i = 0; i < nodes; i++) DownlinkCentiDb[i] = CentiDb.NoLink;
        for (int i = 0; i < GainCentiDb.Length; i++) GainCentiDb[i] = CentiDb.NoLink;
    }

    /// <summary>
    /// One line for the console, from which <c>wpccn replay</c> solves the block again. This allocates.
    /// </summary>
    public override string ToString() => new InputLine(this).Text;

    /// <summary>The node that has an address; -1 if there is no room for it.</summary>
    internal int NodeOf(int address)
    {
        if (address <= Address.RelayBase) return address <= Bits.Length ? address - 1 : -1;
        int node = Bits.Length + address - Address.RelayBase - 1;
        return node < DownlinkCentiDb.Length ? node : -1;
    }

    /// <summary>A measured gain as it is planned with: less the margin.</summary>
    internal short Planned(int gainCentiDb)
    {
        gainCentiDb -= _marginCentiDb;
        return (short)(gainCentiDb > 0 ? 0 : gainCentiDb < CentiDb.NoLink ? CentiDb.NoLink : gainCentiDb);
    }

    /// <summary>Where the row of a relay, from 0, starts in <see cref="GainCentiDb"/>.</summary>
    internal int RowOf(int relay) => DownlinkCentiDb.Length + relay * Bits.Length;
}
