using Wpccn.Scheduler;
using static Wpccn.Firmware.SettingsWalk;

namespace Wpccn.Firmware;

/// <summary>How an AP runs its cell. The defaults are the paper's.</summary>
public sealed class AccessPointSettings
{
    /// <summary>Room for sources, up to 64.</summary>
    public int MaxSources = 16;

    /// <summary>Room for relays, up to 16.</summary>
    public int MaxRelays = 4;

    /// <summary>
    /// Sources that have a report slot from the start. Higher addresses join through the shared slot.
    /// </summary>
    public int Sources = 5;

    /// <summary>Relays that have a report slot from the start.</summary>
    public int Relays = 2;

    /// <summary>The solver.</summary>
    public Algorithm Algorithm = Algorithm.RstmaMaxEh;

    /// <summary>The channel's width.</summary>
    public double BandwidthHz = 1e6;

    /// <summary>The noise density.</summary>
    public int NoiseCentiDbmPerHz = -9_000;

    /// <summary>The most that a node may radiate.</summary>
    public int MaxPowerCentiDbm = 1_000;

    /// <summary>The longest harvest and slots together. Beyond it the costliest sources are deferred.</summary>
    public int LongestBlockUs = 10_000_000;

    /// <summary>The time between the last report and the beacon.</summary>
    public int SolveWindowUs = 1_000;

    /// <summary>What one unit of the solver's work takes on this board; 0 gives the solver no budget.</summary>
    public int WorkUnitNs;

    /// <summary>For how many more blocks a report stands in for one that was lost.</summary>
    public int ReportLifeBlocks;

    /// <summary>The shortest charge before a sounding frame.</summary>
    public int MinChargeUs;

    /// <summary>The longest charge, which a cold start uses; 0 if control frames cost the nodes nothing.</summary>
    public int MaxChargeUs;

    /// <summary>The nodes' radio, or null for the paper profile.</summary>
    public HardwareProfile? Hardware;

    /// <summary>With a real radio, the AP's own frames take the highest power step up to this.</summary>
    public int MaxOwnPowerCentiDbm = 6_000;

    /// <summary>How often the sources need a block; 0 to run one after the other.</summary>
    public int PeriodMs;

    /// <summary>The largest share of any window for which the power transmitter may be on.</summary>
    public double MaxDuty = 1;

    /// <summary>That window's length.</summary>
    public int DutyWindowUs = 60_000_000;

    /// <summary>What the AP takes off every reported gain before it plans.</summary>
    public int MarginCentiDb;

    /// <summary>The nodes' own lead, if it is shorter than the cell's. A plan books their listening by it.</summary>
    public int NodeLeadUs = None;

    /// <summary>The nodes' own wake time, if it is shorter than the cell's.</summary>
    public int NodeWakeUs = None;

    /// <summary>
    /// The radio that an AP plans for: <see cref="Hardware"/>, with the gaps, guards and wake that the cell's timetable
    /// really has in place of its own. Give this to a solver of your own. Null for the paper profile.
    /// </summary>
    public HardwareProfile? HardwareOn(AirSettings air) => Hardware == null ? null : new BlockTiming(air).Fit(
        Hardware, NodeLeadUs == None ? air.LeadUs : NodeLeadUs, NodeWakeUs == None ? air.WakeUs : NodeWakeUs);

