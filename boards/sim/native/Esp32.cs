using System;
using System.Threading;
using Wpccn.Chip;
using Wpccn.Firmware;
using Wpccn.Hal;
using Wpccn.Medium;

namespace Wpccn.StandIns;

/// <summary>
/// An emulated board that runs an image on a port of the medium, from its reset until its power goes.
/// </summary>
/// <remarks>
/// The image runs ahead of the cell for as long as nothing outside can change what it does. What it does to the medium
/// is queued, and happens when the cell gets there. It waits for the cell when its chip might have heard something.
/// </remarks>
internal sealed class Esp32 : IStation
{
    // Bounds a wait for nothing.
    private const long FarthestUs = 60_000_000;

    [ThreadStatic]
    private static Esp32? _current;

    private readonly Cell _cell;
    private readonly Port _port;
    private readonly IBoardObserver _observer;
    private readonly Antenna _antenna;
    private readonly ChipModel _chip;
    private readonly Deeds _deeds = new();
    private readonly long _resetUs;
    private RadioFrame _arriving = new();

    // On the board's clock: the cell's time, the time before which no frame can arrive, and when the image goes on.
    private long _cellUs;
    private long _quietUntilUs;
    private long _resumeUs;
    private bool _resumesOnFrame;

    // The latest pulse of this board's power transmitter, until its chip has been deafened by all of it.
    private long _pulseStartUs = long.MaxValue;
    private long _pulseEndUs;

    /// <summary>Builds a board whose power comes on after <paramref name="delayUs"/>. Give it to the port.</summary>
    public Esp32(
        Cell cell, Port port, Wiring wiring, Flash flash, ThreadStart main, IBoardObserver observer, int delayUs)
    {
        _cell = cell;
        _port = port;
        _observer = observer;
        _resetUs = port.Clock.NowUs + delayUs;
        Wiring = wiring;
        Flash = flash;
        Processor = new Processor(wiring.TurnNs);
        Baton = new Baton(() =>
        {
            _current = this;
            Hooks.MilliTurns = 0;
            main();
        });
        _antenna = new Antenna(this);
        _chip = new ChipModel(_antenna, Processor);
        port.CarryBoard();
    }

    /// <summary>The board whose image is running.</summary>
    public static Esp32 Current => _current!;

    /// <summary>The same, or null before any has started, as when static constructors run.</summary>
    public static Esp32? Running => _current;

    public Wiring Wiring { get; }

    public Flash Flash { get; }

    public Processor Processor { get; }

    public Baton Baton { get; }

    public Peripherals Peripherals { get; } = new();

    /// <summary>What its Wi-Fi reaches, if anything.</summary>
    public INetwork? Network { get; set; }

    /// <summary>Seeds its hardware generator and its chip's noise.</summary>
    public int Noise
    {
        set => Peripherals.Random = _chip.Noise = value;
    }

    /// <summary>Whether to run every poll, in step with the cell. That is slow, and must change nothing.</summary>
    public bool TakesNoShortCuts { get; set; }

    /// <summary>The SX1262, which the power transmitter beside it deafens.</summary>
    public ChipModel Chip
    {
        get
        {
            long nowUs = Processor.NowUs;
            _chip.IsDeaf |= nowUs > _pulseStartUs;
            if (nowUs > _pulseEndUs) _pulseStartUs = long.MaxValue;
            return _chip;
        }
    }

    public long RunStep()
    {
        _cellUs = _port.Clock.NowUs - _resetUs;
        bool heard = TakeFrames();
        Perform();
        if (_cellUs >= _resumeUs || (heard && _resumesOnFrame))
        {
            long quietUs = _cell.NextEventUs(_port) - _cell.NowUs;
            if (quietUs > FarthestUs) quietUs = FarthestUs;
            Resume(TakesNoShortCuts ? _cellUs : _port.Clock.ToLocal(_cell.NowUs + quietUs) - _resetUs);
            Perform();
        }
        return _resetUs + (_deeds.FirstUs < _resumeUs ? _deeds.FirstUs : _resumeUs);
    }

