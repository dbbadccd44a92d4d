using System;
using Wpccn.Firmware;
using Wpccn.Hal;

namespace Wpccn.Board;

/// <summary>
/// A board's outer loop: it boots, steps the station, and after any exception cuts the power and starts anew.
/// </summary>
public sealed class Supervisor
{
    private const int FirstPauseUs = 1_000_000;
    private const int LongestPauseUs = 64_000_000;

    private readonly IBoard _board;
    private readonly ISettingsStore _store;
    private BoardSettings? _settings;
    private PowerGate? _gate;
    private StatusLog? _status;
    private IStation? _station;
    private Exception? _fault;
    private long _startUs = long.MinValue;
    private int _pauseUs = FirstPauseUs;

    /// <summary>Touches no hardware.</summary>
    public Supervisor(IBoard board, ISettingsStore store)
    {
        _board = board;
        _store = store;
    }

    /// <summary>Does the next thing, then waits until more is due. It never throws; call it for ever.</summary>
    public void RunOnce()
    {
        try
        {
            if (_station != null) Step(_station);
            else if (_board.NowUs < _startUs) _board.WaitUntil(_startUs);
            else if (_fault != null) Recover(_fault);
            else Start();
        }
        catch (Exception fault)
        {
            // The heap may not hold two stations, so nothing keeps the old one.
            _station = null;
            _status = null;
            _fault = fault;
            CutPower();
        }
    }

    private void Step(IStation station)
    {
        long deadlineUs = _status!.AfterStep(station.RunStep());
        _board.WaitUntil(deadlineUs);
    }

    private void CutPower()
    {
        try
        {
            _gate?.Abort();
        }
        catch (Exception fault)
        {
            // The peripheral still ends the pulse on time.
            _fault = fault;
        }
    }

    // Every start writes flash, so faults that keep coming are spaced further and further apart.
    private void Recover(Exception fault)
    {
        long nowUs = _board.NowUs;
        if (nowUs - LongestPauseUs > _startUs) _pauseUs = FirstPauseUs;
        _startUs = nowUs + _pauseUs;
        if (_pauseUs < LongestPauseUs) _pauseUs *= 2;
        _fault = null;
        _board.WriteLine("fault: " + fault.GetType().Name + ": " + fault.Message);
        _board.StopStation();
    }

    private void Start()
    {
        BoardSettings settings = _settings ??= StoredSettings.Load(_store, _board);
        _gate ??= new PowerGate(
            settings,
            _board,
            settings.GatePin == BoardSettings.NoPin ? null : _board.GatePin(settings.GatePin, settings.GateActiveLow),
            settings.ScopePin == BoardSettings.NoPin ? null : _board.ScopePin(settings.ScopePin));

        // A node takes a nonce from its entropy instead, and so spares its flash at every brown-out.
        int boot = settings.Role == Role.AccessPoint ? CountBoot(settings) : 0;
        _gate.StartMeter(boot);
        _status = new StatusLog(settings, _board);
        _station = settings.Radio == RadioKind.None ? null : _board.StartStation(settings, boot, _gate, _status);
        if (_station != null) return;
        _board.WriteLine("idle: the settings name no radio that this image has");
        _startUs = long.MaxValue;
    }

    private int CountBoot(BoardSettings settings)
    {
        int boot = BootCounter.Advance(_store);
        // A number used twice would let old frames be replayed, and nodes would take the new ones for replays.
        if (boot == BootCounter.NotKept) throw new InvalidOperationException("flash does not keep the boot counter");
        if (boot == BootCounter.Lost)
        {
            throw new InvalidOperationException(
                "the boot counter is damaged; give 'wpccn flash' a --boot above any number that this AP has used");
        }
        _board.WriteLine("boot " + boot.ToString());
        if (settings.Air.Key == null) _board.WriteLine("no network key: anyone in range can forge frames");
        return boot;
    }
}
