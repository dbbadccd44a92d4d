using System.Net;
using System.Security.Cryptography.X509Certificates;

namespace Wpccn.Gateway;

/// <summary>What a gateway reads, which is one of the first four, and where it puts the readings.</summary>
internal sealed record GatewayOptions
{
    /// <summary>What nanoFramework's ESP32 images use.</summary>
    public const int DefaultBaud = 921_600;

    public IPEndPoint? Listen { get; init; }

    public string? SerialPort { get; init; }

    /// <summary>A file, a pipe, or <c>-</c> for standard input.</summary>
    public string? ConsolePath { get; init; }

    public int? BenchmarkReadings { get; init; }

    public int Baud { get; init; } = DefaultBaud;

    /// <summary>The cell's network key.</summary>
    public byte[]? Key { get; init; }

    public CellNames Names { get; init; } = new();

    public bool Json { get; init; }

    public string? DatabasePath { get; init; }

    public Broker? Mqtt { get; init; }

    public IPEndPoint? Http { get; init; }

    public TimeProvider Clock { get; init; } = TimeProvider.System;
}

/// <summary>An MQTT broker, and how to log in to it.</summary>
internal sealed class Broker(HostAndPort address)
{
    public HostAndPort Address => address;

    public string? User { get; init; }

    public string? Password { get; init; }

    public bool UsesTls { get; init; }

    /// <summary>The authorities to trust, in place of the system's.</summary>
    public X509Certificate2Collection? Authorities { get; init; }
}
