using System;

namespace Wpccn.StandIns;

/// <summary>What the emulator writes into an image. Only <see cref="Sensed"/> changes what the image does.</summary>
public static class Hooks
{
    /// <summary>Thousandths of a turn since the board last charged them to its clock.</summary>
    [ThreadStatic]
    internal static long MilliTurns;

    /// <summary>A basic block starts.</summary>
    public static void Count(int method, int milliTurns) => MilliTurns += milliTurns;

    /// <summary>Two 64-bit numbers are about to be compared.</summary>
    public static void Compare(long left, long right) => Esp32.Running?.Processor.Comparisons.Note(left - right);

    /// <summary>The supervisor is about to wait.</summary>
    public static void Idle(long deadlineUs) => Esp32.Current.Idle(deadlineUs);

    /// <summary>A handler has caught an exception, which must not keep a board alive once its power has gone.</summary>
    public static void Caught() => Esp32.Current.Baton.ThrowIfEnded();

    /// <summary>An AP, a source or a relay has been built.</summary>
    public static void Started(object station) => Esp32.Current.CatchUp().Started(station);

    /// <summary>The AP's solver has returned.</summary>
    public static void Solved() => Esp32.Current.Processor.Spend(Esp32.Current.CatchUp().Solved());

    /// <summary>The AP's application has taken a payload.</summary>
    public static void Deliver(int source, int stream, int sequence, byte[] buffer, int offset, int bits) =>
        Esp32.Current.CatchUp().Deliver(source, stream, sequence, buffer, offset, bits);

    /// <summary>The same, for an application that may refuse it.</summary>
    public static bool TryDeliver(bool taken, int source, int stream, int sequence, byte[] buffer, int offset, int bits)
    {
        if (taken) Deliver(source, stream, sequence, buffer, offset, bits);
        return taken;
    }

    /// <summary>
    /// In place of sending the board's own reading. The emulator is the sensor, and offers the scenario's.
    /// </summary>
    public static bool Sensed(object source, byte[] payload, int bits) => true;

    /// <summary>The AP has ended a block. The board stops there until the cell goes on.</summary>
    public static void BlockEnded(int block)
    {
        Esp32.Current.CatchUp().BlockEnded(block);
        Esp32.Current.CatchUp();
    }
}
