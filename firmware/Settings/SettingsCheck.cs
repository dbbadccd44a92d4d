using System;
using Wpccn.Scheduler;

namespace Wpccn.Firmware;

/// <summary>Refuses, at start-up, any setting that could make a block throw, overflow or stall.</summary>
internal static class SettingsCheck
{
    /// <summary>With the longest block this long, sums of its times still fit in 32 bits.</summary>
    public const int LongestUs = 2_000_000_000;

    public static IScheduler SchedulerFor(AirSettings air, AccessPointSettings settings)
    {
        Require(air, settings);
        return Profile.Of(settings.HardwareOn(air)).CreateScheduler(settings);
    }

    public static void Require(AirSettings air, AccessPointSettings settings)
    {
        Require(air);
        settings.Declare(new RangeCheck());
        Require(settings.Sources, 0, settings.MaxSources, nameof(settings.Sources));
        Require(settings.Relays, 0, settings.MaxRelays, nameof(settings.Relays));
        Require(
            settings.MinChargeUs, settings.MaxChargeUs > 0 ? 1 : 0, settings.MaxChargeUs, nameof(settings.MinChargeUs));

        // The fullest report phase and the solve must end within what a sounding frame can announce.
        var timing = new BlockTiming(air);
        timing.Sounding.ReportRoom = timing.Report.RoomFor(stores: true, confirmations: true);
        timing.Lay(settings.MaxSources, settings.MaxRelays, forwarded: settings.MaxSources);
        int spareUs = SoundingFrame.LatestBeaconUs - timing.LoadUs - timing.ReportsEndUs;
        Require(settings.SolveWindowUs, 0, spareUs, nameof(settings.SolveWindowUs));
        if (air.Steady && settings.Hardware == null)
        {
            throw new ArgumentException("Steady blocks need a hardware profile.");
        }
        if (settings.Hardware == null) return;
        if (!HardwareSchedulers.Supports(settings.Algorithm))
        {
            throw new ArgumentException("The algorithm cannot honour a hardware profile.");
        }
        if (settings.Hardware.PowerCentiDbm.Length > 0)
        {
            int leastCentiDbm = settings.Hardware.PowerCentiDbm[0];
            Require(settings.MaxOwnPowerCentiDbm, leastCentiDbm, int.MaxValue, nameof(settings.MaxOwnPowerCentiDbm));
        }
        foreach (int rateBps in settings.Hardware.RateBps)
        {
            int steps = rateBps % BeaconFrame.RateStepBps == 0 ? rateBps / BeaconFrame.RateStepBps : 0;
            Require(steps, 1, ushort.MaxValue, nameof(settings.Hardware.RateBps));
        }
    }

    public static void Require(AirSettings air, NodeSettings settings)
    {
        Require(air);
        settings.Declare(new RangeCheck());
        if (settings.IsRelay) Require(settings.Number, 1, Address.MaxRelays, nameof(settings.Number));
        int points = settings.HarvesterInputCentiDbm.Length == 0 ? 1 : settings.HarvesterInputCentiDbm.Length;
        Require(settings.HarvesterEfficiency.Length, points, points, nameof(settings.HarvesterEfficiency));
    }

    private static void Require(AirSettings air)
    {
        air.Declare(new RangeCheck());
        if (air.Key != null) Require(air.Key.Length, SipHash.KeyLength, SipHash.KeyLength, nameof(air.Key));
        if (air.Version == 1 && (air.CellId != 0 || air.Steady))
        {
            throw new ArgumentException("A cell's id and steady blocks need version 2 of the frames.");
        }
    }

    private static void Require(double value, double least, double most, string name)
    {
        // Of the comparisons, only < and == are false for NaN on the device.
        if ((least < value || least == value) && (value < most || value == most)) return;
        throw new ArgumentException(name + " is out of range");
    }

    private sealed class RangeCheck : SettingsWalk
    {
        public override int Whole(int tag, string name, int value, int min, int max)
        {
            Require(value, min, max, name);
            return value;
        }

        public override double Real(int tag, string name, double value, double min, double max)
        {
            Require(value, min, max, name);
            return value;
        }
    }
}
