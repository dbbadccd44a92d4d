using System.IO.Ports;
using Wpccn.Model;

namespace Wpccn.Gateway;

/// <summary>A console on a serial port, which may be unplugged and come back.</summary>
internal sealed class SerialInput : ConsoleInput
{
    private const int NapMs = 250;

    // ENOTTY, on Linux and macOS alike.
    private const int NotATerminal = 25;

    private readonly string _name;
    private readonly int _baud;
    private SerialPort _port;

    public SerialInput(string name, int baud)
    {
        (_name, _baud) = (name, baud);
        try
        {
            _port = Open();
        }
        catch (Exception error) when (IsPortError(error))
        {
            Exception inner = error.InnerException ?? error;
            string cause = IsGone ? "no such port"
                : inner.HResult == NotATerminal ? "it is not a serial port; a file goes with --console"
                : inner.Message;
            throw new InputException($"--port {name}: {cause}", error);
        }
    }

    protected override string? RereadablePath => null;

    private bool IsGone => !OperatingSystem.IsWindows() && !File.Exists(_name);

    public override void Dispose()
    {
        try
        {
            _port.Dispose();
        }
        catch (Exception error) when (IsPortError(error))
        {
            // It was unplugged.
        }
    }

    protected override void Read(Journal journal, Action<byte[]> take, CancellationToken stop)
    {
        journal.Say($"reading {_name} at {_baud} baud");
        byte[] buffer = new byte[ChunkBytes];
        while (!stop.IsCancellationRequested)
        {
            try
            {
                if (!_port.IsOpen) _port = Open();
                journal.Recover(nameof(SerialInput), $"{_name} is back");
                take(buffer[..ReadSome(buffer)]);
            }
            catch (Exception error) when (IsPortError(error) && !stop.IsCancellationRequested)
            {
                journal.Fail(nameof(SerialInput), $"{_name} has gone away; waiting for it");
                take([(byte)'\n']);
                Dispose();
                stop.WaitHandle.WaitOne(NapMs);
            }
        }
    }

    private static bool IsPortError(Exception error) =>
        error is IOException or UnauthorizedAccessException or InvalidOperationException or ArgumentException;

    private int ReadSome(byte[] buffer)
    {
        try
        {
            int length = _port.Read(buffer, 0, buffer.Length);
            return length > 0 ? length : throw new EndOfStreamException();
        }
        catch (TimeoutException)
        {
            // A port that has been unplugged may only fall silent, but it no longer answers this question.
            return _port.BytesToRead >= 0 && !IsGone ? 0 : throw new EndOfStreamException();
        }
    }

    // DTR and RTS stay low: on most ESP32 boards they are wired to the reset and boot pins.
    private SerialPort Open()
    {
        var port = new SerialPort(_name, _baud) { ReadTimeout = NapMs, DtrEnable = false, RtsEnable = false };
        port.Open();
        return port;
    }
}
