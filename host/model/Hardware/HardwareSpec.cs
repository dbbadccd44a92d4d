using System.ComponentModel.DataAnnotations;
using Wpccn.Firmware;

namespace Wpccn.Model;

/// <summary>The parts that a cell is built from. The defaults are an SX1262 and a P2110B.</summary>
public sealed record HardwareSpec : IValidatableObject
{
    /// <summary>Every station's radio.</summary>
    public RadioSpec Radio { get; init; } = new();

    /// <summary>A node's harvester, unless it has its own, or a constant efficiency.</summary>
    public HarvesterSpec Harvester { get; init; } = HarvesterSpec.P2110B;

    /// <summary>What a node's capacitor holds above the level at which it resets, unless it has its own.</summary>
    [Range(0.0, 1)]
    public double CapacityJ { get; init; } = 0.003;

    /// <summary>
    /// What a node draws all the time, unless it has its own figure. The default is the radio's sleep.
    /// </summary>
    [Range(0.0, 1)]
    public double CircuitW { get; init; } = 2e-6;

    /// <summary>The bit rate of all frames but data: one of the radio's.</summary>
    [Range(600, 6_553_500)]
    public int ControlRateBps { get; init; } = 250_000;

    /// <summary>The power of the nodes' reports: one of the radio's.</summary>
    [Range(-100.0, 60)]
    public double ControlPowerDbm { get; init; } = -9;

    /// <summary>A cap on the power of the AP's frames, which take the radio's highest step up to it.</summary>
    [Range(-100.0, 60)]
    public double MaxApPowerDbm { get; init; } = 60;

    /// <summary>What the radio adds to a frame on air: preamble, sync word, length and CRC.</summary>
    [Range(0, 255)]
    public int PhyOverheadBytes { get; init; } = 11;

    /// <summary>What a board needs between one frame and the next. With boards it is derived, if left out.</summary>
    [Range(0, 500_000)]
    public int LeadUs { get => GivenLeadUs ?? 900; init => GivenLeadUs = value; }

    /// <summary>How far a board may misplace an event, drift apart. With boards it is derived, if left out.</summary>
    [Range(2, 100_000)]
    public int JitterUs { get => GivenJitterUs ?? 100; init => GivenJitterUs = value; }

    /// <summary>
    /// How far clocks run from true. In the emulator the AP's is this much fast, and the nodes' take turns.
    /// </summary>
    [Range(0, 1_000)]
    public int DriftPpm { get; init; } = 40;

    /// <summary>The step in which signal strength is read.</summary>
    [Range(0.01, 10)]
    public double RssiStepDb { get; init; } = 0.5;

    /// <summary>The shortest charge before a sounding frame.</summary>
    [Range(1e-3, 2_000)]
    public double MinChargeS { get; init; } = 0.05;

    /// <summary>The longest charge, which a cold start uses.</summary>
    [Range(1e-3, 2_000)]
    public double MaxChargeS { get; init; } = 10;

    internal int? GivenLeadUs { get; private init; }

    internal int? GivenJitterUs { get; private init; }

    /// <summary>What the stations of such a cell agree on.</summary>
    public AirSettings ToAir() => new()
    {
        ControlRateBps = ControlRateBps,
        ControlPowerCentiDbm = Decibel.FloorToCenti(ControlPowerDbm),
        PhyOverheadBytes = PhyOverheadBytes,
        LeadUs = LeadUs,
        WakeUs = Radio.WakeUs,
        JitterUs = JitterUs,
        DriftPpm = DriftPpm,
    };

    /// <inheritdoc/>
    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (Radio.Rates.All(rate => rate.RateBps != ControlRateBps))
        {
            yield return new($"the radio has no rate of {ControlRateBps} bit/s", [nameof(ControlRateBps)]);
        }
        if (Radio.Powers.All(power => Decibel.FloorToCenti(power.PowerDbm) != Decibel.FloorToCenti(ControlPowerDbm)))
        {
            yield return new($"the radio has no power step of {ControlPowerDbm} dBm", [nameof(ControlPowerDbm)]);
        }
        if (Radio.Powers.All(power => power.PowerDbm > MaxApPowerDbm))
        {
            yield return new("it is below the radio's lowest power step", [nameof(MaxApPowerDbm)]);
        }
        if (MinChargeS > MaxChargeS) yield return new("it exceeds maxChargeS", [nameof(MinChargeS)]);
    }
}
