using System.CommandLine;
using System.Net;
using Wpccn.Gateway;
using Wpccn.Model;

namespace Wpccn.Cli;

/// <summary><c>wpccn gateway</c>: from an AP to the terminal, SQLite, MQTT and a live page.</summary>
internal static class GatewayCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("gateway", "Take an AP's readings to the terminal, SQLite, MQTT and a live page.");
        Option<string> listen = Add(command, "--listen", "ADDRESS:PORT",
            "Take the AP's backhaul on this UDP port. A port alone is on the loopback address; any other needs a key.");
        Option<string> port = Add(command, "--port", "DEVICE", "Read the AP's console from this serial port.");
        Option<string> console = Add(command, "--console", "FILE", "Or from a file or a pipe; - is standard input.");
        var baud = new Option<int?>("--baud")
        {
            Description = $"The serial port's rate; {GatewayOptions.DefaultBaud} by default.",
            HelpName = "N",
        };
        command.Add(baud);
        Option<string> cell = Add(command, "--cell", "SCENARIO", "The cell's scenario, for its names and its key.");
        Option<string> keyFile = Add(command, "--key-file", "FILE", "The AP's settings, or a file with only the key.");
        var json = new Option<bool>("--json") { Description = "Print each reading as a line of JSON." };
        command.Add(json);
        Option<string> db = Add(command, "--db", "FILE", "Store each reading once in this SQLite file.");
        var broker = new BrokerOptions(command);
        Option<string> http = Add(command, "--http", "ADDRESS:PORT",
            "Serve a live page. A port alone is on the loopback address.");
        var benchmark = new Option<int?>("--benchmark")
        {
            Description = "In place of an input, time N made-up readings and then ten times as many.",
            HelpName = "N",
        };
        command.Add(benchmark);
        command.SetAction(parsed =>
        {
            if (new Option[] { listen, port, console, benchmark }.Count(one => parsed.GetResult(one) is not null) != 1)
            {
                throw new InputException("gateway takes one input: --listen, --port or --console. See --help.");
            }
            if (parsed.GetValue(baud) is not null && parsed.GetValue(port) is null)
            {
                throw new InputException("--baud goes with --port");
            }
            string? cellPath = parsed.GetValue(cell);
            int? madeUp = parsed.InRange(benchmark, 1, 10_000_000);
            if (madeUp is not null && (cellPath is not null || File.Exists(parsed.GetValue(db))))
            {
                throw new InputException("--benchmark makes its readings up, so it takes a new --db and no --cell");
            }
            Scenario? scenario = cellPath is null ? null : JsonFile.Read<Scenario>(cellPath);
            var options = new GatewayOptions
            {
                Listen = AddressIn(parsed, listen),
                SerialPort = parsed.GetValue(port),
                ConsolePath = parsed.GetValue(console),
                BenchmarkReadings = madeUp,
                Baud = parsed.InRange(baud, 300, 12_000_000) ?? GatewayOptions.DefaultBaud,
                Key = parsed.GetValue(keyFile) is { } path ? SecretFile.ReadKey(path)
                    : scenario?.Protocol.Key is { } key ? Convert.FromHexString(key)
                    : null,
                Names = madeUp is not null ? new("benchmark")
                    : cellPath is null ? new()
                    : new(Path.GetFileNameWithoutExtension(cellPath), scenario),
                Json = parsed.GetValue(json),
                DatabasePath = parsed.GetValue(db),
                Mqtt = broker.Read(parsed, terminal),
                Http = AddressIn(parsed, http),
            };
            bool isComplete = GatewayRun.Run(options, terminal.Out, terminal.Error, terminal.Interrupt);
            return isComplete ? ExitStatus.Done : ExitStatus.Failed;
        });
        return command;
    }

    /// <summary>Adds an option that takes text.</summary>
    public static Option<string> Add(Command command, string name, string helpName, string description)
    {
        var option = new Option<string>(name) { Description = description, HelpName = helpName };
        command.Add(option);
        return option;
    }

    private static IPEndPoint? AddressIn(ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is { } text
            ? HostAndPort.Parse(option.Name, text, toListen: true).Resolve(option.Name)
            : null;
}
