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

    /// <summary>For how many blocks in a row each source has asked in vain.</summary>
    internal readonly byte[] Waited;

    internal int Block;
    internal int SourceCount;
    internal int RelayCount;
    internal int Budget;

    internal BlockInput(AirSettings air, AccessPointSettings settings, HardwareProfile? hardware)
    {
        Profile = Profile.Of(hardware);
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
        for (int i = 0; i < nodes; i++) DownlinkCentiDb[i] = CentiDb.NoLink;
        for (int i = 0; i < GainCentiDb.Length; i++) GainCentiDb[i] = CentiDb.NoLink;
    }

    /// <summary>
    /// One line for the console, from which <c>wpccn replay</c> solves the block again. This allocates.
    /// </summary>
    public override string ToString() => new InputLine(this).Text;

    /// <summary>Where the row of a relay, from 0, starts in <see cref="GainCentiDb"/>.</summary>
    internal int RowOf(int relay) => DownlinkCentiDb.Length + relay * Bits.Length;
}
