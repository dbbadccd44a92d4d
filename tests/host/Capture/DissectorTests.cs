using System.Text.Json.Nodes;
using System.Xml.Linq;
using Wpccn.Emulator;
using Wpccn.Hal;
using Wpccn.Medium;
using Wpccn.Model;
using Wpccn.Tests.Boards;
using Wpccn.Tests.Emulator;
using Wpccn.Tests.Files;

namespace Wpccn.Tests.Capture;

public sealed class DissectorTests : IDisposable
{
    private const string Largest = """{"layout": {"sources": 64, "relays": 16}}""";

    // Payloads of 200 bytes span frames, and the last source and relay have to join.
    private const string Keyed = """
        {"bits": 4000, "noiseDbmPerHz": -120,
         "protocol": {"key": "000102030405060708090a0b0c0d0e0f", "knownSources": 4, "knownRelays": 1}}
        """;

    // Version 2, in which reports have an element for the store.
    private const string Stores = """{"storeJ": 1e-4, "algorithm": "bank", "protocol": {"cellId": 7}}""";

    private readonly TempFolder _folder = new();

    private string Capture => _folder.PathOf("run.pcap");

    public void Dispose() => _folder.Dispose();

    [SkippableTheory]
    [InlineData("paper", 20, "1 2 3 4 6 7")]
    [InlineData(Largest, 2, "1 2 3 4 6 7")]
    [InlineData(Keyed, 12, "1 2 3 4 5 6 7")]
    [InlineData("obstructed", 10, "1 2 3 4 6 7")]
    [InlineData(Stores, 10, "1 2 3 4 6 7")]
    [InlineData("""{"layout": {"sources": 20, "relays": 2}, "protocol": {"version": 2}}""", 2, "1 2 3 4 6 7")]
    public void DecodesARunAsItsLogTellsIt(string scenario, int blocks, string types)
    {
        JsonNode[] log = LoggedRun.Lines(_folder.RunLogged(scenario, blocks, "--pcap", Capture));
        XElement[] frames = Tshark.Decode(_folder, Capture, twoPasses: scenario == Keyed);

        Assert.Equal(types, string.Join(' ', frames.Select(frame => frame.Number("wpccn.type")).Distinct().Order()));
        Assert.All(frames, frame => Assert.Empty(Complaints(frame)));
        Assert.All(frames, frame => Assert.Equal(scenario == Keyed, frame.Fields("wpccn.tag").Any()));
        Assert.All(frames.Where(frame => frame.Number("wpccn.type") != 7), AssertEveryByteIsNamed);
        foreach (JsonNode line in log)
        {
            XElement[] block = [.. frames.Where(frame => frame.Number("wpccn.block") == (int)line["block"]!)];
            AssertReports(line["input"]!["network"]!, block);
            AssertBeacon(line, [.. block.Where(frame => frame.Number("wpccn.type") == 6)]);
            AssertData(line, [.. block.Where(frame => frame.Number("wpccn.type") == 7)]);
        }
        if (scenario == Keyed) Assert.Contains(frames, frame => frame.Fields("wpccn.data.fragment").Any());
        if (scenario == Largest) Assert.Contains(frames, frame => frame.Numbers("wpccn.beacon.part").Contains(6));
    }

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public void DecodesTheStoredCaptureOfVersion2AsItsLogTellsIt(bool twoPasses)
    {
        JsonNode[] log = LoggedRun.Lines(Samples.PathOf("log-steady.v2.jsonl"));
        XElement[] frames = Tshark.Decode(_folder, Samples.PathOf("frames.v2.pcap"), twoPasses);

        Assert.Equal([1, 2, 3, 4, 5, 6, 7, 8], frames.Select(frame => frame.Number("wpccn.type")).Distinct().Order());
        Assert.All(frames, frame => Assert.Empty(Complaints(frame)));
        Assert.All(frames, frame => Assert.Equal(7, frame.Number("wpccn.cell")));
        Assert.All(frames, AssertEveryByteIsNamed);
        Assert.Contains(4, frames.SelectMany(frame => frame.Numbers("wpccn.report.joiner")));
        Assert.Contains(frames, frame => frame.Numbers("wpccn.beacon.slot.run").Any(run => run > 1));
        foreach (var (line, next) in log.Zip(log[1..]))
        {
            XElement[] block = BlockOf(line);
            AssertBeacon(line, [.. block.Where(frame => frame.Number("wpccn.type") is 6 or 8)]);
            if (BlockOf(next)[0].Number("wpccn.type") == 8) AssertCarried(block, next, BlockOf(next)[0]);
        }

        XElement[] BlockOf(JsonNode line) =>
            [.. frames.Where(frame => frame.Number("wpccn.block") == (int)line["block"]!)];
    }

