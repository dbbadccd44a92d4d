using System.Text.Json.Nodes;
using Wpccn.Tests.Files;

namespace Wpccn.Tests.Cli;

public sealed class TraceRunTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void LinkIsDeadFromARowWithNoFrameReceived() =>
        Assert.Equal(10 * 50, Delivered(Play(Samples.Fault("pdr-zero.k7"), "--source-ids 1 --blocks 100")));

    [Fact]
    public void ApsFramesTakeTheMeasuredDirection()
    {
        JsonNode[] log = Play(Samples.Fault("one-way-hardware.k7"), "--profile hardware --relay-ids 1 --source-ids 2");
        Assert.Equal(10 * 50, Delivered(log));
        Assert.Equal(1, (int)log[^1]["schedule"]!["relayOf"]![0]!);
    }

    [Fact]
    public void TraceOfOneDirectionNamesTheCure()
    {
        string path = Samples.Fault("reported-one-way.k7");
        var result = CommandResult.Of("run", "--trace", path, "--ap", "0", "--source-ids", "1,2");
        Assert.Equal(2, result.Status);
        Assert.Contains("one direction only of the links of node 1, 2; --reciprocal", result.Error);
        JsonNode[] log = Play(path, "--source-ids 1,2 --reciprocal");
        Assert.Equal((-63, 2 * 10 * 50), ((double)log[0]["network"]!["sources"]![1]!["downlinkDb"]!, Delivered(log)));
    }

    [Fact]
    public void NodeThatWasNeverMeasuredIsNamed()
    {
        string path = _folder.Write("t.csv", "time,src,dst,rssi\n0,0,1,-50\n0,1,0,-50\n0,0,2,\n");
        Assert.Contains(
            "has no RSSI between node 2 and the others",
            CommandResult.Of("run", "--trace", path, "--ap", "0", "--source-ids", "1,2").Error);
    }

    [Theory]
    [InlineData("header-txpower.k7", "", -58, -58)]
    [InlineData("header-txpower.k7", " --transmit-dbm 0", -75, -75)]
    [InlineData("channel-range.k7", "", -60, -61)]
    [InlineData("channel-range.k7", " --channel 26", -60, -61)]
    [InlineData("plain.csv", "", -53, -55)]
    [InlineData("plain.csv", " --reciprocal", -53, -55)]
    public void OrdinaryFilePlays(string name, string options, double downlinkDb, double directDb)
    {
        JsonNode source = Play(Samples.Fault(name), $"--source-ids 1{options}")[^1]["network"]!["sources"]![0]!;
        Assert.Equal((downlinkDb, directDb), ((double)source["downlinkDb"]!, (double)source["directDb"]!));
    }

    [Fact]
    public void FramesAreLostAtEachLinksOwnRate()
    {
        string path = _folder.Write(
            "t.csv", "time,src,dst,rssi,pdr\n0,0,1,-50,1\n0,1,0,-50,1\n0,0,2,-50,1\n0,2,0,-50,60%\n");
        Assert.Equal((1, 1), HeardShares("--source-ids 1,2 --blocks 50"));
        var (first, second) = HeardShares("--source-ids 1,2 --blocks 400 --use-pdr");
        Assert.Equal(1, first);
        Assert.InRange(second, 0.53, 0.67);

        (double, double) HeardShares(string options)
        {
            JsonNode[] log = Play(path, options);
            return (Heard(0), Heard(1));

            double Heard(int source) =>
                log.Average(block => block["input"]!["network"]!["sources"]![source]!["directDb"] is null ? 0 : 1);
        }
    }

    [Theory]
    [InlineData("rssi\n0,0,1,-50\n", "has no pdr for these nodes")]
    [InlineData("rssi,pdr\n0,0,1,-50,60\n", "line 2: pdr: \"60\" is not a share from 0 to 1")]
    public void BadRatesMatterOnlyWhenUsed(string rest, string message)
    {
        string[] line =
            ["run", "--trace", _folder.Write("t", $"time,src,dst,{rest}"), "--ap=0", "--source-ids=1", "--reciprocal"];
        Assert.Equal(0, CommandResult.Of(line).Status);
        Assert.Contains(message, CommandResult.Of([.. line, "--use-pdr"]).Error);
    }

    private static long Delivered(JsonNode[] log) => log.Sum(block => (long)block["deliveredBits"]!);

    private JsonNode[] Play(string trace, string options)
    {
        string log = _folder.PathOf("log.jsonl");
        var result = CommandResult.Of(["run", "--trace", trace, "--ap", "0", "--log", log, .. options.Split(' ')]);
        Assert.True(result.Status != 2, result.Error);
        return LoggedRun.Lines(log);
    }
}
