namespace Wpccn.Scheduler;

/// <summary>A profile's powers and sensitivities in watts, and the cheapest power that closes a link.</summary>
/// <remarks>A setting is a rate's index and a power step's, in one int.</remarks>
internal sealed class RadioTables
{
    /// <summary>The low bits of a setting, which hold the step.</summary>
    public const int StepBits = 16;

    /// <summary>Takes the step from a setting.</summary>
    public const int StepMask = (1 << StepBits) - 1;

    /// <summary>The profile, as it was when the solver was made.</summary>
    public readonly HardwareProfile Profile;

    /// <summary>The profile's rates.</summary>
    public readonly int[] RateBps;

    /// <summary>What each step draws.</summary>
    public readonly double[] SendW;

    /// <summary>What each step radiates.</summary>
    public readonly double[] RadiatedW;

    /// <summary>The top rate at the step that draws least, which no other setting can beat.</summary>
    public readonly int EasySetting;

    /// <summary>Stands for a setting above every rate.</summary>
    public readonly int AnyRate;

    /// <summary>What the easy setting's step draws.</summary>
    public readonly double LeastSendW;

    /// <summary>A bit's time at the top rate.</summary>
    public readonly double BitS;

    /// <summary>The time of a packet's overhead at the top rate.</summary>
    public readonly double OverheadS;

    /// <summary>The idle time before a slot.</summary>
    public readonly double GuardS;

    /// <summary>What a sender spends on waking and on its guard.</summary>
    public readonly double WakeJ;

    /// <summary>Whether any link could spend less at a slower rate. With an SX1262's defaults none can.</summary>
    public readonly bool SlowerCanSave;

    /// <summary>The gain from which a link takes <see cref="EasySetting"/>. Only this class writes it.</summary>
    public double EasyGain;

    private readonly double[] _neededW;
    private readonly bool _costRises = true;
    private double _maxPowerW;

    // The highest step within the power limit.
    private int _top;

    /// <exception cref="System.ArgumentException">The profile holds a value out of range.</exception>
    public RadioTables(HardwareProfile profile)
    {
        Profile = profile.CheckedCopy();
        RateBps = Profile.RateBps;
        SendW = Profile.SendW;
        RadiatedW = new double[SendW.Length];
        _neededW = new double[RateBps.Length];
        int cheapest = 0, topRate = _neededW.Length - 1;
        for (int step = 0; step < SendW.Length; step++)
        {
            RadiatedW[step] = Watts(Profile.PowerCentiDbm[step]);
            if (step > 0 && SendW[step] < SendW[step - 1]) _costRises = false;
            if (SendW[step] < SendW[cheapest]) cheapest = step;
        }
        for (int rate = 0; rate < _neededW.Length; rate++)
        {
            // Reported gains are whole steps, so links often meet the margin exactly. Rounding must not fail them.
            _neededW[rate] = Watts(Profile.SensitivityCentiDbm[rate] + Profile.FadeMarginCentiDb) * (1 - 1e-10);
        }
        EasySetting = (topRate << StepBits) + cheapest;
        AnyRate = (topRate + 1) << StepBits;
        LeastSendW = SendW[cheapest];
        BitS = 1.0 / RateBps[topRate];
        OverheadS = 8.0 * Profile.PacketOverheadBytes * BitS;
        GuardS = 1e-6 * Profile.GuardUs;
        WakeJ = Profile.StandbyW * (1e-6 * Profile.WakeUs + GuardS);
        _top = SendW.Length - 1;
        for (int rate = 1; rate < _neededW.Length; rate++) SlowerCanSave |= !_costRises || RateBelowCanSave(rate);
    }

    /// <summary>Keeps the settings to the steps that radiate no more than this.</summary>
    public void Limit(double maxPowerW)
    {
        if (maxPowerW == _maxPowerW) return;
        _maxPowerW = maxPowerW;
        // The limit usually names a step, and may have been converted in single precision.
        _top = RadiatedW.Length - 1;
        while (_top >= 0 && RadiatedW[_top] >= maxPowerW * (1 + 1e-6)) _top--;
        int easy = EasySetting & StepMask;
        EasyGain = easy <= _top ? _neededW[EasySetting >> StepBits] / RadiatedW[easy] : Link.Never;
    }

    /// <summary>Tells whether any setting closes a link.</summary>
    public bool Reaches(double gain) => gain >= EasyGain || Fastest(gain, AnyRate) >= 0;

    /// <summary>
    /// The fastest rate below that of a setting that closes a link, at its cheapest step; -1 if none does.
    /// </summary>
    public int Fastest(double gain, int setting)
    {
        int step = _top, rate = setting >> StepBits;
        if (step < 0 || gain == 0) return -1;
        double[] radiatedW = RadiatedW;
        double mostW = radiatedW[step] * gain;
        do rate--;
        while (rate >= 0 && mostW < _neededW[rate]);
        if (rate < 0) return -1;
        double leastW = _neededW[rate] / gain;
        for (int low = 0; low < step;)
        {
            int middle = (low + step) >> 1;
            if (radiatedW[middle] < leastW) low = middle + 1;
            else step = middle;
        }
        return (rate << StepBits) + (_costRises ? step : CheapestFrom(step));
    }

    // Squares its way up from 0.01 dB, because an ESP32's Math.Pow has 7 digits. Within 1e-11 for +-200 dBm.
    private static double Watts(int centiDbm)
    {
        double watts = 1e-3, factor = centiDbm < 0 ? 0.9977000638225533 : 1.0023052380778996;
        for (int rest = centiDbm < 0 ? -centiDbm : centiDbm; rest > 0; rest >>= 1)
        {
            if ((rest & 1) != 0) watts *= factor;
            factor *= factor;
        }
        return watts;
    }

    private int CheapestFrom(int lowest)
    {
        int best = lowest;
        for (int step = lowest + 1; step <= _top; step++)
        {
            if (SendW[step] < SendW[best]) best = step;
        }
        return best;
    }

    // The worst case for a step is the best gain that needs it, and half-full packets, whose gaps hide the most.
    private bool RateBelowCanSave(int rate)
    {
        if (_neededW[rate] < _neededW[rate - 1]) return true;
        double fastS = Profile.SlotS(Profile.PacketDataBytes, RateBps[rate]) / 2 + 1e-6 * Profile.PacketGapUs;
        double slowS = Profile.SlotS(Profile.PacketDataBytes, RateBps[rate - 1]) / 2 + 1e-6 * Profile.PacketGapUs;
        for (int step = 1; step < RadiatedW.Length; step++)
        {
            int slow = Fastest(_neededW[rate] / RadiatedW[step - 1], rate << StepBits);
            if (slow >= 0 && SendW[slow & StepMask] * slowS < SendW[step] * fastS) return true;
        }
        return false;
    }
}
