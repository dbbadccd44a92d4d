using System;
using System.Text;
using System.Threading;
using nanoFramework.Networking;

namespace Wpccn.Esp32;

/// <summary>The ESP32's Wi-Fi, as a client of a network.</summary>
public static class Wifi
{
    private const int JoinLimitMs = 30_000;

    /// <summary>Waits for an address. From then on the runtime joins again by itself if the network drops.</summary>
    /// <param name="ssid">The network's name, in UTF-8.</param>
    /// <param name="password">Its password, in UTF-8.</param>
    /// <exception cref="InvalidOperationException">It got none; the message says why.</exception>
    public static void Join(byte[] ssid, byte[] password)
    {
        using var limit = new CancellationTokenSource(JoinLimitMs);
        if (WifiNetworkHelper.ConnectDhcp(Text(ssid), Text(password), token: limit.Token)) return;
        throw new InvalidOperationException("cannot join the Wi-Fi network " + Text(ssid) + ": " + Cause());
    }

    // The device cannot name an enum's values.
    private static string Cause() => WifiNetworkHelper.Status switch
    {
        NetworkHelperStatus.TokenExpiredWaitingIPAddress =>
            "no address in 30 s; check the name, the password, and that it is on 2.4 GHz",
        NetworkHelperStatus.FailedNoNetworkInterface => "this runtime has no Wi-Fi",
        _ => WifiNetworkHelper.HelperException is { } error
            ? error.GetType().Name + " " + error.Message
            : "status " + ((int)WifiNetworkHelper.Status).ToString(),
    };

    private static string Text(byte[] utf8) => utf8.Length == 0 ? "" : Encoding.UTF8.GetString(utf8, 0, utf8.Length);
}
