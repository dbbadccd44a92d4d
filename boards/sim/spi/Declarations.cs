namespace System.Device.Spi;

// What the SPI binding compiles against where nanoFramework.System.Device.Spi cannot be restored. The emulator
// replaces these types with their stand-ins, as it does those of any native package. No board can run them.

public sealed class SpiConnectionSettings
{
    public SpiConnectionSettings(int busId, int chipSelectLine) => throw new NotSupportedException();

    public int ClockFrequency { get; set; }
}

public sealed class SpiDevice
{
    public SpiDevice(SpiConnectionSettings settings) => throw new NotSupportedException();

    public void TransferFullDuplex(ushort[] writeBuffer, ushort[] readBuffer) => throw new NotSupportedException();

    public void TransferFullDuplex(SpanByte writeBuffer, SpanByte readBuffer) => throw new NotSupportedException();
}
