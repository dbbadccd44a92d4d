using Wpccn.Hal;
using Wpccn.Scheduler;

namespace Wpccn.Medium;

/// <summary>A real radio, from its tables. No formula is shared with the scheduler.</summary>
internal sealed class RealLaws : Laws
{
    private readonly HardwareProfile _radio;

    public RealLaws(HardwareProfile radio) => _radio = radio;

    public override bool HasCapacitors => true;

    public override int WakeUs => _radio.WakeUs;

    public override bool HasRate(int rateBps) => IndexOf(_radio.RateBps, rateBps) >= 0;

    public override bool HasPower(int powerCentiDbm) => IndexOf(_radio.PowerCentiDbm, powerCentiDbm) >= 0;

    public override void Draw(Supply supply, bool isAwake, bool listens)
    {
        if (listens) supply.Draw(EnergyUse.Listening, _radio.ListenW);
        else supply.Draw(EnergyUse.Standby, isAwake ? _radio.StandbyW : 0);
    }

    // The radio has been paying for standby all along.
    public override double SendW(RadioFrame frame, double radiatedW) =>
        _radio.SendW[IndexOf(_radio.PowerCentiDbm, frame.PowerCentiDbm)] - _radio.StandbyW;

    public override bool Decodes(RadioFrame frame, double receivedDbm) =>
        100 * receivedDbm >= _radio.SensitivityCentiDbm[IndexOf(_radio.RateBps, frame.RateBps)];

    private static int IndexOf(int[] table, int value)
    {
        for (int i = 0; i < table.Length; i++)
        {
            if (table[i] == value) return i;
        }
        return -1;
    }
}
