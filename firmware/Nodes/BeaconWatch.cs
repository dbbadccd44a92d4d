using Wpccn.Hal;

namespace Wpccn.Firmware;

/// <summary>Follows a beacon part by part for a node: when each is due, and what it says of the node.</summary>
internal sealed class BeaconWatch
{
    // A node that hears nothing of so many parts in a row stops listening.
    private const int MostMissed = 3;

    /// <summary>Time zero, once a part has been heard.</summary>
    public long ZeroUs;

    public bool HasHeard;

    /// <summary>Whether no part has been missed so far.</summary>
    public bool IsWhole;

    private readonly BeaconFrame _beacon;
    private readonly BlockTiming _timing;
    private readonly BlockPlan _plan;
    private readonly int _address;
    private readonly int _fullPartUs;
    private long _firstUs;
    private int _guardUs;

    // The part that is awaited; how many there are at most; and the first that has not been heard.
    private int _part;
    private int _parts;
    private int _unheard;

    public BeaconWatch(AirSettings air, BlockTiming timing, BlockPlan plan, int address)
    {
        _beacon = new BeaconFrame(air, capacity: 0);
        _timing = timing;
        _plan = plan;
        _address = address;
        _fullPartUs = timing.ControlUs(Framer.MaxLength);
    }

    /// <summary>The earliest that the awaited part can start.</summary>
    public long OpensUs => _firstUs + (long)_part * _timing.BeaconStepUs - _guardUs;

    /// <summary>The latest that it can end.</summary>
    public long ClosesUs => OpensUs + 2L * _guardUs + _fullPartUs;

    /// <summary>Awaits the beacon that a sounding frame announces.</summary>
    public void Expect(long soundingUs, SoundingFrame sounding)
    {
        int parts = _beacon.MostPartsFor(sounding.SourceSlots + sounding.RelaySlots);
        Expect(soundingUs + sounding.BeaconInUs, sounding.BeaconInUs, parts, isSteady: false);
    }

    /// <summary>Awaits the steady beacon that this frame is a part of.</summary>
    public void ExpectSteady(RadioFrame part) => Expect(
        part.StartUs - (long)_beacon.PartOf(part) * _timing.BeaconStepUs, 0, _beacon.PartsOf(part), isSteady: true);

    /// <summary>
    /// A part that is not at its time would move time zero, and with it this node's slot into another's.
    /// </summary>
    public bool IsOnTime(RadioFrame frame)
    {
        int part = _beacon.PartOf(frame);
        long offUs = frame.StartUs - _firstUs - (long)part * _timing.BeaconStepUs;
        return part >= _unheard && offUs <= _guardUs && offUs >= -_guardUs;
    }

    /// <returns>False if the part is malformed.</returns>
    public bool Take(RadioFrame frame)
    {
        if (!_beacon.Read(frame, _plan, _address)) return false;
        ZeroUs = frame.StartUs + _beacon.ZeroInUs;
        HasHeard = true;
        IsWhole &= _beacon.Part == _unheard;
        _parts = _beacon.Parts;
        _unheard = _beacon.Part + 1;
        return true;
    }

    /// <summary>Goes on to the next part, after one has come or its time is over.</summary>
    /// <returns>False if there is none to wait for.</returns>
    public bool TryAdvance()
    {
        _part = _unheard > _part ? _unheard : _part + 1;
        if (_part < _parts && _part - _unheard < MostMissed) return true;
        IsWhole &= _unheard == _parts;
        return false;
    }

    private void Expect(long firstUs, int waitUs, int parts, bool isSteady)
    {
        _plan.Clear();
        _plan.IsSteady = isSteady;
        _firstUs = firstUs;
        _guardUs = _timing.GuardFor(waitUs + (double)parts * _timing.BeaconStepUs, 0);
        _parts = parts;
        _part = _unheard = 0;
        HasHeard = false;
        IsWhole = true;
    }
}
