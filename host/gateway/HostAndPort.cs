using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Wpccn.Model;

namespace Wpccn.Gateway;

/// <summary>An address as users type it.</summary>
internal sealed record HostAndPort(string Host, int Port)
{
    /// <summary>Reads HOST:PORT or [IPv6]:PORT. A port alone is on the loopback address.</summary>
    /// <param name="option">The option that gave it, for errors.</param>
    /// <param name="text">What was typed.</param>
    /// <param name="toListen">Whether port 0, for any that is free, makes sense.</param>
    public static HostAndPort Parse(string option, string text, bool toListen)
    {
        // The text is not repeated, since it may hold a password.
        if (text.Contains('@') || text.Contains('/'))
        {
            throw new InputException($"{option} takes HOST:PORT, not a URL or a login. See --help.");
        }
        int colon = text.LastIndexOf(':');
        string host = colon > 0 ? text[..colon] : IPAddress.Loopback.ToString();
        bool isBracketed = host is ['[', .., ']'];
        if (isBracketed) host = host[1..^1];
        return ushort.TryParse(text[(colon + 1)..], NumberStyles.None, null, out ushort port) && (port > 0 || toListen)
            && Uri.CheckHostName(host) != UriHostNameType.Unknown && isBracketed == host.Contains(':')
            ? new HostAndPort(host, port)
            : throw new InputException(
                $"{option} cannot be '{InputException.Excerpt(text)}'; it takes an address and a port from 1 to 65535, "
                + "such as 127.0.0.1:4730");
    }

    /// <summary>Looks the host up. IPv4 comes first, since the AP has no other.</summary>
    public IPEndPoint Resolve(string option)
    {
        try
        {
            return new IPEndPoint(
                IPAddress.TryParse(Host, out IPAddress? given)
                    ? given
                    : Dns.GetHostAddresses(Host).OrderBy(address => address.AddressFamily).First(),
                Port);
        }
        catch (SocketException error)
        {
            throw new InputException($"{option}: cannot find {Host}: {error.Message}", error);
        }
    }

    public override string ToString() => Host.Contains(':') ? $"[{Host}]:{Port}" : $"{Host}:{Port}";
}
