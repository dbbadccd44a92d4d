using System;
using nanoFramework.Hardware.Esp32;
using Wpccn.Board;
using Wpccn.Firmware;

namespace Wpccn.Esp32;

/// <summary>What every ESP32 image shares: the clock, the console, the pulse pins and the outer loop.</summary>
public abstract class Esp32Board : IBoard
{
    // The RMT has eight blocks of memory. The scope takes one, and the gate all the others.
    private const int GateBlocks = 7;

    private readonly int _symbolsPerBlock;
    private long _nowUs;

    /// <summary>Touches no hardware.</summary>
    /// <param name="symbolsPerBlock">The size of an RMT memory block: 64 on an ESP32, 48 on an ESP32-S3.</param>
    protected Esp32Board(int symbolsPerBlock) => _symbolsPerBlock = symbolsPerBlock;

    /// <inheritdoc/>
    public long NowUs
    {
        get
        {
            // nanoCLR keeps the value unsigned until it has been stored in a signed place.
            _nowUs = (long)HighResTimer.GetCurrent();
            return _nowUs;
        }
    }

    /// <summary>Runs the station that the settings in flash describe.</summary>
    public void RunForever()
    {
        var supervisor = new Supervisor(this, new FileStore());
        while (true) supervisor.RunOnce();
    }

    /// <inheritdoc/>
    public void WriteLine(string line) => Console.WriteLine(line);

    /// <inheritdoc/>
    public IPulsePin GatePin(int pin, bool activeLow) => new RmtPin(pin, activeLow, GateBlocks, _symbolsPerBlock);

    /// <inheritdoc/>
    public IPulsePin ScopePin(int pin) => new RmtPin(pin, false, 1, _symbolsPerBlock);

    /// <inheritdoc/>
    public abstract IStation? StartStation(BoardSettings settings, int boot, PowerGate gate, StatusLog status);

    /// <inheritdoc/>
    public abstract void StopStation();

    /// <inheritdoc/>
    public abstract void WaitUntil(long deadlineUs);
}
