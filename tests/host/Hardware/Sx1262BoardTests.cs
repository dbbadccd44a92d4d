using Wpccn.Board;
using Wpccn.Chip;
using Wpccn.Esp32;
using Wpccn.Firmware;
using Wpccn.Hal;
using Wpccn.Medium;
using Wpccn.Scheduler;
using Wpccn.Settings;
using Wpccn.Sx1262;

namespace Wpccn.Tests.Hardware;

public sealed class Sx1262BoardTests : IApplication, ILog
{
    private readonly int[] _payloadsOf = new int[3];
    private int _blocks;

    [Theory]
    [InlineData(RadioKind.HeltecV3, new[] { 9, 11, 10, 8, 12, 13 })]
    [InlineData(RadioKind.LilygoT3S3, new[] { 5, 3, 6, 7, 8, 34 })]
    [InlineData(RadioKind.LilygoTBeam, new[] { 5, 19, 27, 18, 23, 32 })]
    public void TheRadioHasItsPinsToItself(RadioKind board, int[] expected)
    {
        BoardDescriptor descriptor = BoardDescriptor.Of(board);
        RadioPins pins = descriptor.Sx1262!;

        Assert.Equal(expected, new[] { pins.Clock, pins.Miso, pins.Mosi, pins.ChipSelect, pins.Reset, pins.Busy });
        Assert.DoesNotContain(expected, pin => (SettingsRules.FreePins(board) >> pin & 1) != 0);
        Assert.All([descriptor.GatePin, descriptor.ScopePin], pin => Assert.Equal(1, descriptor.FreePins >> pin & 1));
    }

    [Fact]
    public void NoncesDifferBetweenBootsIfEitherSourceOfEntropyWorks()
    {
        static IEnumerable<int> Nonces(int hardware, long noise)
        {
            var entropy = new NoiseEntropy(new Random(hardware), noise);
            return Enumerable.Range(0, 100).Select(_ => entropy.NextInt32());
        }

        Assert.Equal(300, Nonces(1, 1).Concat(Nonces(1, 2)).Concat(Nonces(2, 1)).Distinct().Count());
    }

    [Theory]
    [InlineData(300)]
    [InlineData(1_200)]
    public void GenerousTimesRunACellOfSlowBoards(int clockReadUs)
    {
        BoardSettings ap = Example("ap");
        // The nodes have their own supplies, so the medium charges them nothing.
        var free = new HardwareProfile { SendW = new double[32], ListenW = 0, StandbyW = 0 };
        var physics = new Physics { Hardware = free, MaxPowerW = 0.01, PhyOverheadBytes = 11, RssiStepCentiDb = 50 };
        var cell = new Cell(2, 1, physics);
        for (int link = 0; link < 16; link++) cell.SetGain(link / 4, link % 4, -31);
        // The second source hears the AP, which hears it only through the relay.
        cell.SetGain(2, 0, Cell.NoLinkDb);
        ChipModel[] chips = [.. cell.Ports.Select(port => ChipOnPort.Create(port, () => cell.Power.TotalUs))];
        Sx1262Radio[] radios = [.. chips.Select(chip => Boot(chip, clockReadUs))];
        var accessPoint = new AccessPoint(ap.Air, ap.AccessPoint, 1, chips[0], radios[0], cell.Power, this);
        cell.Ports[0].Start(accessPoint);
        Node[] nodes = [.. cell.Ports[1..].Select(port => StartNode(port, chips[port.Index], radios[port.Index]))];

        while (_blocks < 30 && cell.Advance())
        {
            foreach (Source source in nodes.OfType<Source>())
            {
                if (source is { IsIdle: true, QueuedPayloads: < 2 }) source.TrySend(new byte[4], 32);
            }
        }

        Assert.All(_payloadsOf[1..], payloads => Assert.InRange(payloads, 26, 30));
        EventLog[] logs = [accessPoint.Events, .. nodes.Select(node => node.Events)];
        Assert.Equal(0, logs.Sum(log => log.CountOf(BlockEvent.RadioRefused)));
    }

    void IApplication.Deliver(int source, int stream, int sequence, byte[] buffer, int offset, int bits) =>
        _payloadsOf[source]++;

    void IApplication.BlockEnded(int block) => _blocks++;

    void ILog.WriteLine(string line) => Assert.StartsWith("radio ok", line, StringComparison.Ordinal);

    // The examples' own times are for the real images, on which SettingsMakeTests runs them.
    private static BoardSettings Example(string role)
    {
        BoardSettings board = SettingsConverter.ReadJson(Repository.PathOf($"examples/settings-sx1262-{role}.json"));
        (board.Air.LeadUs, board.Air.WakeUs, board.Air.JitterUs, board.Air.ByteNs) = (150_000, 150_000, 20_000, 0);
        (board.Node.LeadUs, board.AccessPoint.SolveWindowUs) = (SettingsWalk.None, 1_000_000);
        return board;
    }

    private static Node StartNode(Port port, IClock clock, IRadio radio)
    {
        BoardSettings settings = Example("node");
        settings.Node.IsRelay = port.Index == 3;
        settings.Node.Number = settings.Node.IsRelay ? 1 : port.Index;
        // With these gaps a relay listens for 190 ms to a source, which takes 2.6 mJ.
        if (settings.Node.IsRelay) settings.Node.CapacityUj = 10_000;
        var entropy = new NoiseEntropy(new Random(port.Index), 0);
        Node node = settings.Node.IsRelay
            ? new Relay(settings.Air, settings.Node, clock, radio, entropy, null)
            : new Source(settings.Air, settings.Node, clock, radio, entropy, null);
        port.Start(node);
        return node;
    }

    private Sx1262Radio Boot(ChipModel chip, int clockReadUs)
    {
        chip.HostUs = clockReadUs;
        var radio = new Sx1262Radio(chip, chip, 915_000_000);
        radio.SelfTest(this);
        return radio;
    }
}
