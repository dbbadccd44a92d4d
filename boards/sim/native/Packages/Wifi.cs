using System;

namespace Wpccn.StandIns.Packages;

// System.Device.Wifi's helper, after its WifiNetworkHelper.cs: it waits for an address until the token ends, and tells
// of a failure by its status alone.

public enum WifiReconnectionKind
{
    Automatic,
    Manual,
}

public enum NetworkHelperStatus
{
    None,
    Started,
    NetworkIsReady,
    FailedNoNetworkInterface,
    TokenExpiredWaitingIPAddress,
    TokenExpiredWaitingDateTime,
    ErrorConnetingToWiFiWhileScanning,
    ExceptionOccurred,
    Reconnecting,
}

public static class WifiNetworkHelper
{
    // A guess at association and DHCP.
    private const int JoinUs = 3_000_000;

    public static NetworkHelperStatus Status => Esp32.Current.Peripherals.Wifi;

    public static Exception? HelperException =>
        Status == NetworkHelperStatus.ExceptionOccurred ? new ArgumentOutOfRangeException("wifiAdapterId") : null;

    public static bool ConnectDhcp(
        string ssid, string password, WifiReconnectionKind reconnectionKind, bool requiresDateTime, int wifiAdapterId,
        CancellationToken token)
    {
        Esp32 board = Esp32.Current;
        board.CatchUp();
        bool wasReady = Status == NetworkHelperStatus.NetworkIsReady;
        board.Peripherals.Wifi = NetworkHelperStatus.ExceptionOccurred;
        if (wifiAdapterId != 0) return false;
        long leftUs = token.EndUs == 0 ? 1_000L * int.MaxValue : token.EndUs - board.Processor.NowUs;
        bool joins = board.Network != null && board.Network.Admits(ssid, password) && (wasReady || leftUs >= JoinUs);
        board.Processor.Sleep(!joins ? leftUs : wasReady ? 0 : JoinUs);
        board.Peripherals.Wifi =
            joins ? NetworkHelperStatus.NetworkIsReady : NetworkHelperStatus.TokenExpiredWaitingIPAddress;
        return joins;
    }
}
