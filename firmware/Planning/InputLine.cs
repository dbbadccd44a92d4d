using System;
using Wpccn.Scheduler;

namespace Wpccn.Firmware;

/// <summary>
/// Spells a <see cref="BlockInput"/> as integers, doubles by their bits, and ends with a check sum, since consoles cut
/// and garble lines. It holds no key.
/// </summary>
internal sealed class InputLine
{
    public const string Prefix = "wpccn-input";

    /// <summary>Version 2 is used only for an input that version 1 cannot spell.</summary>
    public const int LatestVersion = 2;

    public const int CheckModulus = 65_521;

    public string Text = Prefix;
    private long _check;

    public InputLine(BlockInput input)
    {
        AirSettings air = input.Air;
        AccessPointSettings settings = input.Settings;
        HardwareProfile? hardware = input.Profile.Hardware;
        int version =
            air.Version > 1 || air.ByteNs > 0 || input.KeepsEnergy || input.LongestHarvestUs < int.MaxValue ? 2 : 1;
        Add(new[]
        {
            version, input.Block, (int)settings.Algorithm, input.Budget, settings.NoiseCentiDbmPerHz,
            settings.MaxPowerCentiDbm, settings.LongestBlockUs, air.ControlRateBps, air.PhyOverheadBytes, air.LeadUs,
            air.WakeUs, air.JitterUs, air.DriftPpm, air.Key == null ? 0 : 1, input.SourceCount, input.RelayCount,
            hardware == null ? 0 : 1,
        });
        Add(new[] { settings.BandwidthHz, air.ApPowerW });
        if (hardware != null) AddProfile(hardware);
        if (version > 1)
        {
            Add(new[]
            {
                input.KeepsEnergy ? 1 : 0, air.Version, air.Steady ? 1 : 0, input.IsSteady ? 1 : 0, input.ChargeUs,
                input.LongestHarvestUs, air.ByteNs,
            });
        }
        for (int i = 0; i < input.SourceCount; i++)
        {
            AddNode(input, i);
            Add(new[] { input.Bits[i], input.Bytes[i], input.Waited[i] });
            for (int j = 0; j < input.RelayCount; j++) Add(input.GainCentiDb[input.RowOf(j) + i]);
        }
        for (int j = 0; j < input.RelayCount; j++) AddNode(input, settings.MaxSources + j);
        Add(_check);
    }

    /// <summary>The check sum after one more number.</summary>
    public static long Mix(long check, long value) =>
        (check * 31 + (value & long.MaxValue) % CheckModulus) % CheckModulus;

    private void AddProfile(HardwareProfile profile)
    {
        Add(new[]
        {
            profile.RateBps.Length, profile.PowerCentiDbm.Length, profile.FadeMarginCentiDb, profile.PacketDataBytes,
            profile.PacketOverheadBytes, profile.PacketGapUs, profile.GuardUs, profile.WakeUs,
        });
        Add(profile.RateBps);
        Add(profile.SensitivityCentiDbm);
        Add(profile.PowerCentiDbm);
        Add(profile.SendW);
        Add(new[] { profile.ListenW, profile.StandbyW });
    }

    private void AddNode(BlockInput input, int node)
    {
        Add(new int[]
        {
            input.DownlinkCentiDb[node], input.Efficiency[node], input.Spendable[node], input.GainCentiDb[node],
        });
        if (input.KeepsEnergy) Add(new[] { input.StoredJ[node], input.StoreJ[node], input.MeanHarvestW[node] });
    }

    private void Add(int[] values)
    {
        foreach (int value in values) Add(value);
    }

    private void Add(double[] values)
    {
        foreach (double value in values) Add(BitConverter.DoubleToInt64Bits(value));
    }

    private void Add(long value)
    {
        _check = Mix(_check, value);
        Text += " " + value.ToString();
    }
}