    /// <summary>
    /// Brings an idle image up to the cell's time, before anything of its own is changed from outside.
    /// </summary>
    public void Settle()
    {
        if (!_resumesOnFrame) return;

        // A frame that ends at this very moment may be yet to arrive.
        _cellUs = _port.Clock.NowUs - _resetUs - 1;
        Resume(_cellUs);
        _port.Wake();
    }

    /// <summary>Queues something that the image does now.</summary>
    public void Do(Deed deed)
    {
        deed.AtUs = Processor.NowUs;
        _deeds.Add(deed);
        Processor.Act();
        if (deed.Kind == DeedKind.Pulse)
        {
            _pulseStartUs = deed.StartUs;
            _pulseEndUs = deed.StartUs + deed.Amount;
        }
        else if (deed.Kind == DeedKind.CutPulse && _pulseEndUs > deed.AtUs) _pulseEndUs = deed.AtUs;

        // Others may answer a frame or a pulse.
        if (deed.Kind is DeedKind.Transmit or DeedKind.Pulse && deed.AtUs < _quietUntilUs) _quietUntilUs = deed.AtUs;
    }

    /// <summary>Gives the board's time, once every frame that arrives by then has done so.</summary>
    public long Look()
    {
        long nowUs = Processor.NowUs;
        if (nowUs > _cellUs && nowUs >= _quietUntilUs) WaitFor(nowUs, orFrame: false);
        return nowUs;
    }

    /// <summary>Lets the cell reach the board's time.</summary>
    public IBoardObserver CatchUp()
    {
        Processor.Act();
        WaitFor(Processor.NowUs, orFrame: false);
        return _observer;
    }

    /// <summary>
    /// A station does nothing until its deadline or a frame. So the cell may get there first, and the passes of the
    /// loop between need not be run if they are all alike.
    /// </summary>
    public void Idle(long deadlineUs)
    {
        bool isQuiet = Processor.EndPass(deadlineUs);
        long nowUs = Processor.NowUs, untilUs = nowUs + FarthestUs;
        if (TakesNoShortCuts) WaitFor(nowUs, orFrame: false);
        if (TakesNoShortCuts || !isQuiet) return;
        if (deadlineUs < untilUs) untilUs = deadlineUs;
        bool isKnown = _antenna.Arrivals.First != null || nowUs < _cellUs || untilUs <= nowUs;
        if (!isKnown) WaitFor(untilUs, orFrame: true);
        if (untilUs > _cellUs) untilUs = _cellUs;
        if (untilUs > _antenna.Arrivals.FirstUs) untilUs = _antenna.Arrivals.FirstUs;
        Processor.SkipPasses(untilUs);
    }

    private void Resume(long quietUntilUs)
    {
        _quietUntilUs = quietUntilUs;
        _current = this;
        if (!Baton.Resume()) throw new InvalidOperationException("An image's Main has returned.");
    }

    private void WaitFor(long untilUs, bool orFrame)
    {
        _resumeUs = untilUs;
        _resumesOnFrame = orFrame;
        Baton.Yield();
    }

    private bool TakeFrames()
    {
        bool heard = false;
        for (; _port.TryReceive(_arriving); heard = true)
        {
            _arriving.StartUs -= _resetUs;
            _antenna.Arrivals.Add(new Deed { Kind = DeedKind.Arrive, AtUs = _cellUs, Frame = _arriving });
            _arriving = new RadioFrame();
        }
        return heard;
    }

    private void Perform()
    {
        while (_deeds.TakeDue(_cellUs) is { } deed)
        {
            switch (deed.Kind)
            {
                case DeedKind.Standby: _port.Standby(); break;
                case DeedKind.Listen: _port.Listen(deed.Amount); break;
                case DeedKind.Sleep: _port.Sleep(); break;
                case DeedKind.Pulse: _cell.Power.Pulse(_resetUs + deed.StartUs, deed.Amount); break;
                case DeedKind.CutPulse: _cell.Power.Cancel(); break;
                case DeedKind.Print: _observer.Printed(deed.Line!); break;
                default:
                    deed.Frame!.StartUs += _resetUs;
                    _port.Transmit(deed.Frame);
                    break;
            }
        }
    }
}
