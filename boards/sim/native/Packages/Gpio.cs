using System;

namespace Wpccn.StandIns.Packages;

// System.Device.Gpio. The refusals are those of its GpioController.cs, and of nf-interpreter's
// sys_dev_gpio_native_System_Device_Gpio_GpioPin.cpp and the ESP32's cpu_gpio.cpp.

public enum PinMode
{
    Input,
    InputPullDown,
    InputPullUp,
    Output,
}

public readonly struct PinValue
{
    private readonly bool _isHigh;

    private PinValue(bool isHigh) => _isHigh = isHigh;

    public static implicit operator PinValue(bool value) => new(value);

    public static explicit operator bool(PinValue value) => value._isHigh;
}

public sealed class GpioController
{
    public GpioPin OpenPin(int pinNumber, PinMode mode)
    {
        Esp32 board = Esp32.Current;
        board.Processor.Spend(turns: 40, GpioPin.AccessUs);
        if (!Reserve(board, pinNumber)) throw new InvalidOperationException("GPIO " + pinNumber + " is not free");

        // As in the package, a refused mode leaves the pin reserved.
        if (mode == PinMode.Output && !board.Wiring.CanDrive(pinNumber))
        {
            throw new ArgumentException("GPIO " + pinNumber + " is an input only");
        }
        TransmitterChannel.Disconnect(board, pinNumber);
        var pin = new GpioPin(pinNumber, mode);

        // An output starts low.
        if (mode == PinMode.Output) pin.Write(false);
        return board.Peripherals.Opened[pinNumber] = pin;
    }

    public void ClosePin(int pinNumber)
    {
        Esp32 board = Esp32.Current;
        board.Processor.Spend(turns: 40, GpioPin.AccessUs);
        if (!board.Wiring.HasPin(pinNumber) || board.Peripherals.Opened[pinNumber] == null)
        {
            throw new InvalidOperationException("GPIO " + pinNumber + " is not open");
        }
        board.Peripherals.Opened[pinNumber] = null;
        board.Peripherals.IsReserved[pinNumber] = false;
    }

    internal static bool Reserve(Esp32 board, int pin) =>
        board.Wiring.HasPin(pin) && !board.Peripherals.IsReserved[pin] && (board.Peripherals.IsReserved[pin] = true);
}

public sealed class GpioPin
{
    /// <summary>What users report for a write. A read, which also allocates, is taken to cost the same.</summary>
    internal const int AccessUs = 300;

    private readonly int _number;
    private readonly PinMode _mode;

    internal GpioPin(int number, PinMode mode)
    {
        _number = number;
        _mode = mode;
    }

    public PinValue Read()
    {
        Esp32 board = Access();
        return _number == board.Wiring.Busy ? board.Chip.IsBusy : _mode == PinMode.InputPullUp;
    }

    public void Write(PinValue value)
    {
        Esp32 board = Access();
        if (_mode != PinMode.Output) throw new ArgumentException("GPIO " + _number + " is not an output");
        if (_number == board.Wiring.Reset) board.Chip.HoldReset(!(bool)value);
    }

    private Esp32 Access()
    {
        Esp32 board = Esp32.Current;
        if (board.Peripherals.Opened[_number] != this && !board.Peripherals.IsReserved[_number])
        {
            throw new ObjectDisposedException("GPIO " + _number);
        }
        board.Processor.Spend(turns: 0, AccessUs);
        return board;
    }
}
