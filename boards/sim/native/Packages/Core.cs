using System;

namespace Wpccn.StandIns.Packages;

// The parts of CoreLibrary, System.Threading and Hardware.Esp32 that touch the board.

public static class HighResTimer
{
    public static ulong GetCurrent() => (ulong)Esp32.Current.Processor.NowUs;
}

public static class Thread
{
    public static void Sleep(int millisecondsTimeout)
    {
        if (millisecondsTimeout < -1) throw new ArgumentOutOfRangeException(nameof(millisecondsTimeout));
        if (millisecondsTimeout == 0) return;
        Esp32.Current.Processor.Sleep(1_000L * (millisecondsTimeout < 0 ? int.MaxValue : millisecondsTimeout));
    }
}

public static class Console
{
    // The console prints as it is called, at 921,600 baud.
    private const int CharacterUs = 11;

    public static void WriteLine(string? value)
    {
        string line = value ?? "";
        Esp32.Current.Processor.Spend(turns: 4, CharacterUs * (line.Length + 2));
        Esp32.Current.Do(new Deed { Kind = DeedKind.Print, Line = line });
    }
}

/// <summary>On an ESP32 every instance reads the hardware generator.</summary>
public sealed class Random
{
    public int Next()
    {
        Peripherals state = Esp32.Current.Peripherals;
        int mixed = state.Random += 0x61C8_8647;
        mixed = (mixed ^ ((mixed >> 16) & 0xFFFF)) * 0x45D_9F3B;
        mixed = (mixed ^ ((mixed >> 16) & 0xFFFF)) * 0x45D_9F3B;
        return (mixed ^ ((mixed >> 16) & 0xFFFF)) & int.MaxValue;
    }
}

public readonly struct SpanByte
{
    internal readonly byte[] Bytes;
    internal readonly int Start;

    public SpanByte(byte[] array, int start, int length)
    {
        if (start < 0 || length < 0 || start + length > array.Length)
        {
            throw new ArgumentOutOfRangeException(nameof(length));
        }
        Bytes = array;
        Start = start;
        Length = length;
    }

    public int Length { get; }

    public static implicit operator SpanByte(byte[] array) => new(array, 0, array.Length);
}

public sealed class CancellationTokenSource : IDisposable
{
    public CancellationTokenSource(int millisecondsDelay)
    {
        if (millisecondsDelay < -1) throw new ArgumentOutOfRangeException(nameof(millisecondsDelay));
        Token = new CancellationToken { EndUs = Esp32.Current.Processor.NowUs + 1_000L * millisecondsDelay };
    }

    public CancellationToken Token { get; }

    public void Dispose()
    {
    }
}

public struct CancellationToken
{
    /// <summary>When it is cancelled; 0 for never.</summary>
    internal long EndUs;
}
