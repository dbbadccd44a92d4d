using System.Reflection;
using Wpccn.Board;
using Wpccn.Nano;
using Wpccn.StandIns;

namespace Wpccn.Emulator;

/// <summary>The images in the device folder, rewritten once and then shared by every emulated board.</summary>
internal static class Images
{
    private static readonly RewrittenCode Code = new(
        ImageRewriter.Rewrite,
        name => name.Name == typeof(Hooks).Assembly.GetName().Name ? typeof(Hooks).Assembly : null);

    /// <summary>The assembly that has the Main for a board with these settings.</summary>
    public static string NameFor(BoardSettings settings) =>
        settings.Radio == RadioKind.Rig ? "Wpccn.Esp32"
        : settings.Role == Role.AccessPoint ? "Wpccn.Sx1262Ap"
        : "Wpccn.Sx1262Node";

    /// <summary>An image's Main. That never returns, so its thread must not keep the process alive.</summary>
    public static ThreadStart MainOf(string image)
    {
        var main = Code.Start(new AssemblyName(image)).EntryPoint!.CreateDelegate<ThreadStart>();
        return () =>
        {
            Thread.CurrentThread.IsBackground = true;
            main();
        };
    }

    /// <summary>A board as its descriptor has it, with a power transmitter wired as its settings say.</summary>
    public static Wiring WiringOf(RadioKind make, BoardSettings settings, double turnUs)
    {
        BoardDescriptor board = BoardDescriptor.Of(make);
        var wiring = new Wiring
        {
            IsS3 = board.IsS3,
            TurnNs = (int)Math.Round(1e3 * turnUs),
            Gate = settings.GatePin,
            GateActiveLow = settings.GateActiveLow,
            GateDelayUs = settings.GateDelayUs,
        };
        if (board.Sx1262 is not { } pins) return wiring;
        (wiring.Clock, wiring.Miso, wiring.Mosi) = (pins.Clock, pins.Miso, pins.Mosi);
        (wiring.ChipSelect, wiring.Reset, wiring.Busy) = (pins.ChipSelect, pins.Reset, pins.Busy);
        return wiring;
    }

    /// <summary>A drive on which both copies of the settings have just been deployed.</summary>
    public static Flash FlashWith(BoardSettings settings)
    {
        var record = new Codec(StoredSettings.MaxBytes);
        StoredSettings.Encode(settings, record);
        byte[] bytes = record.Bytes[..record.Position];
        return new Flash { [@"I:\wpccn0.bin"] = bytes, [@"I:\wpccn1.bin"] = bytes };
    }
}
