using System;
using Wpccn.Firmware;
using Wpccn.Hal;

namespace Wpccn.Medium;

/// <summary>One station's place in a cell, and its radio.</summary>
public sealed class Port : IRadio
{
    private const int Asleep = -2;
    private const int InStandby = -1;
    private const int InboxFrames = 4;

    /// <summary>How much too high this radio reads signal strength.</summary>
    public int RssiOffsetCentiDb;

    /// <summary>The frame that waits or is on air, with its start in the cell's time.</summary>
    internal readonly RadioFrame Outgoing = new();

    /// <summary>When that frame ends; <c>long.MaxValue</c> if there is none.</summary>
    internal long OutgoingEndUs = long.MaxValue;

    /// <summary>When the station is next to be stepped; <c>long.MaxValue</c> if there is none.</summary>
    internal long DueUs = long.MaxValue;

    internal readonly int OwnAddress;
    internal bool Collided;

    private readonly Cell _cell;
    private readonly RadioFrame[] _inbox = new RadioFrame[InboxFrames];
    private int _inboxHead;
    private int _inboxCount;

    // The rate at which the radio listens, or one of the two states above; and from when it can do so.
    private int _mode = Asleep;
    private long _readyUs;
    private bool _carriesBoard;

    internal Port(Cell cell, int index, int address)
    {
        _cell = cell;
        Index = index;
        OwnAddress = address;
        Clock = new VirtualClock(cell);
        Supply = new Supply(cell, hasMains: index == 0);
        for (int i = 0; i < InboxFrames; i++) _inbox[i] = new RadioFrame();
    }

    /// <summary>Its place in <see cref="Cell.Ports"/>.</summary>
    public int Index { get; }

    /// <summary>The station's clock.</summary>
    public VirtualClock Clock { get; }

    /// <summary>The station's energy.</summary>
    public Supply Supply { get; }

    /// <summary>The firmware that runs here, or null while there is none.</summary>
    public IStation? Station { get; private set; }

    /// <summary>
    /// Resets the radio and starts a station in place of any other; null leaves the port switched off.
    /// </summary>
    public void Start(IStation? station)
    {
        Sleep();
        Supply.RanEmpty = false;
        Station = station;
        DueUs = station == null ? long.MaxValue : Clock.TrueUs;
    }

    /// <summary>Hands the station a copy of a frame, whose start is on the station's clock.</summary>
    public void Receive(RadioFrame frame)
    {
        if (_inboxCount == InboxFrames) return;
        Copy(frame, _inbox[(_inboxHead + _inboxCount++) % InboxFrames]);
        Wake();
    }

    /// <inheritdoc/>
    public RadioStatus Standby()
    {
        Enter(InStandby);
        return RadioStatus.Ok;
    }

    /// <inheritdoc/>
    public RadioStatus Transmit(RadioFrame frame)
    {
        if (OutgoingEndUs != long.MaxValue) return RadioStatus.Busy;
        if (!_cell.Air.Supports(frame)) return RadioStatus.Unsupported;
        Enter(InStandby);
        if (frame.StartUs - Clock.ToLocal(_readyUs > Clock.TrueUs ? _readyUs : Clock.TrueUs) < 0)
        {
            return RadioStatus.TooLate;
        }

        Copy(frame, Outgoing);
        long startUs = Clock.ToTrue(frame.StartUs);
        Outgoing.StartUs = startUs = startUs < _cell.NowUs ? _cell.NowUs : startUs;
        Outgoing.DurationUs = _cell.Air.AirtimeUs(frame);
        long endUs = startUs + Outgoing.DurationUs;
        Collided = _cell.Power.StartUs < endUs && startUs < _cell.Power.EndUs;
        foreach (Port other in _cell.Everyone) Collided |= other.CollideWith(startUs, endUs);
        OutgoingEndUs = endUs;
        return RadioStatus.Ok;
    }

    /// <inheritdoc/>
    public RadioStatus Listen(int rateBps)
    {
        if (OutgoingEndUs != long.MaxValue) return RadioStatus.Busy;
        if (!_cell.Laws.HasRate(rateBps)) return RadioStatus.Unsupported;
        Enter(rateBps);
        return RadioStatus.Ok;
    }

    /// <inheritdoc/>
    public bool TryReceive(RadioFrame frame)
    {
        if (_inboxCount == 0) return false;
        Copy(_inbox[_inboxHead], frame);
        _inboxHead = (_inboxHead + 1) % InboxFrames;
        _inboxCount--;
        return true;
    }

    /// <inheritdoc/>
    public void Sleep()
    {
        Enter(Asleep);
        OutgoingEndUs = long.MaxValue;
        _inboxCount = 0;
    }

    /// <summary>Copies a frame, with all that its radio knows of it.</summary>
    public static void Copy(RadioFrame from, RadioFrame to)
    {
        Array.Copy(from.Bytes, 0, to.Bytes, 0, from.Length);
        to.Length = from.Length;
        to.StartUs = from.StartUs;
        to.RateBps = from.RateBps;
        to.DurationUs = from.DurationUs;
        to.IdealBits = from.IdealBits;
        to.PowerCentiDbm = from.PowerCentiDbm;
        to.RssiCentiDbm = from.RssiCentiDbm;
    }

    /// <summary>
    /// Makes this the antenna of a board, which has its own supply and whose chip times its own wake.
    /// </summary>
    internal void CarryBoard() => _carriesBoard = Supply.HasMains = true;

    /// <summary>Has the station stepped as soon as it is free, as an interrupt would.</summary>
    internal void Wake()
    {
        if (Station != null) DueUs = Clock.TrueUs;
    }

    /// <summary>Whether the radio has been listening at a frame's rate since its first bit.</summary>
    internal bool Hears(RadioFrame frame) => _mode == frame.RateBps && _readyUs <= frame.StartUs;

    /// <summary>Spoils the outgoing frame if it is on air within the given span, and says so.</summary>
    internal bool CollideWith(long startUs, long endUs)
    {
        if (OutgoingEndUs == long.MaxValue || Outgoing.StartUs >= endUs || startUs >= OutgoingEndUs) return false;
        return Collided = true;
    }

    private void Enter(int mode)
    {
        if (mode == _mode) return;
        long nowUs = Clock.TrueUs;
        if (_mode == Asleep) _readyUs = nowUs + (_carriesBoard ? 0 : _cell.Laws.WakeUs);
        else if (_readyUs < nowUs) _readyUs = nowUs;
        _mode = mode;
        _cell.Laws.Draw(Supply, isAwake: mode != Asleep, listens: mode >= 0);
    }
}
