using Wpccn.Firmware;
using Wpccn.Hal;
using Wpccn.Medium;
using Wpccn.Model;

namespace Wpccn.Emulator;

/// <summary>
/// Starts, stops and restarts the firmware on each port, and keeps the counts of those that are gone.
/// </summary>
internal sealed class Stations
{
    // A harvester lets its node start once the capacitor is this full.
    private const double StartShare = 0.5;

    // With faults near a wrap, counters start this many blocks, and clocks this long, short of it.
    private const int WrapBlocks = 20;
    private const long WrapUs = 30_000_000;

    // Nodes on boards are switched on first, and given this many turns to boot.
    private const int BootTurns = 100_000;

    private readonly CellSetup _setup;
    private readonly Cell _cell;
    private readonly EmulationOptions _options;
    private readonly Ledger _ledger;
    private readonly IApplication _application;
    private readonly TimedScheduler _scheduler;
    private readonly IEntropy _entropy;
    private readonly long[] _pastEvents = new long[Enum.GetValues<BlockEvent>().Length];
    private readonly BoardStation?[] _boards;
    private int _boot;

    public Stations(
        CellSetup setup, Cell cell, EmulationOptions options, Ledger ledger, IApplication application,
        TimedScheduler scheduler, IEntropy entropy)
    {
        (_setup, _cell, _options, _ledger) = (setup, cell, options, ledger);
        (_application, _scheduler, _entropy) = (application, scheduler, entropy);
        _boards = [.. cell.Ports.Select(BoardAt)];
        bool nearWrap = setup.Scenario.Faults.NearWrap;
        _boot = nearWrap ? int.MaxValue - 2 : 0;
        foreach (Port port in cell.Ports)
        {
            if (nearWrap) port.Clock.OriginUs = long.MaxValue - WrapUs * (port.Index + 1);
            setup.Profile.Equip(port, setup.Nodes.ElementAtOrDefault(port.Index - 1));
            if (port.Index > 0 && !setup.Profile.StartsEmpty) StartNode(port);
        }
        StartAp(setup.IsBoard(port: 1) ? (int)(BootTurns * setup.Scenario.Boards!.TurnUs) : 0);
    }

    /// <summary>The AP, if it is the firmware's own.</summary>
    public AccessPoint? Ap =>
        _boards[0]?.Station is { } image ? Mirror.Of<AccessPoint>(image) : ApOn(_cell.Ports[0]);

    public IEnumerable<string> Warnings => _boards.SelectMany(
        (board, port) => board?.Warnings.Select(line => $"{_setup.NameOf(port)}: {line}") ?? []);

    public void SwitchOff()
    {
        foreach (Port port in _cell.Ports.Where(port => _boards[port.Index] is not null))
        {
            Retire(port);
            _boards[port.Index]!.Stop();
            port.Start(null);
        }
    }

    /// <summary>Whether a node that is off has gathered enough to start.</summary>
    public static bool CanStart(Port port) =>
        port.Station is null && port.Supply.StoredJ > StartShare * port.Supply.CapacityJ;

    public long CountOf(BlockEvent what) =>
        _pastEvents[(int)what] + _cell.Ports.Sum(port => (long)(EventsOf(port)?.CountOf(what) ?? 0));

    public void RestartAp()
    {
        Retire(_cell.Ports[0]);
        _cell.Power.Cancel();
        _ledger.ApRestarted();
        StartAp(delayUs: 0);
    }

    public void RestartNode(Port port)
    {
        if (port.Station is null) return;
        Stop(port, Ledger.NodeRestarted);
        StartNode(port);
    }

    public void Stop(Port port, string reason)
    {
        Retire(port);
        if (port.Index <= _setup.SourceCount) _ledger.Close(port.Index - 1, reason);
    }

    public void StartCharged()
    {
        foreach (Port port in _cell.Ports.AsSpan(1))
        {
            if (CanStart(port)) StartNode(port);
        }
    }

    private EventLog? EventsOf(Port port) => _boards[port.Index]?.Station is { } image
        ? Mirror.Of<EventLog>(image.GetType().GetProperty(nameof(Node.Events))!.GetValue(image)!)
        : (port.Station as Node)?.Events ?? ApOn(port)?.Events;

    private static AccessPoint? ApOn(Port port) => (port.Station as OutletStation)?.Ap ?? port.Station as AccessPoint;

    private BoardStation? BoardAt(Port port)
    {
        if (!_setup.IsBoard(port.Index)) return null;
        if (_options.Scheduler is not null || _options.AccessPoint is not null || _options.Radio is not null)
        {
            throw new InputException("boards: an image runs its own AP, solver and driver, and takes no other");
        }
        return new BoardStation(_setup, _cell, port, _options)
        {
            Application = _application,
            OnSolved = _scheduler.NoteSolve,
            OnStarted = Adopt,
        };
    }

    /// <summary>An image has built its station: after a reset, or in place of one that has failed.</summary>
    private void Adopt(Port port, object station)
    {
        if (port.Index == 0)
        {
            Retire(port);
            _ledger.ApRestarted();
            return;
        }
        Stop(port, Ledger.NodeRestarted);
        if (port.Index <= _setup.SourceCount && station.GetType().Name == nameof(Source))
        {
            _ledger.Open(port.Index - 1, new SourceHandle(station, _boards[port.Index]!.Settle));
        }
    }

    private void StartAp(int delayUs)
    {
        if (_boards[0] is { } image)
        {
            image.Start(_entropy.NextInt32(), delayUs);
            return;
        }
        Port port = _cell.Ports[0];
        var board = new ApBoard(_setup, ++_boot, port.Clock, RadioOf(port), _cell.Power, _application);
        IStation? other = _options.AccessPoint?.Invoke(board) ?? OutletStation.For(board, _scheduler, _options, port);
        port.Start(other ?? new AccessPoint(
            _setup.Air, _setup.Ap, board.Boot, board.Clock, board.Radio, board.Power, board.Application, _scheduler));

        // Boots take turns at the signed and the unsigned wrap.
        if (_setup.Scenario.Faults.NearWrap && Ap is { } ap)
        {
            ap.Input.Block = (_boot % 2 == 0 ? int.MaxValue : 0) - WrapBlocks;
        }
    }

    private void StartNode(Port port)
    {
        if (_boards[port.Index] is { } image)
        {
            image.Start(_entropy.NextInt32(), delayUs: 0);
            return;
        }
        AirSettings air = _setup.AirOf(port.Index - 1);
        NodeSettings settings = _setup.SettingsOf(port.Index - 1);
        IHarvester? harvester = _setup.Profile.SensorOf(port);
        port.Supply.LimitJ = _setup.StoreOf(port.Index - 1);
        IEnergyStore? store = port.Supply.LimitJ > 0 ? port.Supply : null;
        if (settings.IsRelay)
        {
            port.Start(new Relay(air, settings, port.Clock, RadioOf(port), _entropy, harvester, store));
            return;
        }
        var source = new Source(air, settings, port.Clock, RadioOf(port), _entropy, harvester, store);
        _ledger.Open(port.Index - 1, new SourceHandle(source));
        port.Start(source);
    }

    private IRadio RadioOf(Port port) => _options.Radio?.Invoke(port) ?? port;

    private void Retire(Port port)
    {
        if (EventsOf(port) is not { } events) return;
        for (int i = 0; i < _pastEvents.Length; i++) _pastEvents[i] += events.CountOf((BlockEvent)i);
    }
}
