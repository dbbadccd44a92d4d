using System;
using System.Device.Spi;

namespace Wpccn.Esp32;

/// <summary>The first SPI bus, in mode 0 at 8 MHz. An ESP32 sends each word's low byte first.</summary>
internal sealed class SpiPort
{
    private readonly SpiDevice _device;

    public SpiPort(int chipSelectPin) =>
        _device = new SpiDevice(new SpiConnectionSettings(1, chipSelectPin) { ClockFrequency = 8_000_000 });

    public void Transfer(ushort[] words) => _device.TransferFullDuplex(words, words);

    public void Transfer(byte[] bytes, int length) =>
        _device.TransferFullDuplex(new SpanByte(bytes, 0, length), new SpanByte(bytes, 0, length));
}
