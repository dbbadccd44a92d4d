using System.Net;
using System.Net.Sockets;
using System.Xml.Linq;
using Wpccn.Rig;

namespace Wpccn.Tests.Rig;

public sealed class RigCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void LoopbackBoardPassesTheSuiteOverRealSockets()
    {
        var result = CommandResult.Of("rig", "--loopback", "--junit", _folder.PathOf("rig.xml"), "--timeout", "60");

        Assert.True(result.Status == 0, result.Error);
        Assert.Contains("Listening on 127.0.0.1:", result.Error);
        Assert.Contains("64 x 16", result.Out);
        XElement suite = XDocument.Load(_folder.PathOf("rig.xml")).Root!.Element("testsuite")!;
        Assert.Equal(["6", "0", "0", "0"], Counts(suite));
        Assert.Equal(
            [
                ("paper-cell", 2_500), ("full-capacity", 9_600), ("deep-fade", 2_000), ("silent-node", 5_500),
                ("real-parts", 1_200), ("steady-blocks", 3_600),
            ],
            suite.Elements("testcase").Select(test => (NameOf(test), Figure(test, "deliveredBits"))));
        Assert.All(suite.Elements("testcase"), test => Assert.True(Figure(test, "longestSolveUs") > 0));
    }

    [Fact]
    public void NoBoardIsAFailureInTheReportToo()
    {
        string address;
        using (Socket free = Bound()) address = $"{free.LocalEndPoint}";

        var result = CommandResult.Of(
            "rig", "--listen", address, "--timeout", "0.05", "--junit", _folder.PathOf("a.xml"));

        Assert.Equal(1, result.Status);
        Assert.Contains($"no board called {address} within 0.05 s; a board on Wi-Fi needs --listen", result.Error);
        Assert.Equal(["6", "0", "1", "5"], Counts(XDocument.Load(_folder.PathOf("a.xml")).Root!.Element("testsuite")!));
    }

    [Fact]
    public void WrongScheduleIsAFailureInTheReportWhateverTheScenarioIsCalled()
    {
        var network = new FakeNetwork { ToBoard = Tamper.Settings((air, _) => air.ApPowerW = 8) };
        using RigSession rig = network.OpenRig();
        using var report = new MemoryStream();

        JunitReport.Write(report, [rig.Run(new RigScenario("<a\u0001 & \"b\">", new()))], rig.Board, rig.Counts);

        report.Position = 0;
        XElement suite = XDocument.Load(report).Root!.Element("testsuite")!;
        Assert.Equal(["1", "1", "0", "0"], Counts(suite));
        Assert.Equal("<a? & \"b\">", (string?)suite.Element("testcase")!.Attribute("name"));
        Assert.Contains("infeasible", (string?)suite.Descendants("failure").Single().Attribute("message"));
    }

    [Fact]
    public void TakenPortIsNamedAndAnOlderReportSurvives()
    {
        using Socket taken = Bound();
        string report = _folder.Write("rig.xml", "older");
        var result = CommandResult.Of("rig", "--listen", $"{taken.LocalEndPoint}", "--junit", report);
        Assert.Equal(2, result.Status);
        Assert.Contains($"cannot listen on {taken.LocalEndPoint}", result.Error);
        Assert.Equal("older", File.ReadAllText(report));
    }

    [Theory]
    [InlineData("--listen", "localhost:1", "must be an IPv4 address and a port")]
    [InlineData("--listen", "127.0.0.1", "must be an IPv4 address and a port")]
    [InlineData("--timeout", "0", "--timeout must be above 0")]
    [InlineData("--timeout", "NaN", "--timeout")]
    public void BadOptionIsNamed(string option, string value, string cause)
    {
        var result = CommandResult.Of("rig", "--loopback", option, value);
        Assert.Equal(2, result.Status);
        Assert.Contains(cause, result.Error);
    }

    [Theory]
    [InlineData("""{"algorithm": "htc"}""", "'htc' does not run on a board")]
    [InlineData("""{"layout": {"sources": 65}}""", "at most 64")]
    [InlineData("""{"faults": {"outages": [{"node": "S9"}]}}""", "S9")]
    public void ScenarioThatNoBoardCanRunIsRefusedBeforeTheRigListens(string json, string cause)
    {
        string path = _folder.Write("bad.json", json);
        var result = CommandResult.Of("rig", "--loopback", path);
        Assert.Equal(2, result.Status);
        Assert.StartsWith($"wpccn: {path}: ", result.Error);
        Assert.Contains(cause, result.Error);
    }

    private static Socket Bound()
    {
        var socket = new Socket(AddressFamily.InterNetwork, SocketType.Dgram, ProtocolType.Udp);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        return socket;
    }

    private static IEnumerable<string> Counts(XElement suite) =>
        ((string[])["tests", "failures", "errors", "skipped"]).Select(name => suite.Attribute(name)!.Value);

    private static string NameOf(XElement element) => element.Attribute("name")!.Value;

    private static int Figure(XElement test, string name) =>
        (int)test.Descendants("property").Single(property => NameOf(property) == name).Attribute("value")!;
}
