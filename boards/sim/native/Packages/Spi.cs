using System;

namespace Wpccn.StandIns.Packages;

// System.Device.Spi, and the pin map of Hardware.Esp32. The refusals are those of nf-interpreter's nanoHAL_Spi.cpp,
// sys_dev_spi_native_System_Device_Spi_SpiDevice.cpp and the ESP32's cpu_spi.cpp.

public enum DeviceFunction
{
    SPI1_MOSI = 0x1_0100,
    SPI1_MISO = 0x1_0101,
    SPI1_CLOCK = 0x1_0102,
    SPI2_MOSI = 0x1_0200,
    SPI2_MISO = 0x1_0201,
    SPI2_CLOCK = 0x1_0202,
}

public static class Configuration
{
    public static void SetPinFunction(int pin, DeviceFunction value)
    {
        int bus = ((int)value >> 8) - 0x101, wire = (int)value & 0xFF;
        if (bus is < 0 or > 1 || wire > 2) throw new ArgumentException("no such function of a pin");
        Esp32.Current.Peripherals.SpiPins[3 * bus + wire] = pin;
    }
}

public sealed class SpiConnectionSettings
{
    internal readonly int Bus;
    internal readonly int ChipSelect;

    public SpiConnectionSettings(int busId, int chipSelectLine)
    {
        Bus = busId - 1;
        ChipSelect = chipSelectLine;
    }

    public int ClockFrequency { get; set; }
}

public sealed class SpiDevice
{
    // The SX1262's limit. The chip model times a transfer's bytes at 8 MHz whatever is asked for.
    private const int FastestChipHz = 16_000_000;

    // The package's checks, and ESP-IDF's setting up of a polled transaction.
    private const int TransferTurns = 5;
    private const int TransferUs = 30;

    private readonly bool _reachesChip;

    public SpiDevice(SpiConnectionSettings settings)
    {
        Esp32 board = Esp32.Current;
        if (settings.Bus is < 0 or > 1 || settings.ChipSelect < -1) throw new ArgumentException("no such SPI bus");
        int[] pins = board.Peripherals.SpiPins;
        int mosi = pins[3 * settings.Bus], miso = pins[3 * settings.Bus + 1], clock = pins[3 * settings.Bus + 2];
        if (!board.Peripherals.IsSpiStarted[settings.Bus]
            && !(board.Wiring.CanDrive(mosi) && board.Wiring.CanDrive(clock) && GpioController.Reserve(board, mosi)
                && GpioController.Reserve(board, miso) && GpioController.Reserve(board, clock)))
        {
            throw new ArgumentException("the SPI bus's pins are not configured, or not free");
        }
        board.Peripherals.IsSpiStarted[settings.Bus] = true;
        if (settings.ChipSelect >= 0 && !GpioController.Reserve(board, settings.ChipSelect))
        {
            throw new InvalidOperationException("the chip select is in use");
        }
        Wiring wired = board.Wiring;

        // A rate of 0 asks for the bus's highest.
        _reachesChip = mosi == wired.Mosi && miso == wired.Miso && clock == wired.Clock
            && settings.ChipSelect == wired.ChipSelect && settings.ClockFrequency is > 0 and <= FastestChipHz;
    }

    public void TransferFullDuplex(ushort[] writeBuffer, ushort[] readBuffer)
    {
        RequireSameLength(writeBuffer.Length, readBuffer.Length);
        if (writeBuffer != readBuffer) Array.Copy(writeBuffer, readBuffer, writeBuffer.Length);
        if (_reachesChip) Esp32.Current.Chip.TransferWords(readBuffer);
        else Array.Clear(readBuffer, 0, readBuffer.Length);
    }

    public void TransferFullDuplex(SpanByte writeBuffer, SpanByte readBuffer)
    {
        RequireSameLength(writeBuffer.Length, readBuffer.Length);
        var bytes = new byte[writeBuffer.Length];
        if (_reachesChip)
        {
            Array.Copy(writeBuffer.Bytes, writeBuffer.Start, bytes, 0, bytes.Length);
            Esp32.Current.Chip.TransferBytes(bytes, bytes.Length);
        }
        Array.Copy(bytes, 0, readBuffer.Bytes, readBuffer.Start, bytes.Length);
    }

    // The native code does not refuse this: it transfers the longer length, and so runs past the shorter buffer.
    private static void RequireSameLength(int written, int read)
    {
        Esp32.Current.Processor.Spend(TransferTurns, TransferUs);
        if (written != read) throw new ArgumentException("a board would run past the end of the shorter buffer");
    }
}
