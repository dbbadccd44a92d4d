using Wpccn.Board;
using Wpccn.Model;
using Wpccn.Settings;

namespace Wpccn.Tests.Boards;

public class StoredSettingsTests
{
    private static readonly byte[] Full = File.ReadAllBytes(Repository.PathOf("tests/formats/settings.v1.flash"));
    private static readonly byte[] Short = SettingsConverter.ToStored(new BoardSettings { GatePin = 25 });
    private static readonly byte[] Other = SettingsConverter.ToStored(new BoardSettings { GatePin = 26 });

    public static TheoryData<Tear> Tears => [.. Enum.GetValues<Tear>()];

    [Theory, MemberData(nameof(Tears))]
    public void PowerCutAtAnyByteOfAnUpdateLeavesTheOldOrTheNewSettings(Tear tear)
    {
        foreach ((byte[] old, byte[] fresh) in new[] { (Short, Full), (Full, Short), (Short, Other) })
        {
            MemoryStore before = new MemoryStore { Tear = tear }.Deploy(old);
            for (int bytes = 0; bytes <= 2 * fresh.Length; bytes++)
            {
                MemoryStore after = before.After(store => store.Deploy(fresh), bytes);
                Assert.Equal(bytes < fresh.Length ? old : fresh, Boot(after));
            }
        }
    }

    [Theory, MemberData(nameof(Tears))]
    public void PowerCutsInAnUpdateInItsRepairAndInTheNextUpdateStillLeaveGoodSettings(Tear tear)
    {
        MemoryStore before = new MemoryStore { Tear = tear }.Deploy(Short);
        for (int first = 0; first < 2 * Other.Length; first += 11)
        {
            MemoryStore torn = before.After(store => store.Deploy(Other), first);
            byte[] expected = first < Other.Length ? Short : Other;
            for (int second = 0; second < Other.Length; second += 13)
            {
                MemoryStore repaired = torn.After(store => Boot(store), second);
                Assert.Equal(expected, Boot(repaired));
                Assert.Equal(expected, Boot(repaired.After(store => store.Deploy(Full), second)));
            }
        }
    }

    [Fact]
    public void OrdinaryBootWritesNoSettings()
    {
        MemoryStore store = new MemoryStore().Deploy(Full);
        Boot(store);
        Assert.Equal(2, store.Writes);
    }

    [Theory]
    [InlineData("missing", -1, false)]
    [InlineData("damaged: wrong checksum", 40, false)]
    [InlineData("written for another firmware version", 4, true)]
    [InlineData("a value is out of range before byte 7", 6, true)]
    public void UnusableSettingsGiveHarmlessDefaultsAndTheReason(string reason, int spoiltByte, bool reseal)
    {
        byte[] stored = spoiltByte < 0 ? [] : [.. Full];
        if (spoiltByte >= 0) stored[spoiltByte] ^= 0x40;
        var log = new TestConsole();

        BoardSettings settings = StoredSettings.Load(new MemoryStore().Deploy(reseal ? Resealed(stored) : stored), log);

        Assert.Equal(
            [$"settings copy 0: {reason}", $"settings copy 1: {reason}", "settings: using the defaults"], log.Lines);
        Assert.Equal((RadioKind.None, -1, -1), (settings.Radio, settings.GatePin, settings.ScopePin));
        Assert.Empty(settings.RigAddress);
        Assert.Empty(settings.WifiSsid);
    }

    [Fact]
    public void EveryFlippedBitAndEveryTruncationIsRefused()
    {
        for (int bit = 0; bit < 8 * Full.Length; bit++)
        {
            byte[] stored = [.. Full];
            stored[bit / 8] ^= (byte)(1 << bit % 8);
            Assert.Null(Decode(stored));
        }
        Assert.All(Enumerable.Range(0, Full.Length), length => Assert.Null(Decode(Full[..length])));
    }

