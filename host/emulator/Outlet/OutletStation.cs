using Wpccn.Board;
using Wpccn.Firmware;
using Wpccn.Hal;
using Wpccn.Medium;
using Wpccn.Scheduler;

namespace Wpccn.Emulator;

/// <summary>
/// The firmware's AP with a board's <see cref="Outlet"/>, where no image runs that would bring its own.
/// </summary>
internal sealed class OutletStation : IStation, ILog
{
    /// <summary>How a source's console line about a command starts.</summary>
    public const string CommandLine = "command ";

    private readonly Action<string> _print;
    private readonly Outlet _outlet;

    private OutletStation(ApBoard board, IScheduler scheduler, Action<string> print, IBackhaulPort? gateway)
    {
        CellSetup setup = board.Setup;

        // With room for every burst the outlet refuses nothing, and so leaves the schedules as they are.
        var settings = new BoardSettings
        {
            Air = { Key = setup.Air.Key, Version = setup.Air.Version },
            AccessPoint = { MaxSources = setup.Ap.MaxSources, MaxRelays = setup.Ap.MaxRelays },
            OutboxBytesPerSource = setup.OutboxBytes(bursts: true),
        };
        _print = print;
        _outlet = new Outlet(settings, board.Boot, board.Clock, this, gateway, board.Application);
        _outlet.AccessPoint = new AccessPoint(
            setup.Air, setup.Ap, board.Boot, board.Clock, board.Radio, board.Power, _outlet, scheduler);
    }

    public AccessPoint Ap => _outlet.AccessPoint!;

    /// <summary>Null if nothing listens to either way out.</summary>
    public static OutletStation? For(ApBoard board, IScheduler scheduler, EmulationOptions options, Port port) =>
        options is { OnConsole: null, Gateway: null }
            ? null
            : new(board, scheduler, line => options.OnConsole?.Invoke(port, line), options.Gateway);

    /// <summary>Plays the application of the sources that run no image, and prints as an image's does.</summary>
    public static void TakeCommands(Cell cell, EmulationOptions options)
    {
        byte[] command = new byte[AccessPoint.MaxCommandBytes];
        foreach (Port port in cell.Ports)
        {
            if (port.Station is not Source source || !source.TryTakeCommand(command, out int length)) continue;
            options.OnConsole?.Invoke(port, CommandLine + Convert.ToHexString(command, 0, length));
        }
    }

    public long RunStep() => _outlet.Serve(Ap.RunStep());

    void ILog.WriteLine(string line) => _print(line);
}
