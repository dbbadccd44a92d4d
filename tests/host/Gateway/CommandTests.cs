using System.Net;
using System.Text;
using System.Text.Json;
using Wpccn.Board;
using Wpccn.Gateway;
using Wpccn.Model;

namespace Wpccn.Tests.Gateway;

public sealed class CommandTests : TimeProvider, IDisposable
{
    private readonly TempFolder _folder = new();
    private DateTimeOffset _now = DateTimeOffset.UnixEpoch;
    private Hub _hub = null!;

    public CommandTests() => Restart();

    public override DateTimeOffset GetUtcNow() => _now;

    public void Dispose()
    {
        _hub.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public void SourceGetsItsCommandsOneAtATimeUnderTokensThatOutliveARestart()
    {
        Submit(3, """{"id": "a", "payload": "0aFF"}""");
        Submit(3, """{"id": 2, "payload": "01", "lifeS": 100}""");
        Entry first = Assert.Single(Offered());
        _now += TimeSpan.FromSeconds(10);
        Restart();

        Assert.Equal([0x0A, 0xFF], first.Payload);
        Assert.Equal([3, first.Numbers[1], 50_000], Assert.Single(Offered()).Numbers);
        _hub.Commands.Settle(first.Numbers[1], CommandOutcome.Confirmed);
        Restart();
        Assert.Equal(["""{"id":"a","state":"confirmed"}"""], Answers());
        Assert.Equal([1], Assert.Single(Offered()).Payload);
    }

    [Fact]
    public void CopyOfACommandIsAnsweredAgainButNotSentAgain()
    {
        const string Message = """{"id": "a", "payload": "01"}""";
        Submit(1, Message);
        Submit(1, Message);
        _hub.Commands.Settle(Assert.Single(Offered()).Numbers[1], CommandOutcome.Confirmed);
        string answer = Assert.Single(Answers());

        Submit(1, Message);

        Assert.Empty(Offered());
        Assert.Equal([answer], Answers());
    }

    [Fact]
    public void CommandExpiresWithoutAnApAndLaterIfTheApHasIt()
    {
        Submit(1, """{"id": 1, "payload": "01"}""");
        Offered();
        Submit(2, """{"id": 2, "payload": "01"}""");

        _now += TimeSpan.FromSeconds(59);
        Assert.Empty(Answers());
        _now += TimeSpan.FromSeconds(1);
        Assert.Empty(Offered());
        Assert.StartsWith("""{"id":2,"state":"expired",""", Assert.Single(Answers()));
        _now += TimeSpan.FromSeconds(30);
        Assert.StartsWith("""{"id":1,"state":"expired",""", Assert.Single(Answers()));
    }

    [Theory]
    [InlineData("on", "expected JSON")]
    [InlineData("[]", "expected JSON")]
    [InlineData("""{"id": "\ud800", "payload": "01"}""", "expected JSON")]
    [InlineData("""{"payload": "01"}""", "id must be")]
    [InlineData("""{"id": 1, "payload": "1"}""", "1 to 32 bytes")]
    [InlineData("""{"id": 1, "payload": "0x"}""", "1 to 32 bytes")]
    [InlineData("""{"id": 1, "payload": "000102030405060708090A0B0C0D0E0F101112131415161718191A1B1C1D1E1F20"}""", "32")]
    [InlineData("""{"id": 1, "payload": "01", "lifeS": 1e999}""", "lifeS must be")]
    public void MessageThatIsNoCommandIsRefusedWithItsReason(string message, string reason)
    {
        Submit(1, message);

        Assert.Empty(Offered());
        Assert.Matches($"\"state\":\"refused\",\"reason\":\".*{reason}", Assert.Single(Answers()));
    }

    [Fact]
    public void CommandsForAFullCellStayWithinOneDatagram()
    {
        string longest = $$"""{"id": 1, "payload": "{{new string('F', 64)}}"}""";
        for (int source = 1; source <= 64; source++) Submit(source, longest);

        Assert.Equal(BackhaulDatagram.MaxEntryBytes / (3 + 12 + 32), Offered().Count);
    }

    private void Restart()
    {
        _hub?.Dispose();
        var options = new GatewayOptions { Clock = this, Listen = new(IPAddress.Loopback, 0) };
        _hub = new Hub(options with { DatabasePath = _folder.PathOf("db") }, TextWriter.Null, TextWriter.Null);
    }

    private void Submit(int source, string message) => _hub.Commands.Submit(source, Encoding.UTF8.GetBytes(message));

    private List<Entry> Offered()
    {
        var answer = new BackhaulDatagram(null);
        answer.Begin(DatagramType.Stored);
        _hub.Commands.Offer(answer);
        Assert.Equal(DatagramFault.None, answer.Open(answer.Seal()));
        return Entry.AllOf(answer)!;
    }

    private List<string> Answers()
    {
        List<SourceCommand> finished = _hub.Commands.Unpublished();
        finished.ForEach(_hub.Commands.MarkPublished);
        return [.. finished.Select(command => JsonSerializer.Serialize(command.Answer, JsonFile.Options))];
    }
}
