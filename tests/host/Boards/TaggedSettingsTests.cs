using System.Reflection;
using Wpccn.Board;
using Wpccn.Firmware;
using Wpccn.Rig;
using Wpccn.Scheduler;
using Wpccn.Settings;
using Wpccn.Tests.Rig;

namespace Wpccn.Tests.Boards;

public class TaggedSettingsTests
{
    private static readonly byte[] Plain = SettingsConverter.ToStored(new BoardSettings());

    // Section 0, tag 1, four bytes: a turn of 19,000 ns.
    private static readonly byte[] Turn = [0, 1, 4, 0x38, 0x4A, 0, 0];

    private static readonly Func<BoardSettings, object>[] Parts =
        [board => board, board => board.Air, board => board.AccessPoint, board => board.Node];

    [Fact]
    public void TaggedSettingFollowsVersionOnesFieldsUnlessItHasItsDefault()
    {
        Assert.Equal(1, Plain[4]);
        Assert.Equal(Stored(Turn), SettingsConverter.ToStored(new BoardSettings { TurnNs = 19_000 }));
    }

    [Fact]
    public void UnknownElementsAreSkippedAndCounted()
    {
        var log = new TestConsole();
        byte[] stored = Stored([0, 250, 2, 9, 9, .. Turn, 200, 1, 0]);
        Assert.Equal(19_000, StoredSettings.Load(new MemoryStore().Deploy(stored), log).TurnNs);
        Assert.Equal("settings: skipped 2 of a newer firmware", log.Lines[^1]);
    }

    [Theory]
    [InlineData]
    [InlineData(0, 1)]
    [InlineData(0, 1, 4, 0, 0)]
    [InlineData(0, 1, 3, 0, 0, 0)]
    [InlineData(0, 1, 5, 0, 0, 0, 0, 0)]
    [InlineData(0, 1, 4, 0, 0, 0, 1)]
    [InlineData(0, 250, 255, 0)]
    public void MalformedElementsAreRefused(params int[] elements) =>
        Assert.NotNull(SettingsConverter.Decode(Stored([.. elements.Select(value => (byte)value)]), out _));

    // This fails for a field that a class gains and does not declare, and for a tag that is used twice.
    [Fact]
    public void EveryPlainFieldComesBackFromFlashAndFromJson()
    {
        foreach (Func<BoardSettings, object> part in Parts)
        {
            Type type = part(new BoardSettings()).GetType();
            IReadOnlyList<DeclaredSetting> declared = DeclaredSetting.Of(type);
            Assert.Equal(
                type.GetFields().Where(IsPlain).Select(field => field.Name).Order(),
                declared.Select(setting => setting.Field.Name).Order());
            Assert.Distinct(declared.Select(setting => setting.Tag).Where(tag => tag != SettingsWalk.Untagged));
            foreach (DeclaredSetting setting in declared.Where(setting => setting.Tag != SettingsWalk.Untagged))
            {
                // It is spelt within gateway.address, and OutletTests follows that.
                if (setting.Field.Name == nameof(BoardSettings.GatewayPort)) continue;
                var board = new BoardSettings();
                object changed = OtherValue(setting, setting.Field.GetValue(part(board))!);
                setting.Field.SetValue(part(board), changed);
                SettingsConverter.Decode(SettingsConverter.ToStored(board), out BoardSettings read);
                Assert.Equal(changed, setting.Field.GetValue(part(read)));
                Assert.Equal(changed, setting.Field.GetValue(part(SettingsFile.From(board).ToBoard())));
                Assert.NotEqual(SettingsConverter.ToJson(new BoardSettings()), SettingsConverter.ToJson(board));
            }
        }
    }

    [Fact]
    public void RigSaysToUpdateABoardThatCannotReadItsStart()
    {
        var network = new FakeNetwork();
        network.ToBoard = datagram => [[.. datagram, 2, 250, 0]];
        var link = new BoardLink(network, FakeNetwork.Timeout, CancellationToken.None);
        var settings = new AccessPointSettings { MaxSources = 8, MaxRelays = 3, Algorithm = Algorithm.Bank };

        var refusal = Assert.Throws<RigException>(() => link.Start(0, 1, new AirSettings(), settings));

        Assert.Contains("update the board", refusal.Message);
    }

    private static bool IsPlain(FieldInfo field) =>
        field is { IsStatic: false, FieldType.IsValueType: true, Name: not nameof(NodeSettings.IsRelay) };

    private static object OtherValue(DeclaredSetting setting, object value) => value switch
    {
        bool truth => !truth,
        Enum => Enum.GetValues(value.GetType()).Cast<object>().First(other => !other.Equals(value)),
        int whole => (int)(whole == setting.Max ? setting.Min : setting.Max)!,
        _ => ((double)value == setting.Max ? setting.Min : setting.Max)!,
    };

    private static byte[] Stored(byte[] elements)
    {
        byte[] body = [.. Plain[..4], 2, .. Plain[5..^4], .. elements];
        return [.. body, .. BitConverter.GetBytes(Crc32.Of(body, body.Length))];
    }
}
