using System;
using Wpccn.Scheduler;

namespace Wpccn.Firmware;

/// <summary>
/// Rounds a schedule to ticks and power steps without breaking it: power down, slots up, and then the harvest up to
/// what the rounded slots spend.
/// </summary>
internal sealed class Rounding
{
    /// <summary>A bit's length in microseconds at 1 nat/s.</summary>
    public const double BitUs = 0.6931471805599454e6;

    /// <summary>Under this, one tick is over 0.1% of a time.</summary>
    public const double ShortUs = 1_000;

    private readonly BlockInput _input;
    private readonly Network _network;
    private readonly Schedule _schedule;
    private readonly BlockTiming _timing;
    private readonly BeaconFrame _beacon;
    private readonly int[] _ratesBps;
    private readonly double[] _powersW;
    private readonly int[] _relayBits;
    private readonly int[] _relayBytes;
    private readonly double _bitUs;
    private readonly int _maxPower;
    private readonly double _maxPowerW;
    private double _harvestUs;
    private long _slotsUs;

    // The slot in hand: its power, in 0.01 dBm and in watts, and its length.
    private int _power;
    private double _powerW;
    private int _slotUs;

    // What they were worked out from. A real radio's next slot is usually the same.
    private double _lastW = -1;
    private int _lastBytes;
    private int _lastRateBps;

    public Rounding(BlockInput input, Network network, Schedule schedule, BlockTiming timing, BeaconFrame beacon)
    {
        _beacon = beacon;
        _input = input;
        _network = network;
        _schedule = schedule;
        _ratesBps = schedule.RateBps;
        _powersW = schedule.PowerW;
        _timing = timing;
        _bitUs = BitUs / network.BandwidthHz;
        _maxPower = input.Settings.MaxPowerCentiDbm;
        _maxPowerW = CentiDb.ToRatio(_maxPower - CentiDb.OneWatt);
        _relayBits = new int[input.Settings.MaxRelays + 1];
        _relayBytes = new int[input.Settings.MaxRelays + 1];
    }

    /// <returns>False if the plan would exceed the longest block or harvest, or a slot 2³¹ bits.</returns>
    public bool TryRound(BlockPlan plan)
    {
        Network network = _network;
        int longestUs = _input.Settings.LongestBlockUs;
        if (!(_schedule.TotalS * 1e6 < longestUs + 1.0)) return false;

        plan.SlotCount = 0;
        _slotsUs = 0;
        _harvestUs = _input.Profile.LeastHarvestUs(_schedule.HarvestS * 1e6, _input.KeepsEnergy);
        int sources = network.SourceCount, relays = network.RelayCount;
        int carriedBytes = _input.CarriesReports ? CarriedReport.MostLength : 0;
        int[] relayOf = _schedule.RelayOf, relayBits = _relayBits;
        int[] sourceBits = network.Bits, sourceBytes = _input.Bytes;
        Array.Clear(relayBits, 0, relays + 1);
        for (int i = 0; i < sources; i++)
        {
            int option = relayOf[i];
            if (option < 0) continue;
            int bits = sourceBits[i], bytes = sourceBytes[i] + carriedBytes;
            AddSlot(plan, i, i + 1, option == 0 ? Address.Ap : Address.RelayBase + option, bits, bytes);
            if (option == 0) continue;

            // Each term is positive, so a sum that has overflowed is negative.
            _relayBytes[option] = relayBits[option] == 0 ? bytes : _relayBytes[option] + bytes;
            if ((relayBits[option] += bits) < 0) return false;
        }
        for (int j = 1; j <= relays; j++)
        {
            if (relayBits[j] == 0) continue;
            int bytes = _relayBytes[j] + (carriedBytes > 0 ? CarriedReport.LeastLength : 0);
            AddSlot(plan, sources + j - 1, Address.RelayBase + j, Address.Ap, relayBits[j], bytes);
        }
        _harvestUs += _input.ChargeUs;
        return _harvestUs + _slotsUs < longestUs && (_harvestUs < _input.LongestHarvestUs || _harvestUs == 0)
            && TryLayOut(plan, longestUs);
    }

    /// <summary>
    /// A lower bound on ln(1 + snr), within 4e-6 of it. In single precision 1 + snr is off by 6e-8, which is 2e-6 of
    /// the logarithm at 0.03; under that the series takes over, and its first term left out is below 2e-7 of the sum.
    /// </summary>
    public static double RateBelow(double snr) => snr < 0.03
        ? snr * (1 - snr * (0.5 - snr * (1.0 / 3 - snr * 0.25)))
        : Math.Log(1 + snr) * (1 - 3e-6);

    private void AddSlot(BlockPlan plan, int node, int sender, int receiver, int bits, int bytes)
    {
        int slot = plan.SlotCount, rateBps = _ratesBps[node];
        if (_powersW[node] != _lastW) SetPower(_powersW[node]);
        if (rateBps == 0)
        {
            _slotUs = (int)FitIdealSlot(bits * _bitUs, bytes, GainOf(node) / _network.NoiseW, node);
            _lastRateBps = 0;
        }
        else if (bytes != _lastBytes || rateBps != _lastRateBps)
        {
            SetLength(bytes, rateBps);
        }
        plan.SlotCount = slot + 1;
        plan.Sender[slot] = (byte)sender;
        plan.Receiver[slot] = (byte)receiver;
        plan.Bits[slot] = bits;
        plan.RateBps[slot] = rateBps;
        plan.PowerCentiDbm[slot] = (short)_power;
        plan.DurationUs[slot] = _slotUs;
        _slotsUs += _slotUs;
    }

