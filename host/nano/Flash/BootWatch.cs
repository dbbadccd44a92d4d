using System.Diagnostics;
using System.IO.Ports;
using System.Text;
using Wpccn.Model;

namespace Wpccn.Nano;

/// <summary>Resets a board, and reads what it prints as it boots. Any contact by nanoff mutes it until then.</summary>
internal static class BootWatch
{
    private const int BaudRate = 921_600;
    private const int ResetMs = 200;
    private const int PollMs = 50;
    private const int LongestLine = 1_000;

    /// <summary>Gives each line as it comes, and null now and then while none does, until the time is up.</summary>
    public static IEnumerable<string?> Lines(
        string portName, TimeSpan limit, Action<string> say, CancellationToken interrupt)
    {
        using SerialPort port = Open(portName);
        Reset(port);
        say("Waiting for the board to boot. If nothing follows, press its reset button.");
        var line = new StringBuilder();
        for (var watch = Stopwatch.StartNew(); watch.Elapsed < limit;)
        {
            interrupt.ThrowIfCancellationRequested();
            int next = Read(port);
            if (next is >= ' ' and <= '~' && line.Length < LongestLine) line.Append((char)next);
            if (next < 0) yield return null;
            if (next != '\n') continue;
            yield return line.ToString();
            line.Clear();
        }
    }

    private static SerialPort Open(string name)
    {
        var port = new SerialPort(name, BaudRate) { ReadTimeout = PollMs };
        try
        {
            port.Open();
            return port;
        }
        catch (Exception error) when (FileError.Covers(error) || error is InvalidOperationException)
        {
            port.Dispose();
            throw new NanoToolException($"{name}: the board is written, but its port does not open: {error.Message}");
        }
    }

    // The usual wiring of a board's USB bridge: RTS without DTR holds the chip in reset.
    private static void Reset(SerialPort port)
    {
        try
        {
            port.DtrEnable = false;
            port.RtsEnable = true;
            Thread.Sleep(ResetMs);
            port.RtsEnable = false;
        }
        catch (IOException)
        {
            // This port has no such lines, so the user presses the button.
        }
    }

    private static int Read(SerialPort port)
    {
        try
        {
            return port.ReadByte();
        }
        catch (TimeoutException)
        {
            return -1;
        }
    }
}
