using System.Device.Gpio;
using Wpccn.Board;
using Wpccn.Esp32;

namespace DoorNode;

/// <summary>A reed switch between GPIO 4 and ground. Each reading is one bit: 1 while the door is open.</summary>
internal sealed class DoorSensor : ISensor
{
    private readonly GpioPin _switch = new GpioController().OpenPin(4, PinMode.InputPullUp);

    // Be generous: a turn of an empty loop takes up to 19 us, and a call into the GPIO package about 300.
    public int LongestReadUs => 5_000;

    public int Read(byte[] reading)
    {
        reading[0] = (byte)(_switch.Read() == PinValue.High ? 1 : 0);
        return 1;
    }

    // The settings in flash give the board, the node's number, the key and how often to read.
    internal static void Main() => new NodeBoard(new DoorSensor()).RunForever();
}
