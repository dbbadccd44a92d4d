using System.Device.Gpio;
using nanoFramework.Hardware.Esp32;
using Wpccn.Board;
using Wpccn.Sx1262;

namespace Wpccn.Esp32;

/// <summary>The wires from an ESP32 to its SX1262. They stay open until the power goes.</summary>
internal sealed class Esp32Bus : ISx1262Bus
{
    private readonly GpioController _gpio = new();
    private readonly SpiPort _spi;
    private readonly GpioPin _busy;
    private readonly GpioPin _reset;

    public Esp32Bus(RadioPins pins)
    {
        Configuration.SetPinFunction(pins.Clock, DeviceFunction.SPI1_CLOCK);
        Configuration.SetPinFunction(pins.Miso, DeviceFunction.SPI1_MISO);
        Configuration.SetPinFunction(pins.Mosi, DeviceFunction.SPI1_MOSI);
        _spi = new SpiPort(pins.ChipSelect);
        _busy = _gpio.OpenPin(pins.Busy, PinMode.Input);
        _reset = _gpio.OpenPin(pins.Reset, PinMode.Output);
    }

    // System.Device.Gpio has no way to read a pin that does not allocate. The driver seldom asks.
    public bool IsBusy => (bool)_busy.Read();

    public void HoldReset(bool held) => _reset.Write(!held);

    public void TransferWords(ushort[] words) => _spi.Transfer(words);

    public void TransferBytes(byte[] bytes, int length) => _spi.Transfer(bytes, length);
}
