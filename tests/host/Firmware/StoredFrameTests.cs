using Wpccn.Tests.Files;
using Wpccn.Tests.Replay;

namespace Wpccn.Tests.Firmware;

public class StoredFrameTests
{
    [Fact]
    public void CellSendsTheReleasedFramesByteForByte()
    {
        using var folder = new TempFolder();
        string capture = folder.PathOf("today.pcap");
        CommandResult.Of("run", Repository.PathOf("tests/formats/frames.v1.scenario.json"), "--pcap", capture);
        Assert.Equal(File.ReadAllBytes(Repository.PathOf("tests/formats/frames.v1.pcap")), File.ReadAllBytes(capture));
    }

    [Fact]
    public void StoredLogAndConsoleLinesOfVersion2GiveTheLoggedSlots()
    {
        string log = Samples.PathOf("log-steady.v2.jsonl");
        string[] logged = [.. LoggedRun.Lines(log).Select(line => line["schedule"]!["slots"]!.ToJsonString())];
        foreach (string stored in (string[])[log, Samples.PathOf("console.v2.txt")])
        {
            Assert.Equal(
                logged, ReplayTests.ReplayAsJson(stored).Select(line => line["schedule"]!["slots"]!.ToJsonString()));
        }
    }
}
