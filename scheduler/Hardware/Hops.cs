using System;

namespace Wpccn.Scheduler;

/// <summary>The rate and power that each hop's sender would choose, and what that slot takes.</summary>
/// <remarks>
/// The sources' links are numbered as in <see cref="Network.SourceGain"/>, and the relays' follow. The public tables
/// describe each hop's last <see cref="Fit"/>, and only this class writes them.
/// </remarks>
internal sealed class Hops
{
    // A gigabyte is more than any capacitor pays for, and keeps the count of bytes within an int.
    private const double MostBits = 8e9;

    /// <summary>
    /// The guard, the slot and the price of its energy; Never if no slot fits, and 0 until the hop is fitted.
    /// </summary>
    public readonly double[] CostS;

    /// <summary>The harvest after which the sender can pay, or Never if no slot fits.</summary>
    public readonly double[] NeedS;

    /// <summary>The slot, without its guard.</summary>
    public readonly double[] SlotS;

    /// <summary>The rate and the power, as a setting of <see cref="RadioTables"/>.</summary>
    public readonly int[] Setting;

    private readonly RadioTables _radio;
    private readonly double _packetBits;
    private readonly int _overheadBytes;
    private readonly int _topBps;
    private readonly double[] _spareJ;
    private readonly double[] _limitJ;
    private readonly double[] _prices;
    private readonly int _easySetting;
    private double[] _harvestW = null!;
    private double _easyGain;

    // The last slot that was timed at the easy setting. The next one usually has as many bits.
    private double _easyBits = -1;
    private double _easySlotS;
    private double _easySendJ;
    private double _easyCostS;

    public Hops(int maxSources, int maxRelays, RadioTables radio, Terms terms)
    {
        int hops = maxSources * (maxRelays + 1) + maxRelays;
        _radio = radio;
        _packetBits = 8.0 * radio.Profile.PacketDataBytes;
        _topBps = radio.RateBps[radio.RateBps.Length - 1];
        _easySetting = radio.EasySetting;
        _overheadBytes = radio.Profile.PacketOverheadBytes;
        CostS = new double[hops];
        NeedS = new double[hops];
        SlotS = new double[hops];
        Setting = new int[hops];
        _spareJ = terms.SpareJ;
        _limitJ = terms.LimitJ;
        _prices = terms.SecondsPerJ;
    }

    /// <summary>Takes on a network, with no hop fitted.</summary>
    public void Begin(Network network)
    {
        _harvestW = network.HarvestW;
        _easyGain = _radio.EasyGain;
        Array.Clear(CostS, 0, network.SourceCount * (network.RelayCount + 1) + network.RelayCount);
    }

    /// <summary>Takes the rate with the least cost among those that the sender can pay for, if there is one.</summary>
    /// <param name="hop">The hop.</param>
    /// <param name="node">Its sender.</param>
    /// <param name="gain">Its gain.</param>
    /// <param name="bits">The data, with its framing.</param>
    /// <param name="idleJ">What the node spends besides sending: waking, the guard and a relay's listening.</param>
    public bool Fit(int hop, int node, double gain, double bits, double idleJ)
    {
        // Most slots are one packet at the easy setting, which leaves nothing to choose.
        if (gain < _easyGain || (bits != _easyBits && !TryTimeEasySlot(bits)))
        {
            return Search(hop, node, gain, bits, idleJ);
        }
        double energyJ = idleJ + _easySendJ;
        if (energyJ > _limitJ[node]) return Fail(hop);
        CostS[hop] = _easyCostS + _prices[node] * energyJ;
        double lackJ = energyJ - _spareJ[node];
        NeedS[hop] = lackJ > 0 ? lackJ / _harvestW[node] : 0;
        SlotS[hop] = _easySlotS;
        Setting[hop] = _easySetting;
        return true;
    }

    // 8 (bytes + overhead) / rate, if the bits fit in one packet.
    private bool TryTimeEasySlot(double bits)
    {
        if (bits > _packetBits) return false;
        _easyBits = bits;
        _easySlotS = 8.0 * ((int)((bits + 7) / 8) + _overheadBytes) / _topBps;
        _easySendJ = _radio.LeastSendW * _easySlotS;
        _easyCostS = _radio.GuardS + _easySlotS;
        return true;
    }

    private bool Search(int hop, int node, double gain, double bits, double idleJ)
    {
        if (gain == 0 || bits > MostBits) return Fail(hop);
        RadioTables radio = _radio;
        double bestS = Link.Never;
        int setting = gain >= _easyGain ? _easySetting : radio.Fastest(gain, radio.AnyRate);
        for (; setting >= 0; setting = radio.SlowerCanSave ? radio.Fastest(gain, setting) : -1)
        {
            int bytes = (int)((bits + 7) / 8), rateBps = radio.RateBps[setting >> RadioTables.StepBits];
            double slotS =
                bits <= _packetBits ? 8.0 * (bytes + _overheadBytes) / rateBps : radio.Profile.SlotS(bytes, rateBps);
            double energyJ = idleJ + radio.SendW[setting & RadioTables.StepMask] * slotS;
            double costS = radio.GuardS + slotS + _prices[node] * energyJ;
            if (energyJ > _limitJ[node] || costS >= bestS) continue;

            // A node that harvests nothing has come this far only if it lacks nothing.
            double lackJ = energyJ - _spareJ[node];
            NeedS[hop] = lackJ > 0 ? lackJ / _harvestW[node] : 0;
            CostS[hop] = bestS = costS;
            SlotS[hop] = slotS;
            Setting[hop] = setting;
        }
        return bestS < Link.Never || Fail(hop);
    }

    private bool Fail(int hop)
    {
        CostS[hop] = NeedS[hop] = Link.Never;
        return false;
    }
}
