using System.CommandLine;
using System.Net;
using System.Net.Sockets;
using System.Text;
using Wpccn.Emulator;
using Wpccn.Gateway;
using Wpccn.Model;

namespace Wpccn.Cli;

/// <summary>The options that connect an emulated AP's two ways out.</summary>
internal sealed class OutletOptions
{
    private readonly Option<string> _console, _gateway;
    private readonly Option<double?> _speed = new("--speed")
    {
        Description = "Keep to the wall clock, this many times as fast; 1 with --gateway.",
        HelpName = "X",
    };

    public OutletOptions(Command command)
    {
        _console = GatewayCommand.Add(command, "--console", "FILE", "Write the AP's console, for wpccn gateway.");
        _gateway = GatewayCommand.Add(command, "--gateway", "ADDRESS:PORT", "Send the AP's backhaul to a gateway.");
        command.Add(_speed);
    }

    public string? PathIn(ParseResult parsed) => parsed.GetValue(_console);

    /// <summary>Opens what the options name, which may be nothing.</summary>
    public RunOutlet Open(ParseResult parsed, Terminal terminal, params string?[] otherFiles)
    {
        OutputFile.CheckDistinct(PathIn(parsed), otherFiles);
        IPEndPoint? gateway = parsed.GetValue(_gateway) is { } text
            ? HostAndPort.Parse(_gateway.Name, text, toListen: false).Resolve(_gateway.Name)
            : null;
        double? speed = parsed.InRange(_speed, 1e-3, 1e9) ?? (gateway is null ? null : 1);
        try
        {
            return new RunOutlet(PathIn(parsed), gateway, speed, terminal);
        }
        catch (SocketException error)
        {
            throw new InputException($"{_gateway.Name} {gateway}: {error.Message}", error);
        }
    }
}

/// <summary>A run's console file, its socket to a gateway, and its pace.</summary>
internal sealed class RunOutlet(string? consolePath, IPEndPoint? gateway, double? speed, Terminal terminal)
    : IDisposable
{
    private readonly GatewayLink? _link = gateway is null ? null : new GatewayLink(gateway);
    private readonly OutputFile? _console = consolePath is null ? null : new OutputFile(consolePath);
    private readonly WallClock? _wall = speed is null ? null : new WallClock(speed.Value, terminal.Interrupt);

    /// <summary>What went wrong, once the run is over.</summary>
    public IEnumerable<string> Failures =>
        _link is { IsAnswered: false } ? [$"the run ended with no answer from a gateway at {gateway}"] : [];

    public EmulationOptions Connect(EmulationOptions options) => options with
    {
        Gateway = _link,
        OnConsole = _console is null && _link is null ? options.OnConsole : (port, line) => Print(port.Index, line),
        OnTime = _wall is null ? null : nowUs =>
        {
            _wall.Reach(nowUs);
            terminal.Interrupt.ThrowIfCancellationRequested();
        },
    };

    public void Drain(Emulation emulation)
    {
        if (_console is not null || _link is not null) emulation.HandOnReadings();
    }

    public void Commit() => _console?.Commit();

    public void Dispose()
    {
        _link?.Dispose();
        _console?.Dispose();
    }

    private void Print(int port, string line)
    {
        if (line.StartsWith(OutletStation.CommandLine, StringComparison.Ordinal))
        {
            terminal.Error.WriteLine($"wpccn: S{port} got the {line}");
        }
        if (port != 0) return;
        if (line.StartsWith(Board.Outlet.Notice, StringComparison.Ordinal)) terminal.Error.WriteLine($"wpccn: {line}");
        _console?.Stream.Write(Encoding.UTF8.GetBytes(line + "\n"));
        _console?.Stream.Flush();
    }
}
