using System;
using Wpccn.Hal;

namespace Wpccn.Medium;

/// <summary>The paper's radio: Shannon's capacity, and no cost but what a slot radiates.</summary>
internal sealed class IdealLaws : Laws
{
    // Covers double rounding, and nothing more.
    private const double Slack = 1e-9;

    private readonly Physics _physics;

    public IdealLaws(Physics physics) => _physics = physics;

    public override bool HasCapacitors => false;

    public override int WakeUs => 0;

    public override bool HasRate(int rateBps) => rateBps >= 0;

    public override bool HasPower(int powerCentiDbm) => true;

    public override void Draw(Supply supply, bool isAwake, bool listens)
    {
    }

    public override double SendW(RadioFrame frame, double radiatedW) => radiatedW;

    public override bool Decodes(RadioFrame frame, double receivedDbm)
    {
        if (frame.RateBps > 0) return true;

        // Dividing by what 1 + snr really holds of snr undoes the rounding of that sum.
        double snr = Math.Pow(10, (receivedDbm - _physics.NoiseDbmPerHz) / 10) / _physics.BandwidthHz;
        double held = 1 + snr - 1;
        double nats = held == 0 ? snr : Math.Log(1 + snr) * snr / held;
        return frame.IdealBits * (1 - Slack) <= frame.DurationUs * 1e-6 * _physics.BandwidthHz * nats / Math.Log(2);
    }
}