    [SkippableFact]
    public void ShowsABriefEntryWithTheValuesThatItShares()
    {
        const string walled = """
            {"algorithm": "bank", "hardware": {}, "protocol": {"steady": true}, "channel": {"fading": "none"},
             "sources": [{"xM": 1, "yM": 0}, {"xM": 1, "yM": 1, "obstructionDb": 70}, {"xM": 0, "yM": 1}],
             "relays": [{"xM": 0.5, "yM": 0.5}]}
            """;
        JsonNode[] log = LoggedRun.Lines(_folder.RunLogged(walled, 10, "--pcap", Capture));
        XElement[] beacons =
            [.. Tshark.Decode(_folder, Capture).Where(frame => frame.Number("wpccn.type") is 6 or 8)];

        Assert.Equal(8, beacons[^1].Number("wpccn.type"));
        Assert.Equal([0, 1, 1, 0], beacons[^1].Numbers("wpccn.beacon.slot.brief"));
        Assert.All(beacons, AssertEveryByteIsNamed);
        Assert.All(log.Zip(beacons), block => AssertBeacon(block.First, [block.Second]));
    }

    [SkippableFact]
    public void ShowsMembersCommandsAndConfirmations()
    {
        using (var capture = new PcapFile(Capture))
        {
            var run = new Run(JoiningTests.WithHighNumber(version: 2), 40, new() { OnFrame = capture.Add });
            Assert.True(run.Ap.TrySendCommand(16, 77, [0xAB, 0xCD], 0, 2, 60_000));
            run.Continue(1);
            capture.Commit();
        }
        XElement[] frames = Tshark.Decode(_folder, Capture);
        XElement[] last = [.. frames.Where(frame => frame.Number("wpccn.block") == 40)];
        Assert.All(last, AssertEveryByteIsNamed);
        Assert.Equal([1, 2, 3, 4, 5, 16, 0x81, 0x82], last[0].Numbers("wpccn.sounding.member"));
        Assert.Equal((16, 77), (last[0].Number("wpccn.command.source"), last[0].Number("wpccn.command.id")));
        Assert.Equal("abcd", (string?)last[0].Fields("wpccn.command.payload").Single().Attribute("value"));
        Assert.Equal([77], last.SelectMany(frame => frame.Numbers("wpccn.report.confirmed")));
        XElement relay = last.First(frame => frame.Number("wpccn.type") == 3);
        Assert.EndsWith("from S16", (string?)relay.Fields("wpccn.report.gain_db").Last().Attribute("showname"));
    }

    [SkippableFact]
    public void SkipsUnknownElementsAndTheEndOfAGrownOne()
    {
        // A source's report with an element of type 99, and a confirmation of command 5 that has grown by a byte.
        byte[] bytes = [2, 2, 1, 0, 0, .. new byte[24], 99, 2, 0xEE, 0xEE, 2, 5, 5, 0, 0, 0, 0xDD];
        var frame = new RadioFrame { Length = bytes.Length };
        bytes.CopyTo(frame.Bytes, 0);
        using (var capture = new PcapFile(Capture))
        {
            capture.Add(new Cell(1, 0, new Physics()).Ports[1], frame, Verdict.Sent);
            capture.Commit();
        }
        XElement report = Assert.Single(Tshark.Decode(_folder, Capture));
        Assert.Empty(Complaints(report));
        Assert.Equal(5, report.Number("wpccn.report.confirmed"));
        Assert.Equal(
            ["eeee", "dd"], report.Fields("wpccn.element.unknown").Select(field => (string?)field.Attribute("value")));
    }

    [SkippableFact]
    public void ShowsWhatTheMediumDropped()
    {
        _folder.RunLogged("""{"faults": {"channelChange": 1}}""", 5, "--pcap", Capture);
        XElement[] frames = Tshark.Decode(_folder, Capture);
        Assert.Contains(frames, frame => frame.Number("wpccn.radio.verdict") > 0);
        Assert.All(frames, frame =>
            Assert.Equal(frame.Number("wpccn.radio.verdict") > 0, frame.Fields("wpccn.lost").Any()));
    }

    [SkippableFact]
    public void CapturesTheRigsScenariosOneAfterAnother()
    {
        string scenario = _folder.Write("cell.json", """{"blocks": 2}""");
        CommandResult rig =
            CommandResult.Of("rig", scenario, scenario, "--loopback", "--timeout", "120", "--pcap", Capture);
        Assert.True(rig.Status == 0, rig.Error);
        XElement[] frames = Tshark.Decode(_folder, Capture);
        Assert.All(frames, frame => Assert.Empty(Complaints(frame)));
        Assert.Equal(4, frames.Count(frame => frame.Number("wpccn.type") == 6));
        Assert.All(frames.Skip(1), frame => Assert.True(frame.Number("frame.time_delta") > 0));
    }

