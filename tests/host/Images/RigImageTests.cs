using System.Net;
using Wpccn.Board;
using Wpccn.Emulator;
using Wpccn.Medium;
using Wpccn.Model;
using Wpccn.Rig;
using Wpccn.StandIns;
using SocketException = Wpccn.StandIns.Packages.SocketException;

namespace Wpccn.Tests.Imaging;

/// <summary>The rig's image from Main down, with the real rig beyond its Wi-Fi.</summary>
public sealed class RigImageTests : IWire, INetwork, IDisposable
{
    private static readonly IPEndPoint BoardAddress = new(IPAddress.Loopback, 50_000);

    private readonly Queue<byte[]> _toBoard = [], _toRig = [];
    private readonly LoneBoard _board;
    private string _password = "secret-word";
    private int _failingLooks;

    public RigImageTests()
    {
        var settings = new BoardSettings
        {
            Radio = RadioKind.Rig,
            WifiSsid = [.. "lab"u8],
            WifiPassword = [.. "secret-word"u8],
            RigAddress = [127, 0, 0, 1],
            RigPort = 47_474,
            GatePin = 25,
            Air = { LeadUs = 50_000 },
            AccessPoint = { SolveWindowUs = 500_000, WorkUnitNs = 19_000 },
        };
        _board = new LoneBoard(settings, Images.MainOf(Images.NameFor(settings)), this);
    }

    IPEndPoint IWire.LocalAddress => new(IPAddress.Loopback, 47_474);

    TimeSpan IWire.Now => TimeSpan.FromMicroseconds(_board.Cell.NowUs);

    [Fact]
    public void ItJoinsCallsTheRigAndDeliversEverything()
    {
        ScenarioResult result = RunRig();

        Assert.Null(result.Message);
        Assert.Equal(5 * 50 * 5, result.DeliveredBits);
        Assert.DoesNotContain(_board.Console, line => line.StartsWith("fault", StringComparison.Ordinal));
    }

    [Fact]
    public void ItSaysWhyAJoinFailedWithoutThePasswordAndTriesAgain()
    {
        _password = "another";
        _board.RunFor(seconds: 35);
        Assert.Contains(_board.Console, line => line.Contains("lab") && line.Contains("address"));
        Assert.DoesNotContain(_board.Console, line => line.Contains("secret-word"));

        _password = "secret-word";
        Assert.Null(RunRig().Message);
    }

    [Fact]
    public void ItGoesOnWhenPollThrows()
    {
        _board.RunFor(seconds: 6);
        _failingLooks = 5;
        _board.RunFor(seconds: 6);

        Assert.Equal(0, _failingLooks);
        Assert.Null(RunRig().Message);
        Assert.Single(_board.Console, line => line.StartsWith("boot", StringComparison.Ordinal));
    }

    public void Dispose() => _board.Dispose();

    bool INetwork.Admits(string ssid, string password) => ssid == "lab" && password == _password;

    void INetwork.Send(byte[] address, int port, byte[] datagram)
    {
        if (((IWire)this).LocalAddress.Equals(new IPEndPoint(new IPAddress(address), port))) _toRig.Enqueue(datagram);
    }

    byte[]? INetwork.Receive()
    {
        if (_failingLooks == 0) return _toBoard.TryDequeue(out byte[]? datagram) ? datagram : null;
        _failingLooks--;
        throw new SocketException("the connection was reset");
    }

    void IWire.Send(ReadOnlySpan<byte> datagram, IPEndPoint to) => _toBoard.Enqueue(datagram.ToArray());

    (int Length, IPEndPoint From)? IWire.Receive(byte[] buffer, TimeSpan timeout)
    {
        Cell cell = _board.Cell;
        for (long endUs = cell.NowUs + (long)timeout.TotalMicroseconds; _toRig.Count == 0 && cell.NowUs <= endUs;)
        {
            cell.Advance();
        }
        return _toRig.TryDequeue(out byte[]? next) ? (new MemoryStream(next).Read(buffer), BoardAddress) : null;
    }

    private ScenarioResult RunRig()
    {
        using var rig = new RigSession(this, TimeSpan.FromSeconds(60), CancellationToken.None);
        return rig.Run(new RigScenario("paper", new Scenario { Blocks = 5 }));
    }
}
