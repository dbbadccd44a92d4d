using Mono.Cecil;
using Wpccn.Board;
using Wpccn.Emulator;
using Wpccn.Nano;
using Wpccn.StandIns.Packages;
using Flash = Wpccn.StandIns.Packages.File;

namespace Wpccn.Tests.Imaging;

/// <summary>An image that runs over the stand-ins means something only if they object to mistakes.</summary>
public class StandInTests
{
    private const int Gate = 4;

    private static readonly BoardSettings Settings = new() { Radio = RadioKind.HeltecV3, GatePin = Gate };

    private static readonly ModuleDefinition StandIns = DeviceFolder.Read(DeviceFolder.PathOf("Wpccn.StandIns"));

    private static readonly ModuleDefinition[] Ours =
    [
        .. DeviceProgram
            .Closure([.. "Esp32 Sx1262Ap Sx1262Node".Split(' ').Select(image => DeviceFolder.PathOf("Wpccn." + image))])
            .Where(path => Path.GetFileName(path).StartsWith("Wpccn.", StringComparison.Ordinal))
            .Where(path => !path.Contains("SpiDeclarations")).Select(DeviceFolder.Read),
    ];

    private static readonly Dictionary<string, Action> Mistakes = new()
    {
        ["GPIO 22 is not free"] = () => new GpioController().OpenPin(22, PinMode.Input),
        ["GPIO 9 is not free"] = () =>
        {
            OpenSpi(clock: 9);
            new GpioController().OpenPin(9, PinMode.Input);
        },
        ["GPIO 5 is not an output"] = () => new GpioController().OpenPin(5, PinMode.Input).Write(true),
        ["GPIO 5 is not open"] = () => new GpioController().ClosePin(5),
        ["pins are not configured"] = () => _ = new SpiDevice(new SpiConnectionSettings(1, 8)),
        ["no such SPI bus"] = () => _ = new SpiDevice(new SpiConnectionSettings(3, 8)),
        ["past the end"] = () => OpenSpi(clock: 9).TransferFullDuplex(new ushort[2], new ushort[1]),
        ["unknown opcode"] = () =>
        {
            ushort[] words = [0x0055];
            OpenSpi(clock: 9).TransferFullDuplex(words, words);
        },
        ["the resolution"] = () => Channel(Gate, resolutionHz: 250_000),
        ["that much memory"] = () =>
        {
            // A classic ESP32 would give the second channel its last block.
            Channel(Gate, blocks: 7);
            Channel(5);
        },
        ["whole symbols"] = () => Channel(Gate).SendData(new byte[6], false),
        ["do not fit"] = () => Channel(Gate).SendData(new byte[4 * 48], false),
        ["key the power transmitter"] =
            () => _ = new TransmitterChannel(new TransmitChannelSettings(Gate) { SignalInverterEnabled = true }),
        ["no such file"] = () => Flash.OpenRead(@"I:\other.bin"),
        ["no such drive"] = () => Flash.Create(@"C:\wpccn0.bin"),
        ["no route"] = () => new Socket(AddressFamily.InterNetwork, SocketType.Dgram, ProtocolType.Udp)
            .Send([1], 1, SocketFlags.None),
    };

    public static TheoryData<string> Reasons => [.. Mistakes.Keys];

    [Theory]
    [MemberData(nameof(Reasons))]
    public void AMistakeIsRefused(string reason)
    {
        using LoneBoard board = Heltec(Mistakes[reason]);

        Exception refusal = Assert.Throws<InvalidOperationException>(() => board.RunFor(1)).InnerException!;

        Assert.Contains(reason, refusal.Message);
    }

    [Theory]
    [InlineData(9, true)]
    [InlineData(7, false)]
    public void TheChipAnswersOnlyOnThePinsThatItIsWiredTo(int clock, bool answers)
    {
        ushort[] getStatus = [0x00C0];
        using LoneBoard board = Heltec(() => OpenSpi(clock).TransferFullDuplex(getStatus, getStatus));

        board.RunFor(1);

        Assert.Equal(answers, getStatus[0] != 0);
    }

    [Theory]
    [InlineData(false, 30_000)]
    [InlineData(true, 0)]
    public void RunsOnTheGatesPinAreAPulseUnlessThePinIsTakenAway(bool takenAway, long pulseUs)
    {
        using LoneBoard board = Heltec(() =>
        {
            // 5,000 ticks off and 15,000 on, of 2 µs.
            Channel(Gate, resolutionHz: 500_000).SendData([0x88, 0x13, 0x98, 0xBA], false);
            if (takenAway) new GpioController().OpenPin(Gate, PinMode.InputPullDown);
        });

        board.RunFor(1);

        Assert.Equal(pulseUs, board.Cell.Power.TotalUs);
    }

    [Fact]
    public void EveryNativeCallOfAnImageHasItsStandIn()
    {
        MethodReference[] calls =
        [
            .. Ours.SelectMany(module => module.GetMemberReferences()).OfType<MethodReference>()
                .Where(call => ImageRewriter.NeedsStandIn(call.DeclaringType)),
        ];

        Assert.Contains(calls, call => call.Name == nameof(SpiDevice.TransferFullDuplex));
        Assert.Empty(calls.Where(call => StandInFor(call.DeclaringType)?.Methods.Any(
            method => Signature(method) == Signature(call)) != true).Select(call => call.FullName));
    }

    [Fact]
    public void EveryNamedValueIsThePackagesOwn()
    {
        var values = (
            from type in Ours.SelectMany(module => module.GetTypeReferences()).Where(ImageRewriter.NeedsStandIn)
            let original = type.Resolve()
            where original.IsEnum
            from ours in StandInFor(type)!.Fields.Where(field => field.HasConstant)
            select (ours, original.Fields.SingleOrDefault(field => field.Name == ours.Name)?.Constant)).ToArray();

        Assert.NotEmpty(values);
        Assert.All(values, value => Assert.Equal(value.Constant, value.ours.Constant));
    }

    private static TypeDefinition? StandInFor(TypeReference type) =>
        StandIns.GetType(ImageRewriter.Packages, type.Name);

    private static string Signature(MethodReference method) =>
        $"{method.HasThis} {method.ReturnType.Name} {method.Name} "
        + string.Join(' ', method.Parameters.Select(parameter => parameter.ParameterType.Name));

    private static LoneBoard Heltec(Action main) => new(Settings, () =>
    {
        main();
        while (true)
        {
            Wpccn.StandIns.Packages.Thread.Sleep(1_000);
            Wpccn.StandIns.Esp32.Current.CatchUp();
        }
    });

    private static SpiDevice OpenSpi(int clock)
    {
        Configuration.SetPinFunction(clock, DeviceFunction.SPI1_CLOCK);
        Configuration.SetPinFunction(11, DeviceFunction.SPI1_MISO);
        Configuration.SetPinFunction(10, DeviceFunction.SPI1_MOSI);
        return new SpiDevice(new SpiConnectionSettings(1, 8) { ClockFrequency = 8_000_000 });
    }

    private static TransmitterChannel Channel(int pin, int resolutionHz = 1_000_000, byte blocks = 1) =>
        new(new TransmitChannelSettings(pin) { ResolutionHz = resolutionHz, NumberOfMemoryBlocks = blocks });
}