    [SkippableTheory]
    [InlineData(1)]
    [InlineData(2)]
    [Trait("Kind", "Fuzz")]
    public void FlagsSpoiltFramesWithoutFailing(int version)
    {
        Scenario scenario = version == 1
            ? JsonFile.Parse<Scenario>(Keyed, "keyed")
            : JsonFile.Read<Scenario>(Samples.PathOf("frames.v2.scenario.json"));
        var random = new SeededRandom(8);
        using (var capture = new PcapFile(Capture))
        {
            var cell = new Emulation(scenario, new() { OnFrame = Spoil });
            for (int block = 0; block < Effort.Of(15); block++) cell.RunBlock();
            capture.Commit();

            void Spoil(Port sender, RadioFrame frame, Verdict verdict)
            {
                byte[] bytes = [.. Mutation.Of(frame.Bytes[..frame.Length], random).Take(RadioFrame.MaxLength)];
                var spoilt = new RadioFrame { Length = bytes.Length, StartUs = frame.StartUs };
                bytes.CopyTo(spoilt.Bytes, 0);
                capture.Add(sender, spoilt, verdict);

                // A relay's frames are decoded only after a sound sounding frame.
                if (version > 1 && sender.Index == 0) capture.Add(sender, frame, verdict);
            }
        }
        string[] complaints = [.. Tshark.Decode(_folder, Capture).SelectMany(Complaints).Distinct().Order()];
        Assert.Empty(complaints.Except(["wpccn.data.orphan", "wpccn.malformed", "wpccn.newer"]));
        Assert.Contains("wpccn.malformed", complaints);
    }

    [Fact]
    public void ACaptureMayNotOverwriteTheLog()
    {
        CommandResult run = CommandResult.Of("run", "--log", Capture, "--pcap", Capture);
        Assert.Equal(2, run.Status);
        Assert.Contains("would overwrite", run.Error);
        Assert.Empty(Directory.GetFiles(_folder.Root));
    }

    // Wireshark adds a bare _ws.malformed to a frame that we flag, and _ws.malformed.expert if a read overruns.
    private static IEnumerable<string> Complaints(XElement frame) =>
        ((string[])["wpccn.malformed", "wpccn.newer", "wpccn.data.orphan", "_ws.lua.error", "_ws.malformed.expert"])
            .Where(name => frame.Fields(name).Any());

    private static void AssertEveryByteIsNamed(XElement frame)
    {
        IEnumerable<int> named = frame.Fields("wpccn").Single().Descendants()
            .Where(field => !field.HasElements
                || (string?)field.Attribute("name") is "wpccn.sounding.marks" or "wpccn.sounding.members")
            .SelectMany(field => Enumerable.Range((int)field.Attribute("pos")!, (int)field.Attribute("size")!));
        Assert.Equal(Enumerable.Range(0, (int)frame.Number("frame.len")), named.Distinct().Order());
    }

    private static void AssertReports(JsonNode network, XElement[] block)
    {
        JsonArray sources = network["sources"]!.AsArray();
        foreach (XElement frame in block)
        {
            int type = (int)frame.Number("wpccn.type"), sender = (int)frame.Number("wpccn.sender");
            if (type == 2) AssertRequest(sources[sender - 1]!, frame);
            foreach (XElement report in frame.Fields("wpccn.forward"))
            {
                AssertRequest(sources[(int)report.Number("wpccn.forward.source") - 1]!, report);
            }
            if (type != 3) continue;
            Assert.Equal(
                sources.Select(source => (double?)source!["relayDb"]![sender - 0x81] ?? -327.68),
                frame.Numbers("wpccn.report.gain_db"));
        }
    }

    private static void AssertRequest(JsonNode source, XElement report)
    {
        Assert.Equal((double)source["bits"]!, report.Number("wpccn.report.bits"));
        Assert.Equal((double)source["downlinkDb"]!, report.Number("wpccn.report.downlink_db"));
        Assert.Equal((double)source["efficiency"]!, report.Number("wpccn.report.efficiency"));
    }

