using System;

namespace Wpccn.Scheduler;

/// <summary>The rate and power that each hop's sender would choose, and what that slot takes.</summary>
/// <remarks>
/// The sources' links are numbered as in <see cref="Network.SourceGain"/>, and the relays' follow. The public tables
/// describe each hop's last <see cref="Fit"/>, and only this class writes them.
/// </remarks>
internal sealed class Hops
{
    /// <summary>Smaller harvests count as none, which keeps every quotient finite.</summary>
    public const double FaintW = 1e-30;

    // A gigabyte is more than any capacitor pays for, and keeps the count of bytes within an int.
    private const double MostBits = 8e9;

    /// <summary>
    /// The guard, the slot and the price of its energy; Never if none fits, and 0 until it is fitted.
    /// </summary>
    public readonly double[] CostS;

    /// <summary>
    /// The harvest after which the sender can pay, or Never. It is negative if the sender holds more.
    /// </summary>
    public readonly double[] NeedS;

    /// <summary>The slot, without its guard.</summary>
    public readonly double[] SlotS;

    /// <summary>The rate and the power, as a setting of <see cref="RadioTables"/>.</summary>
    public readonly int[] Setting;

    private readonly RadioTables _radio;
    private readonly HardwareProfile _profile;
    private readonly bool _usesStores;
    private Network _network = null!;
    private double[] _prices = null!;
    private double _longestS;

    public Hops(int maxHops, RadioTables radio, bool usesStores)
    {
        _radio = radio;
        _profile = radio.Profile;
        _usesStores = usesStores;
        CostS = new double[maxHops];
        NeedS = new double[maxHops];
        SlotS = new double[maxHops];
        Setting = new int[maxHops];
    }

    /// <summary>Takes on a network, each node's price of a joule, and a harvest that no hop may need.</summary>
    public void Begin(Network network, double[] prices, double longestS)
    {
        _network = network;
        _prices = prices;
        _longestS = longestS;
        Array.Clear(CostS, 0, network.SourceCount * (network.RelayCount + 1) + network.RelayCount);
    }

    /// <summary>
    /// Takes the rate with the least cost among those that the sender can pay for, if it can for any.
    /// </summary>
    /// <param name="hop">The hop.</param>
    /// <param name="node">Its sender.</param>
    /// <param name="gain">Its gain.</param>
    /// <param name="bits">The data, with its framing.</param>
    /// <param name="idleJ">What the node spends besides sending: waking, the guard and a relay's listening.</param>
    public bool Fit(int hop, int node, double gain, double bits, double idleJ)
    {
        Network network = _network;
        HardwareProfile profile = _profile;
        double limitJ = network.SpendableJ[node], spareJ = 0, harvestW = network.HarvestW[node];
        if (_usesStores)
        {
            // The slot and the reserve must both fit in the capacitor.
            double reserveJ = network.ReserveJ[node];
            spareJ = network.StoredJ[node] - reserveJ;
            if (network.StoreJ[node] - reserveJ < limitJ) limitJ = network.StoreJ[node] - reserveJ;
        }
        if (harvestW < FaintW)
        {
            if (spareJ < limitJ) limitJ = spareJ;
            harvestW = FaintW;
        }
        CostS[hop] = NeedS[hop] = Link.Never;
        int setting = gain >= _radio.EasyGain ? _radio.EasySetting : _radio.Fastest(gain, profile.RateBps.Length);
        for (; setting >= 0 && bits <= MostBits; setting = _radio.Fastest(gain, setting >> RadioTables.StepBits))
        {
            double slotS = profile.SlotS((int)((bits + 7) / 8), profile.RateBps[setting >> RadioTables.StepBits]);
            double energyJ = idleJ + profile.SendW[setting & RadioTables.StepMask] * slotS;
            double costS = _radio.GuardS + slotS + _prices[node] * energyJ, needS = (energyJ - spareJ) / harvestW;
            if (energyJ <= limitJ && needS < _longestS && costS < CostS[hop])
            {
                CostS[hop] = costS;
                NeedS[hop] = needS;
                SlotS[hop] = slotS;
                Setting[hop] = setting;
                if (!_radio.SlowerCanSave || _prices[node] == 0) return true;
            }
            if (!_radio.SlowerCanSave) return false;
        }
        return CostS[hop] < Link.Never;
    }
}
