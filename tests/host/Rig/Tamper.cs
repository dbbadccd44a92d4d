using Wpccn.Board;
using Wpccn.Firmware;
using Wpccn.Link;
using Wpccn.Rig;

namespace Wpccn.Tests.Rig;

/// <summary>Makes a sound board into a faulty one, by changing what passes between it and the rig.</summary>
internal static class Tamper
{
    private const int HeaderBytes = 12;
    private const int ReturnBytes = 1 + 8 + 8 + 4;

    // After the header: the time, no frames, and the boot number.
    private const int SettingsAt = HeaderBytes + 8 + 1 + 4;

    public static Message KindOf(byte[] datagram) => (Message)datagram[3];

    /// <summary>The board runs with other settings than the rig believes, and so computes other schedules.</summary>
    public static Func<byte[], IEnumerable<byte[]>> Settings(
        Action<AirSettings, AccessPointSettings> change) => datagram =>
    {
        if (KindOf(datagram) != Message.Start) return [datagram];
        var (codec, air, ap) = (new Codec(Datagram.MaxBytes), new AirSettings(), new AccessPointSettings());
        datagram.AsSpan(SettingsAt).CopyTo(codec.Bytes);
        codec.StartReading(datagram.Length - SettingsAt);
        SettingsFields.Cell(codec, air, ap);
        change(air, ap);
        codec.StartWriting();
        SettingsFields.Cell(codec, air, ap);
        return [[.. datagram[..SettingsAt], .. codec.Bytes[..codec.Position]]];
    };

    /// <summary>Each call that the board makes is changed, or with null left out.</summary>
    public static Func<byte[], IEnumerable<byte[]>> EachCall(Func<Call, Call?> change) => bytes =>
    {
        if (KindOf(bytes) != Message.Reply) return [bytes];
        var datagram = new Datagram();
        bytes.CopyTo(datagram.Body.Bytes, 0);
        datagram.StartReading(bytes.Length);
        Reply reply = Reply.Read(datagram)!;
        datagram.StartWriting(Message.Reply, datagram.Boot, datagram.Sequence);
        var board = new RemoteCell(datagram, datagram, new Unheeded());
        foreach (Call call in reply.Calls.Select(change).OfType<Call>()) Write(board, call);
        return [[.. datagram.Body.Bytes[..datagram.Body.Position], .. bytes[^ReturnBytes..]]];
    };

    /// <summary>
    /// Each reply keeps its header, and gets the calls that <paramref name="change"/> makes of its own.
    /// </summary>
    public static Func<byte[], IEnumerable<byte[]>> Calls(
        Func<byte[], byte[]> change, long? deadlineUs = null) => datagram =>
    {
        if (KindOf(datagram) != Message.Reply) return [datagram];
        byte[] end = datagram[^ReturnBytes..];
        if (deadlineUs is { } value) BitConverter.TryWriteBytes(end.AsSpan(1), value);
        return [[.. datagram[..HeaderBytes], .. change(datagram[HeaderBytes..^ReturnBytes]), .. end]];
    };

    private static void Write(RemoteCell board, Call call)
    {
        if (call is TransmitCall(var frame)) board.Transmit(frame);
        else if (call is ListenCall(var rateBps)) board.Listen(rateBps);
        else if (call is PulseCall(var startUs, var durationUs)) board.Pulse(startUs, durationUs);
        else if (call is DeliverCall got) board.Deliver(got.Source, got.Stream, got.Sequence, got.Payload, 0, got.Bits);
        else if (call is BlockEndedCall(var block)) board.BlockEnded(block);
        else board.Note(call.Kind);
    }

    private sealed class Unheeded : IApplication
    {
        public void Deliver(int source, int stream, int sequence, byte[] buffer, int offset, int bits)
        {
        }

        public void BlockEnded(int block)
        {
        }
    }
}