    private void SetPower(double wantedW)
    {
        // Most ideal links send at full power, which needs no conversion.
        _power = _maxPower;
        if (wantedW < (_powerW = _maxPowerW) * CentiDb.Below) LowerPowerTo(CentiDb.FloorDbm(wantedW));
        _lastW = wantedW;
    }

    private void SetLength(int bytes, int rateBps)
    {
        double slotUs = _timing.SlotUs(bytes, rateBps);
        _slotUs = slotUs < int.MaxValue ? (int)slotUs : int.MaxValue;
        _lastBytes = bytes;
        _lastRateBps = rateBps;
    }

    private double GainOf(int node) => node < _network.SourceCount
        ? _network.SourceGain[node * (_network.RelayCount + 1) + _schedule.RelayOf[node]]
        : _network.RelayGain[node - _network.SourceCount];

    /// <summary>
    /// Gives the whole ticks that a demand takes at the slot's power, and extends the harvest to pay for them.
    /// </summary>
    private double FitIdealSlot(double demandUs, int bytes, double snrPerW, int node)
    {
        double harvestW = _network.HarvestW[node], storedUj = _network.StoredJ[node] * 1e6;
        double ticks = demandUs / RateBelow(_powerW * CentiDb.Below * snrPerW);
        if (!(ticks < int.MaxValue - 1)) return int.MaxValue;
        ticks = (int)ticks + 1;

        // Each part of a slot takes a tick at least.
        if (bytes > DataFrame.Room && ticks < DataFrame.PartsFor(bytes)) ticks = DataFrame.PartsFor(bytes);
        if (_powerW * CentiDb.Above * ticks < storedUj + harvestW * _harvestUs) return ticks;

        // In a short slot the added part of a tick is worth several power steps, and the harvest would pay for them.
        // From 0.05 nats up, single precision leaves e^x - 1 within 1e-5, and the extra 0.02 of a step is 4.6e-5.
        double nats = demandUs / ticks;
        if (ticks < ShortUs && nats > 0.05 && nats < 80)
        {
            LowerPowerTo(CentiDb.FloorDbm((Math.Exp(nats) - 1) / snrPerW * 1.00005) + 1);
        }
        double lackUj = _powerW * CentiDb.Above * ticks - storedUj;
        if (lackUj <= harvestW * _harvestUs) return ticks;
        if (harvestW == 0) return int.MaxValue;
        _harvestUs = lackUj / harvestW;
        return ticks;
    }

    private void LowerPowerTo(int power)
    {
        if (power >= _power) return;
        _lastW = -1;
        _power = power;
        _powerW = Math.Exp((power - CentiDb.OneWatt) * CentiDb.NepersPerStep);
    }

    /// <summary>
    /// Places the slots, each behind a lead and two guards. They follow the harvest and the AP's wake-up, and in a
    /// steady block the beacon.
    /// </summary>
    private bool TryLayOut(BlockPlan plan, int longestUs)
    {
        int slots = plan.SlotCount;
        if (slots == 0 && (_harvestUs == 0 || plan.IsSteady))
        {
            plan.HarvestUs = plan.TotalUs = plan.GuardUs = 0;
            return true;
        }

        // Clocks drift from the beacon's first part on.
        AirSettings air = _input.Air;
        int harvestUs = _harvestUs == 0 ? 0 : (int)_harvestUs + 1, beaconUs = 0;
        double firstUs, driftingUs;
        if (plan.IsSteady)
        {
            _beacon.Lay(plan);
            driftingUs = _timing.BeaconUs(_beacon);
            beaconUs = (int)driftingUs;
            firstUs = (double)harvestUs + _timing.SoundingDelayUs + driftingUs;
        }
        else
        {
            // Before a harvest it has at most so many parts.
            firstUs = (double)harvestUs + air.WakeUs;
            driftingUs = firstUs + (slots / 8 + 3.0) * _timing.BeaconStepUs;
        }

        // Each slot's start holds its extra gap until it is placed.
        double busyUs = _slotsUs;
        bool hasExtras = air.ByteNs > 0;
        for (int slot = 0; hasExtras && slot < slots; slot++)
        {
            busyUs += plan.StartUs[slot] = _timing.ExtraGapUs(plan, slot, beaconUs);
        }
        int guardUs = _timing.GuardFor(driftingUs + busyUs, slots + 1);
        int gapUs = air.LeadUs + 2 * guardUs;
        if (firstUs + busyUs + (double)slots * gapUs + guardUs > longestUs) return false;

        int atUs = (int)firstUs;
        int[] startsUs = plan.StartUs;
        for (int slot = 0; slot < slots; slot++)
        {
            atUs += hasExtras ? gapUs + startsUs[slot] : gapUs;
            startsUs[slot] = atUs;
            atUs += plan.DurationUs[slot];
        }
        plan.HarvestUs = harvestUs;
        plan.GuardUs = guardUs;
        plan.TotalUs = atUs + guardUs;
        return true;
    }
}
