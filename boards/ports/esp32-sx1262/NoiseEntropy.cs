using Wpccn.Hal;

namespace Wpccn.Esp32;

/// <summary>The ESP32's generator, mixed with a stream that the radio's noise seeds.</summary>
/// <remarks>
/// <see cref="System.Random"/> reads the hardware generator, which Espressif vouches for only while Wi-Fi or
/// Bluetooth is on. A node runs neither, so the seed is what keeps one boot's nonces from the next's.
/// </remarks>
internal sealed class NoiseEntropy : IEntropy
{
    private readonly System.Random _hardware;
    private long _state;

    public NoiseEntropy(System.Random hardware, long seed)
    {
        _hardware = hardware;
        _state = seed;
    }

    public int NextInt32()
    {
        // Knuth's 64-bit congruential generator, of which the high half is the good one.
        _state = _state * 6_364_136_223_846_793_005 + 1_442_695_040_888_963_407;
        return (int)(_state >> 32) ^ _hardware.Next() ^ (_hardware.Next() << 1);
    }
}
