using Wpccn.Board;
using Wpccn.Firmware;

namespace Wpccn.Gateway;

/// <summary>One thing that an AP has said, by either way out. <see cref="EntryKind"/> names its numbers.</summary>
internal sealed record Entry(int Boot, int Block, EntryKind Kind, int[] Numbers, byte[] Payload)
{
    /// <summary>Whether it has the numbers of its kind, within their ranges. An unknown kind may have any.</summary>
    public bool IsWellFormed => Kind switch
    {
        EntryKind.Reading => Numbers is [> 0 and <= Address.MaxSources, _, >= 0 and <= ushort.MaxValue, > 0, ..]
            && Payload.Length == (Numbers[3] + 7L) / 8,
        EntryKind.Node => Numbers.Length >= 6 && CellNames.IsNode(Numbers[0]),
        EntryKind.Totals or EntryKind.Outcome => Numbers.Length >= 3,
        EntryKind.Event => Numbers.Length >= 2,
        _ => true,
    };

    /// <summary>The entries of an opened datagram; null if the last is cut short.</summary>
    public static List<Entry>? AllOf(BackhaulDatagram datagram)
    {
        Entries body = datagram.Body;
        List<Entry> entries = [];
        int at = BackhaulDatagram.HeaderLength;
        for (; body.Has(at); at = body.After(at)) entries.Add(At(body, at, datagram.Boot, datagram.Block));
        return at == body.Length ? entries : null;
    }

    public static Entry At(Entries body, int at, int boot, int block) => new(
        boot, block, body.Kind(at), [.. Enumerable.Range(0, body.Numbers(at)).Select(i => body.Number(at, i))],
        body.Bytes[body.PayloadAt(at)..body.After(at)]);
}
