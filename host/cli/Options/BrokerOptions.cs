using System.CommandLine;
using System.Net;
using Wpccn.Gateway;
using Wpccn.Model;

namespace Wpccn.Cli;

/// <summary>The options that name an MQTT broker. None takes a password, which other users could then read.</summary>
internal sealed class BrokerOptions
{
    private const string PasswordVariable = "WPCCN_MQTT_PASSWORD";

    private readonly Option<string> _address, _user, _passwordFile, _authorities;
    private readonly Option<bool> _tls = new("--mqtt-tls") { Description = "Speak TLS, and check the broker's name." };

    public BrokerOptions(Command command)
    {
        _address = GatewayCommand.Add(command, "--mqtt", "HOST:PORT", "Publish to this broker, and take commands.");
        _user = GatewayCommand.Add(command, "--mqtt-user", "NAME", $"Log in, with the password in {PasswordVariable}.");
        _passwordFile = GatewayCommand.Add(command, "--mqtt-password-file", "FILE", "Or with this file's first line.");
        command.Add(_tls);
        _authorities = GatewayCommand.Add(command, "--mqtt-ca", "FILE", "TLS, trusting only these PEM certificates.");
    }

    public Broker? Read(ParseResult parsed, Terminal terminal)
    {
        Require(parsed, _address, _user, _tls, _authorities, _passwordFile);
        Require(parsed, _user, _passwordFile);
        if (parsed.GetValue(_address) is not { } address) return null;
        var broker = new Broker(HostAndPort.Parse(_address.Name, address, toListen: false))
        {
            User = parsed.GetValue(_user),
            Password = parsed.GetValue(_passwordFile) is { } file
                ? SecretFile.ReadPassword(file)
                : Environment.GetEnvironmentVariable(PasswordVariable),
            UsesTls = parsed.GetValue(_tls) || parsed.GetValue(_authorities) is not null,
            Authorities = parsed.GetValue(_authorities) is { } path ? SecretFile.ReadAuthorities(path) : null,
        };
        bool isLocal = broker.Address.Host == "localhost"
            || (IPAddress.TryParse(broker.Address.Host, out IPAddress? ip) && IPAddress.IsLoopback(ip));
        if (broker is { User: not null, Password: not null, UsesTls: false } && !isLocal)
        {
            terminal.Error.WriteLine($"wpccn: without {_tls.Name}, anyone on the way can read the broker's password");
        }
        return broker;
    }

    private static void Require(ParseResult parsed, Option needed, params Option[] options)
    {
        if (parsed.GetResult(needed) is null
            && Array.Find(options, option => parsed.GetResult(option) is { Implicit: false }) is { } given)
        {
            throw new InputException($"{given.Name} goes with {needed.Name}");
        }
    }
}
