using System;

namespace Wpccn.Esp32;

/// <summary>Lets an image build without System.Device.Spi. <c>wpccn image</c> refuses such a build.</summary>
internal sealed class SpiPort
{
    private readonly NotSupportedException _absent = new("this image was built without -p:WithSpi=true");

    public SpiPort(int chipSelectPin) => throw _absent;

    public void Transfer(ushort[] words) => throw _absent;

    public void Transfer(byte[] bytes, int length) => throw _absent;
}
