using Wpccn.Board;
using Wpccn.Hal;

namespace Wpccn.Link;

/// <summary>
/// One datagram of the link: "WR", a version, the kind, the board's boot number, a sequence number, a body.
/// </summary>
internal sealed class Datagram
{
    /// <summary>What one Ethernet frame holds, so that nothing is fragmented.</summary>
    public const int MaxBytes = 1_472;

    /// <summary>The most frames that go with one step, so that the payloads in them fit the reply.</summary>
    public const int MaxFrames = 2;

    private const int MagicAndVersion = 'W' | 'R' << 8 | 1 << 16;

    public readonly Codec Body;
    public Message Kind;
    public int Boot;
    public int Sequence;

    public Datagram(int capacity = MaxBytes) => Body = new Codec(capacity);

    public void StartWriting(Message kind, int boot, int sequence)
    {
        Kind = kind;
        Boot = boot;
        Sequence = sequence;
        Body.StartWriting();
        Header();
    }

    /// <summary>
    /// Reads the header of the <paramref name="length"/> bytes received, and tells whether it is ours.
    /// </summary>
    public bool StartReading(int length)
    {
        Body.StartReading(length);
        Header();
        return Body.FaultAt < 0;
    }

    /// <summary>Reads or writes a frame on its way to the air.</summary>
    public void SentFrame(RadioFrame frame)
    {
        Frame(frame);
        frame.RateBps = Body.Ranged(frame.RateBps, 0, int.MaxValue);
        frame.DurationUs = Body.Ranged(frame.DurationUs, 0, int.MaxValue);
        frame.IdealBits = Body.Real(frame.IdealBits, 0, int.MaxValue);
        frame.PowerCentiDbm = Body.Word(frame.PowerCentiDbm);
    }

    /// <summary>Reads or writes a frame that has arrived.</summary>
    public void ReceivedFrame(RadioFrame frame)
    {
        Frame(frame);
        frame.RssiCentiDbm = Body.Word(frame.RssiCentiDbm);
    }

    private void Frame(RadioFrame frame)
    {
        frame.Length = Body.Small(frame.Length, RadioFrame.MaxLength);
        Body.Copy(frame.Bytes, 0, frame.Length);
        frame.StartUs = Body.Number(frame.StartUs, 8);
    }

    private void Header()
    {
        Body.Require(Body.Number(MagicAndVersion, 3) == MagicAndVersion);
        Kind = (Message)Body.Small((int)Kind, (int)Message.Reply);
        Boot = Body.Word(Boot);
        Sequence = Body.Word(Sequence);
    }
}
