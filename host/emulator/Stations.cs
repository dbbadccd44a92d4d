using Wpccn.Firmware;
using Wpccn.Hal;
using Wpccn.Medium;
using Wpccn.Scheduler;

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

    private readonly CellSetup _setup;
    private readonly Cell _cell;
    private readonly EmulationOptions _options;
    private readonly Ledger _ledger;
    private readonly IApplication _application;
    private readonly IScheduler _scheduler;
    private readonly IEntropy _entropy;
    private readonly long[] _pastEvents = new long[Enum.GetValues<BlockEvent>().Length];
    private int _boot;

    public Stations(
        CellSetup setup, Cell cell, EmulationOptions options, Ledger ledger, IApplication application,
        IScheduler scheduler, IEntropy entropy)
    {
        (_setup, _cell, _options, _ledger) = (setup, cell, options, ledger);
        (_application, _scheduler, _entropy) = (application, scheduler, entropy);
        bool nearWrap = setup.Scenario.Faults.NearWrap;
        _boot = nearWrap ? int.MaxValue - 2 : 0;
        foreach (Port port in cell.Ports)
        {
            if (nearWrap) port.Clock.OriginUs = long.MaxValue - WrapUs * (port.Index + 1);
            setup.Profile.Equip(port, setup.Nodes.ElementAtOrDefault(port.Index - 1));
            if (port.Index > 0 && !setup.Profile.StartsEmpty) StartNode(port);
        }
        StartAp();
    }

    /// <summary>The AP, if it is the firmware's own.</summary>
    public AccessPoint? Ap => _cell.Ports[0].Station as AccessPoint;

    /// <summary>Whether a node that is off has gathered enough to start.</summary>
    public static bool CanStart(Port port) =>
        port.Station is null && port.Supply.StoredJ > StartShare * port.Supply.CapacityJ;

    public long CountOf(BlockEvent what) =>
        _pastEvents[(int)what] + _cell.Ports.Sum(port => (long)(EventsOf(port.Station)?.CountOf(what) ?? 0));

    public void RestartAp()
    {
        Retire(_cell.Ports[0].Station);
        _cell.Power.Cancel();
        _ledger.ApRestarted();
        StartAp();
    }

    public void RestartNode(Port port)
    {
        if (port.Station is null) return;
        Stop(port, Ledger.NodeRestarted);
        StartNode(port);
    }

    public void Stop(Port port, string reason)
    {
        Retire(port.Station);
        if (port.Index <= _setup.SourceCount) _ledger.Close(port.Index - 1, reason);
    }

    public void StartCharged()
    {
        foreach (Port port in _cell.Ports.AsSpan(1))
        {
            if (CanStart(port)) StartNode(port);
        }
    }

    private static EventLog? EventsOf(IStation? station) =>
        (station as Node)?.Events ?? (station as AccessPoint)?.Events;

    private void StartAp()
    {
        Port port = _cell.Ports[0];
        var board = new ApBoard(_setup, ++_boot, port.Clock, RadioOf(port), _cell.Power, _application);
        port.Start(_options.AccessPoint?.Invoke(board) ?? new AccessPoint(
            _setup.Air, _setup.Ap, board.Boot, board.Clock, board.Radio, board.Power, board.Application, _scheduler));

        // Boots take turns at the signed and the unsigned wrap.
        if (_setup.Scenario.Faults.NearWrap && Ap is { } ap)
        {
            ap.Input.Block = (_boot % 2 == 0 ? int.MaxValue : 0) - WrapBlocks;
        }
    }

    private void StartNode(Port port)
    {
        NodeSettings settings = _setup.SettingsOf(port.Index - 1);
        IHarvester? harvester = _setup.Profile.SensorOf(port);
        if (settings.IsRelay)
        {
            port.Start(new Relay(_setup.Air, settings, port.Clock, RadioOf(port), _entropy, harvester));
            return;
        }
        var source = new Source(_setup.Air, settings, port.Clock, RadioOf(port), _entropy, harvester);
        _ledger.Open(port.Index - 1, source);
        port.Start(source);
    }

    private IRadio RadioOf(Port port) => _options.Radio?.Invoke(port) ?? port;

    private void Retire(IStation? station)
    {
        if (EventsOf(station) is not { } events) return;
        for (int i = 0; i < _pastEvents.Length; i++) _pastEvents[i] += events.CountOf((BlockEvent)i);
    }
}