    /// <summary>Each setting's tag and range. A new one goes last: see <see cref="SettingsWalk"/>.</summary>
    internal void Declare(SettingsWalk walk)
    {
        MaxSources = walk.Whole(Untagged, nameof(MaxSources), MaxSources, 1, Address.MaxSources);
        MaxRelays = walk.Whole(Untagged, nameof(MaxRelays), MaxRelays, 0, Address.MaxRelays);
        Sources = walk.Whole(Untagged, nameof(Sources), Sources, 0, Address.MaxSources);
        Relays = walk.Whole(Untagged, nameof(Relays), Relays, 0, Address.MaxRelays);
        Algorithm = (Algorithm)walk.Choice(Untagged, nameof(Algorithm), (int)Algorithm, (int)Algorithm.Bank);
        BandwidthHz = walk.Real(Untagged, nameof(BandwidthHz), BandwidthHz, 1, 1e12);
        NoiseCentiDbmPerHz = walk.Whole(Untagged, nameof(NoiseCentiDbmPerHz), NoiseCentiDbmPerHz, -25_000, 0);
        MaxPowerCentiDbm = walk.Whole(Untagged, nameof(MaxPowerCentiDbm), MaxPowerCentiDbm, -20_000, 10_000);
        LongestBlockUs = walk.Whole(Untagged, nameof(LongestBlockUs), LongestBlockUs, 1, SettingsCheck.LongestUs);
        SolveWindowUs = walk.Whole(Untagged, nameof(SolveWindowUs), SolveWindowUs, 0, 600_000_000);
        WorkUnitNs = walk.Whole(Untagged, nameof(WorkUnitNs), WorkUnitNs, 0, int.MaxValue);
        ReportLifeBlocks = walk.Whole(Untagged, nameof(ReportLifeBlocks), ReportLifeBlocks, 0, 8);
        MinChargeUs = walk.Whole(Untagged, nameof(MinChargeUs), MinChargeUs, 0, SettingsCheck.LongestUs);
        MaxChargeUs = walk.Whole(Untagged, nameof(MaxChargeUs), MaxChargeUs, 0, SettingsCheck.LongestUs);
        if (walk.Enters(Hardware != null)) Declare(walk, Hardware ??= new HardwareProfile());
        MaxOwnPowerCentiDbm = walk.Whole(1, nameof(MaxOwnPowerCentiDbm), MaxOwnPowerCentiDbm, -10_000, 6_000);
        PeriodMs = walk.Whole(2, nameof(PeriodMs), PeriodMs, 0, int.MaxValue);
        MaxDuty = walk.Real(3, nameof(MaxDuty), MaxDuty, 1e-4, 1);
        DutyWindowUs = walk.Whole(4, nameof(DutyWindowUs), DutyWindowUs, 100_000, SettingsCheck.LongestUs);
        MarginCentiDb = walk.Whole(5, nameof(MarginCentiDb), MarginCentiDb, 0, 3_000);
        NodeLeadUs = walk.Optional(6, nameof(NodeLeadUs), NodeLeadUs, 500_000);
        NodeWakeUs = walk.Optional(7, nameof(NodeWakeUs), NodeWakeUs, 1_000_000);
    }

    private static void Declare(SettingsWalk walk, HardwareProfile radio)
    {
        radio.RateBps = walk.Table(radio.RateBps, 600, 6_553_500);
        radio.SensitivityCentiDbm = walk.Table(radio.SensitivityCentiDbm, -20_000, 0);
        radio.PowerCentiDbm = walk.Table(radio.PowerCentiDbm, -10_000, 6_000);
        radio.SendW = walk.RealTable(radio.SendW, 1e3);
        radio.ListenW = walk.Real(Untagged, nameof(radio.ListenW), radio.ListenW, 0, 100);
        radio.StandbyW = walk.Real(Untagged, nameof(radio.StandbyW), radio.StandbyW, 0, 100);
        radio.FadeMarginCentiDb =
            walk.Whole(Untagged, nameof(radio.FadeMarginCentiDb), radio.FadeMarginCentiDb, 0, 10_000);
        radio.PacketDataBytes = walk.Whole(Untagged, nameof(radio.PacketDataBytes), radio.PacketDataBytes, 1, 255);
        radio.PacketOverheadBytes =
            walk.Whole(Untagged, nameof(radio.PacketOverheadBytes), radio.PacketOverheadBytes, 0, 255);
        radio.PacketGapUs = walk.Whole(Untagged, nameof(radio.PacketGapUs), radio.PacketGapUs, 0, 1_000_000);
        radio.GuardUs = walk.Whole(Untagged, nameof(radio.GuardUs), radio.GuardUs, 0, 1_000_000);
        radio.WakeUs = walk.Whole(Untagged, nameof(radio.WakeUs), radio.WakeUs, 0, 1_000_000);
    }
}
