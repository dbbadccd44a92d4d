using System.Security.Cryptography;
using Wpccn.Board;

namespace Wpccn.Gateway;

/// <summary>
/// The gateway's end of the backhaul, without its socket: it judges each datagram and writes the answer.
/// </summary>
/// <remarks>
/// A batch counts only in a session that this process has drawn, and only with a higher count than the last. Any other
/// is challenged to come again in the next session, which a recording cannot do. So nothing about replays is stored.
/// </remarks>
internal sealed class BackhaulEnd(Hub hub, byte[]? key)
{
    private static readonly TimeSpan PublishPatience = TimeSpan.FromMilliseconds(100);

    private readonly BackhaulDatagram _datagram = new(key);
    private long _session = Draw();
    private long _nextSession = Draw();
    private int _count;
    private int? _storedBatch;

    /// <summary>Holds the datagram, and then its answer.</summary>
    public byte[] Buffer => _datagram.Body.Bytes;

    /// <summary>Takes a datagram, and gives the length of the answer; 0 for none.</summary>
    public int Answer(int length, object sender)
    {
        DatagramFault fault = _datagram.Open(length);
        if (fault != DatagramFault.None || _datagram.Type != DatagramType.Batch) return Refuse(fault, sender);
        if (_datagram.Session == _nextSession)
        {
            (_session, _nextSession, _count, _storedBatch) = (_nextSession, Draw(), _datagram.Count - 1, null);
        }
        if (_datagram.Session != _session) return Challenge(sender);
        if (_datagram.Count - _count <= 0)
        {
            hub.Journal.Tally("replayed datagrams", $"ignored a replayed or late datagram from {sender}");
            return 0;
        }
        _count = _datagram.Count;
        if (Entry.AllOf(_datagram) is not { } entries) return Refuse(DatagramFault.Foreign, sender);
        hub.State.Hear(_datagram.Boot, _datagram.Block, hub.Now);

        // The same batch comes again if its answer was lost.
        if (_storedBatch != _datagram.Batch && !hub.TryTake(entries, hub.Now)) return 0;
        _storedBatch = _datagram.Batch;
        if (!SpinWait.SpinUntil(() => hub.IsSafe, PublishPatience)) return 0;
        _datagram.Begin(DatagramType.Stored);
        hub.Commands.Offer(_datagram);
        return _datagram.Seal();
    }

    private static long Draw() => BitConverter.ToInt64(RandomNumberGenerator.GetBytes(sizeof(long))) | 1;

    private int Challenge(object sender)
    {
        // An AP that has just started has no session. One that outlived the last gateway has an old one.
        if (_datagram.Session != 0)
        {
            hub.Journal.Tally(
                "datagrams of an earlier session",
                $"challenged {sender}, whose datagram is a replay or from before this gateway started");
        }
        _datagram.Session = _nextSession;
        _datagram.Begin(DatagramType.Challenge);
        return _datagram.Seal();
    }

    private int Refuse(DatagramFault fault, object sender)
    {
        var (what, cause) = fault switch
        {
            DatagramFault.WrongTag => ("datagrams with a wrong tag", key is null
                ? "its tag is wrong; if the cell has a key, give it with --cell or --key-file"
                : "its tag is wrong; does the AP have this key?"),
            DatagramFault.OtherVersion => ("datagrams of another version", "it is of another version; update wpccn"),
            _ => ("foreign datagrams", "it is not an AP's"),
        };
        hub.Journal.Tally(what, $"ignored a datagram from {sender}: {cause}");
        return 0;
    }
}