    /// <summary>A steady block is planned from what the last one carried, and acknowledges its records.</summary>
    private static void AssertCarried(XElement[] last, JsonNode line, XElement beacon)
    {
        XElement[] arrived = [.. last.Where(frame => frame.Numbers("wpccn.data.receiver").Contains(0))];
        XElement[] reports = [.. arrived.SelectMany(frame => frame.Fields("wpccn.data.report"))];
        XElement[] records = [.. arrived.SelectMany(frame => frame.Fields("wpccn.data.record"))];
        double[] acks = [.. beacon.Numbers("wpccn.beacon.ack.next")];
        foreach (var (index, source) in line["input"]!["network"]!["sources"]!.AsArray().Index())
        {
            XElement report = reports.Single(one => one.Number("wpccn.data.report.node") == index + 1);
            Assert.Equal((double)source!["downlinkDb"]!, report.Number("wpccn.report.downlink_db"));
            Assert.Equal((double)source["efficiency"]!, report.Number("wpccn.report.efficiency"));
            Assert.Equal((double)source["relayDb"]![0]!, report.Number("wpccn.report.gain_db"));
        }
        Assert.Equal(acks.Length + 1, reports.Length);
        Assert.Equal(
            records.GroupBy(record => record.Number("wpccn.data.record.source"))
                .Select(source => (source.Last().Number("wpccn.data.record.sequence") + 1) % 128),
            acks);
    }

    private static void AssertBeacon(JsonNode line, XElement[] parts)
    {
        JsonNode schedule = line["schedule"]!;
        Assert.NotEmpty(parts);
        Assert.All(parts, part =>
        {
            Assert.Equal(parts.Length, part.Number("wpccn.beacon.parts"));
            Assert.Equal((double)schedule["harvestS"]!, part.Number("wpccn.beacon.harvest_us") / 1e6);
            Assert.Equal((double)schedule["totalS"]!, part.Number("wpccn.beacon.total_us") / 1e6);
            double zeroS = part.Number("frame.time_epoch") + part.Number("wpccn.beacon.zero_in_us") / 1e6;

            // A steady beacon counts back over the harvest, on a clock that is 40 ppm off.
            double driftS = part.Number("wpccn.type") == 8 ? 2e-6 - 40e-12 * part.Number("wpccn.beacon.zero_in_us") : 0;
            Assert.Equal((double)line["startS"]! + (double)line["overheadS"]!, zeroS, tolerance: 1e-7 + driftS);
        });

        // Only the first slot of a full entry has its start on air.
        var slots = parts.SelectMany(part => part.Fields("wpccn.beacon.slot")).SelectMany(entry => Enumerable
            .Range(0, (int)entry.Numbers("wpccn.beacon.slot.run").SingleOrDefault(1)).Select(place => (entry, place)))
            .ToList();
        Assert.Equal(schedule["slots"]!.AsArray().Count, slots.Count);
        foreach (var (slot, (entry, place)) in schedule["slots"]!.AsArray().Zip(slots))
        {
            Assert.Equal(
                (AddressOf(slot!["from"]), AddressOf(slot["to"]), (double)slot["durationS"]!, (double)slot["bits"]!,
                    (double?)slot["rateBps"] ?? 0, Math.Round(30 + 10 * Math.Log10((double)slot["powerW"]!), 2)),
                (Of(entry, "sender") + place, Of(entry, "receiver"), Of(entry, "duration_us") / 1e6, Of(entry, "bits"),
                    Of(entry, "rate_bps"), Of(entry, "power_dbm")));
            if (place > 0 || entry.Numbers("wpccn.beacon.slot.brief").Contains(1)) continue;
            Assert.Equal((double)slot["startS"]!, Of(entry, "start_us") / 1e6);
        }

        static double Of(XElement slot, string field) => slot.Number($"wpccn.beacon.slot.{field}");
    }

    private static void AssertData(JsonNode line, XElement[] frames)
    {
        foreach (JsonNode? slot in line["schedule"]!["slots"]!.AsArray())
        {
            XElement[] sent = [.. frames.Where(frame => frame.Number("wpccn.sender") == AddressOf(slot!["from"]))];
            Assert.Equal(
                (double)slot!["bits"]!, sent.SelectMany(frame => frame.Numbers("wpccn.data.record.bits")).Sum());
            Assert.All(sent, frame =>
            {
                Assert.Equal(AddressOf(slot["to"]), frame.Number("wpccn.data.receiver"));
                Assert.Equal((double?)slot["rateBps"] ?? 0, frame.Number("wpccn.radio.rate_bps"));
                double powerDbm = 30 + 10 * Math.Log10((double)slot["powerW"]!);
                Assert.Equal(powerDbm, frame.Number("wpccn.radio.power_dbm"), tolerance: 1e-6);
            });
        }
    }

    private static double AddressOf(JsonNode? name) => (string)name! switch
    {
        ['S', .. var number] => double.Parse(number, provider: null),
        ['R', .. var number] => 0x80 + double.Parse(number, provider: null),
        _ => 0,
    };
}
