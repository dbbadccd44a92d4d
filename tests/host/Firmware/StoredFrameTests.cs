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
}
