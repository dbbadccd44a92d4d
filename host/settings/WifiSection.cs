using System.ComponentModel.DataAnnotations;
using System.Net;
using System.Text;
using Wpccn.Board;

namespace Wpccn.Settings;

/// <summary>How a board reaches a program on a PC.</summary>
internal abstract class WifiSection : IValidatableObject
{
    /// <summary>The name of a 2.4 GHz Wi-Fi network.</summary>
    public string? Ssid { get; set; }

    /// <summary>Its password, unless it is open.</summary>
    public string? Password { get; set; }

    /// <summary>Where the program listens on that network, as an IPv4 address, a colon and a port.</summary>
    public string? Address { get; set; }

    IEnumerable<ValidationResult> IValidatableObject.Validate(ValidationContext validationContext)
    {
        if (Encoding.UTF8.GetByteCount(Ssid ?? "") > 32) yield return new("is longer than 32 bytes", [nameof(Ssid)]);
        if (Encoding.UTF8.GetByteCount(Password ?? "") is not (0 or (>= 8 and <= 63)))
        {
            yield return new("must have 8 to 63 bytes, or none for an open network", [nameof(Password)]);
        }
        if (Address is null || RigAddress.Parse(Address) is not null) yield break;
        yield return new(RigAddress.Expected, [nameof(Address)]);
    }

    private protected static T From<T>(byte[] ssid, byte[] password, byte[] address, int port)
        where T : WifiSection, new() => new()
        {
            Ssid = TextOf(ssid),
            Password = TextOf(password),
            Address = port == 0 ? null : $"{new IPAddress(address)}:{port}",
        };

    private protected (byte[] Ssid, byte[] Password, byte[] Address, int Port) Fields()
    {
        IPEndPoint? peer = Address is null ? null : RigAddress.Parse(Address);
        return (
            Encoding.UTF8.GetBytes(Ssid ?? ""), Encoding.UTF8.GetBytes(Password ?? ""),
            peer?.Address.GetAddressBytes() ?? [], peer?.Port ?? 0);
    }

    private static string? TextOf(byte[] utf8) => utf8.Length == 0 ? null : Encoding.UTF8.GetString(utf8);
}

/// <summary>How a board reaches the rig.</summary>
internal sealed class RigSection : WifiSection
{
    internal static RigSection From(BoardSettings board) =>
        From<RigSection>(board.WifiSsid, board.WifiPassword, board.RigAddress, board.RigPort);

    internal void CopyTo(BoardSettings board) =>
        (board.WifiSsid, board.WifiPassword, board.RigAddress, board.RigPort) = Fields();
}

/// <summary>How an AP reaches its gateway.</summary>
internal sealed class GatewaySection : WifiSection
{
    internal static GatewaySection? From(BoardSettings board) => board.GatewayPort == 0
        ? null
        : From<GatewaySection>(board.GatewaySsid, board.GatewayPassword, board.GatewayAddress, board.GatewayPort);

    internal void CopyTo(BoardSettings board) =>
        (board.GatewaySsid, board.GatewayPassword, board.GatewayAddress, board.GatewayPort) = Fields();
}
