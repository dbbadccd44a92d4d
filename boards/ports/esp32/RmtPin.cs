using System.Device.Gpio;
using nanoFramework.Hardware.Esp32.Rmt;
using Wpccn.Board;

namespace Wpccn.Esp32;

/// <summary>
/// A pin driven by the RMT peripheral, which needs neither the interpreter nor an interrupt to end a pulse.
/// </summary>
internal sealed class RmtPin : IPulsePin
{
    private readonly GpioController _gpio = new();
    private readonly TransmitChannelSettings _settings;
    private TransmitterChannel? _channel;

    public RmtPin(int pin, bool activeLow, int blocks, int symbolsPerBlock)
    {
        _settings = new TransmitChannelSettings(pin)
        {
            NumberOfMemoryBlocks = (byte)blocks,
            SignalInverterEnabled = activeLow,
            EnableCarrierWave = false,
            EnableLooping = false,
            EnableIdleLevelOutput = true,
            IdleLevel = false,
        };
        // A symbol holds two runs. The driver adds a symbol to end them, and the buffer is rounded up by another.
        MaxRuns = 2 * (blocks * symbolsPerBlock - 2);
    }

    public int MaxRuns { get; }

    public void Open(int tickUs)
    {
        _settings.ResolutionHz = 1_000_000 / tickUs;
        _channel = new TransmitterChannel(_settings);
    }

    public void Play(byte[] runs) => (_channel ??= new TransmitterChannel(_settings)).SendData(runs, false);

    // The package has no call that stops a channel. Making the pin an input cuts it from the RMT at once, and lets
    // the resistor hold it off; an output would start low, which keys an active-low transmitter.
    public void Abort()
    {
        TransmitterChannel? stopped = _channel;
        _channel = null;
        try
        {
            int pin = _settings.PinNumber;
            _gpio.OpenPin(pin, _settings.SignalInverterEnabled ? PinMode.InputPullUp : PinMode.InputPullDown);
            _gpio.ClosePin(pin);
        }
        finally
        {
            stopped?.Dispose();
        }
        _channel = new TransmitterChannel(_settings);
    }
}