    [Fact, Trait("Kind", "Fuzz")]
    public void MutatedRecordWithAGoodChecksumIsRefusedOrMeansExactlyItsBytesOnTheHostToo()
    {
        var random = new SeededRandom(11);
        using var folder = new TempFolder();
        int accepted = 0, trials = Effort.Of(2_000);
        for (int i = 0; i < trials; i++)
        {
            byte[] stored = Resealed(Mutation.Of(i % 2 == 0 ? Full : Short, random));
            if (Decode(stored) is not { } settings) continue;
            accepted++;
            Assert.Equal(stored, SettingsConverter.ToStored(settings));
            // Files refuse a radio that sends on less than standby takes, which does a board no harm.
            if (settings.AccessPoint.Hardware is { } radio && radio.SendW.Min() <= radio.StandbyW + 1e-12) continue;
            // The Wi-Fi texts are left out: JSON cannot hold bytes that are not UTF-8.
            (settings.WifiSsid, settings.WifiPassword) = ("lab"u8.ToArray(), []);
            string json = folder.Write("settings.json", SettingsConverter.ToJson(settings));
            BoardSettings reread = JsonFile.Read<SettingsFile>(json).ToBoard();
            Assert.Equal(SettingsConverter.ToStored(settings), SettingsConverter.ToStored(reread));
        }
        Assert.InRange(accepted, trials / 50, trials / 2);
    }

    [Fact]
    public void LongestSettingsFitTheRecord()
    {
        int[] rising = [.. Enumerable.Range(1, 64)];
        double[] reals = [.. rising.Select(_ => 0.5)];
        var settings = new BoardSettings
        {
            WifiSsid = new byte[32],
            WifiPassword = new byte[63],
            RigAddress = [127, 0, 0, 1],
            RigPort = 1,
            Air = { Key = new byte[16] },
            Node = { HarvesterInputCentiDbm = rising, HarvesterEfficiency = reals },
            AccessPoint =
            {
                Hardware = new()
                {
                    RateBps = [.. rising.Select(step => 600 * step)],
                    SensitivityCentiDbm = new int[rising.Length],
                    PowerCentiDbm = rising,
                    SendW = reals,
                },
            },
        };
        Assert.NotNull(Decode(SettingsConverter.ToStored(settings)));
    }

    [Theory, MemberData(nameof(Tears))]
    public void BootNumberNeverRepeatsThroughTwoPowerCutsAtAnyBytes(Tear tear)
    {
        for (int first = 0; first <= 18; first++)
        {
            for (int second = 0; second <= 18; second++)
            {
                List<int> used = [];
                void Count(MemoryStore flash) => used.Add(BootCounter.Advance(flash));
                var store = new MemoryStore { Tear = tear };
                Count(store);
                Count(store.After(Count, first).After(Count, second));
                Assert.All(used.Zip(used.Skip(1)), pair => Assert.True(pair.First < pair.Second));
                Assert.Equal(1, used[0]);
            }
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void BootNumberSurvivesTheLossOfEitherRecord(int record)
    {
        var store = new MemoryStore();
        for (int boot = 1; boot <= 3; boot++) Assert.Equal(boot, BootCounter.Advance(store));
        store.Records.Remove(record);
        Assert.Equal(4, BootCounter.Advance(store));
    }

    [Theory, MemberData(nameof(Tears))]
    public void PowerCutInTheVeryFirstBootLeavesABoardThatStarts(Tear tear)
    {
        for (int bytes = 0; bytes < 18; bytes++)
        {
            MemoryStore store = new MemoryStore { Tear = tear }.After(flash => BootCounter.Advance(flash), bytes);
            Assert.InRange(BootCounter.Advance(store), 1, 2);
        }
    }

    [Theory]
    [InlineData(2, 3)]
    [InlineData(2, -3)]
    [InlineData(-2, 3)]
    public void DamagedBootCounterIsNotTakenForANewOneUntilTheUserSetsIt(params int[] spoiltOrLost)
    {
        var store = new MemoryStore();
        for (int boot = 1; boot <= 3; boot++) BootCounter.Advance(store);
        foreach (int record in spoiltOrLost)
        {
            if (record < 0) store.Records.Remove(-record);
            else store.Records[record][6] ^= 1;
        }
        int writes = store.Writes;
        Assert.Equal((BootCounter.Lost, writes), (BootCounter.Advance(store), store.Writes));

        using var folder = new TempFolder();
        CommandResult.Of("settings", "pack", folder.Write("ap.json", "{}"), "--out", folder.Root, "--boot", "500");
        Assert.Equal(500, BootCounter.Advance(store.Deploy(folder.PathOf("deploy.json"))));
    }

    private static byte[] Boot(MemoryStore store) =>
        SettingsConverter.ToStored(StoredSettings.Load(store, new TestConsole()));

    private static BoardSettings? Decode(byte[] stored) =>
        SettingsConverter.Decode(stored, out BoardSettings settings) is null ? settings : null;

    private static byte[] Resealed(byte[] stored)
    {
        byte[] body = [.. stored.SkipLast(4)];
        return [.. body, .. BitConverter.GetBytes(Crc32.Of(body, body.Length))];
    }
}
