using System;

namespace Wpccn.StandIns.Packages;

// Hardware.Esp32.Rmt. nf-interpreter does not have version 3's native code yet. The refusals are those of the version
// before it, and the limits of the peripheral itself: its divider, its memory, and which channels can send.

public abstract class RmtChannelSettings
{
    private protected RmtChannelSettings(int pinNumber) => PinNumber = pinNumber;

    public int PinNumber { get; }

    public int ResolutionHz { get; set; } = 1_000_000;

    public byte NumberOfMemoryBlocks { get; set; } = 1;

    public bool SignalInverterEnabled { get; set; }
}

public sealed class TransmitChannelSettings : RmtChannelSettings
{
    public TransmitChannelSettings(int pinNumber) : base(pinNumber)
    {
    }

    public bool EnableCarrierWave { get; set; }

    public bool EnableLooping { get; set; }

    public bool EnableIdleLevelOutput { get; set; } = true;

    public bool IdleLevel { get; set; }
}

public abstract class TransmitterEncodedChannel : IDisposable
{
    public void Dispose() => Release();

    private protected abstract void Release();
}

public sealed class TransmitterChannel : TransmitterEncodedChannel
{
    private const int Blocks = 8;
    private const int SourceHz = 80_000_000;
    private const int LargestDivider = 256;
    private const int High = 0x8000;
    private const int OpenUs = 500;
    private const int SendUs = 100;

    private readonly int _pin;
    private readonly int _divider;
    private readonly int _symbols;
    private readonly bool _isInverted;
    private int _blocks;
    private long _idleFromUs;

    public TransmitterChannel(TransmitChannelSettings settings)
    {
        Esp32 board = Esp32.Current;
        board.Processor.Spend(turns: 30, OpenUs);
        _pin = settings.PinNumber;
        _isInverted = settings.SignalInverterEnabled;
        _divider = settings.ResolutionHz > 0 ? SourceHz / settings.ResolutionHz : 0;
        _symbols = settings.NumberOfMemoryBlocks * (board.Wiring.IsS3 ? 48 : 64);
        if (!board.Wiring.CanDrive(_pin) || _divider is < 1 or > LargestDivider || _symbols == 0)
        {
            throw new ArgumentException("RMT refuses the pin, the resolution or the memory");
        }
        if (settings.EnableCarrierWave || settings.EnableLooping
            || !settings.EnableIdleLevelOutput || settings.IdleLevel)
        {
            throw new NotSupportedException("the stand-in has no carrier, no loop and no high idle level");
        }
        _blocks = Claim(board, settings.NumberOfMemoryBlocks);
        Disconnect(board, _pin);
        board.Peripherals.Driver[_pin] = this;
        if (_pin == board.Wiring.Gate && _isInverted != board.Wiring.GateActiveLow)
        {
            throw new InvalidOperationException("the idle level would key the power transmitter");
        }
    }

    public void SendData(byte[] data, bool waitTxDone)
    {
        Esp32 board = Esp32.Current;
        if (_blocks == 0) throw new ObjectDisposedException(nameof(TransmitterChannel));
        if (data.Length % 4 != 0) throw new ArgumentException("RMT takes whole symbols of four bytes");

        // A board would play more, but only for as long as an interrupt refills the memory.
        if (data.Length / 4 >= _symbols) throw new ArgumentException("the runs do not fit the channel's memory");
        board.Processor.Spend(turns: 4, SendUs);
        AwaitIdle(board);
        long startUs = board.Processor.NowUs, ticks = 0, onTicks = -1;
        for (int at = 0; at <= data.Length; at += 2)
        {
            int run = at < data.Length ? data[at] | (data[at + 1] << 8) : 0;
            bool ends = (run & ~High) == 0, isHigh = !ends && run >= High;
            if (isHigh && onTicks < 0) onTicks = ticks;
            if (!isHigh && onTicks >= 0) Pulse(board, startUs + Us(onTicks), Us(ticks) - Us(onTicks));
            if (!isHigh) onTicks = -1;
            if (ends) break;
            ticks += run & ~High;
        }
        _idleFromUs = startUs + Us(ticks);
        if (waitTxDone) AwaitIdle(board);
    }

    private protected override void Release()
    {
        Esp32 board = Esp32.Current;
        if (board.Peripherals.Driver[_pin] == this) Disconnect(board, _pin);

        // A classic ESP32 cannot stop within a run, and spins until that ends.
        bool spins = !board.Wiring.IsS3 && _idleFromUs > board.Processor.NowUs;
        board.Processor.Spend(turns: 10, OpenUs + (spins ? (int)Us(High) : 0));
        board.Peripherals.RmtBlocks &= ~_blocks;
        _blocks = 0;
    }

    /// <summary>Cuts a pin from its channel, as giving it any other use does.</summary>
    internal static void Disconnect(Esp32 board, int pin)
    {
        if (board.Peripherals.Driver[pin] == null) return;
        board.Peripherals.Driver[pin] = null;
        if (pin == board.Wiring.Gate) board.Do(new Deed { Kind = DeedKind.CutPulse });
    }

    // A channel takes its own block and those after it. On an ESP32-S3 only the first four can send.
    private static int Claim(Esp32 board, int count)
    {
        for (int first = 0; first < (board.Wiring.IsS3 ? 4 : Blocks) && first + count <= Blocks; first++)
        {
            int blocks = ((1 << count) - 1) << first;
            if ((board.Peripherals.RmtBlocks & blocks) != 0) continue;
            board.Peripherals.RmtBlocks |= blocks;
            return blocks;
        }
        throw new InvalidOperationException("no RMT channel has that much memory free");
    }

    private void AwaitIdle(Esp32 board)
    {
        long leftUs = _idleFromUs - board.Processor.NowUs;
        if (leftUs > 0) board.Processor.Spend(leftUs);
    }

    private long Us(long ticks) => ticks * _divider / (SourceHz / 1_000_000);

    private void Pulse(Esp32 board, long startUs, long durationUs)
    {
        if (_pin != board.Wiring.Gate || board.Peripherals.Driver[_pin] != this) return;
        board.Do(
            new Deed { Kind = DeedKind.Pulse, StartUs = startUs + board.Wiring.GateDelayUs, Amount = (int)durationUs });
    }
}
