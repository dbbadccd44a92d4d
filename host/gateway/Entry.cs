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
        for (; body.Has(at); at = body.After(at))
        {
            int[] numbers = new int[body.Numbers(at)];
            for (int i = 0; i < numbers.Length; i++) numbers[i] = body.Number(at, i);
            byte[] payload = body.Bytes[body.PayloadAt(at)..body.After(at)];
            entries.Add(new Entry(datagram.Boot, datagram.Block, body.Kind(at), numbers, payload));
        }
        return at == body.Length ? entries : null;
    }
}
