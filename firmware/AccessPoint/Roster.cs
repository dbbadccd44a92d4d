namespace Wpccn.Firmware;

/// <summary>The sources of a cell, or its relays: which have mini-slots, and how long each has been silent.</summary>
/// <remarks>Nodes count from 0, and sets are those of <see cref="NodeSet"/>.</remarks>
internal sealed class Roster
{
    /// <summary>The count of missed blocks at which a node has left. One that has never reported starts here.</summary>
    public const int Left = 15;

    /// <summary>Past <see cref="Left"/> and up to this count, a node may be just starting.</summary>
    public const int Starting = Left + 2;

    /// <summary>Where the count stops, and a mini-slot that joining added goes again.</summary>
    public const int Gone = 31;

    /// <summary>By node, the blocks in a row in which it has had a mini-slot and no report of its has come.</summary>
    public readonly byte[] Missed;

    /// <summary>Those that have mini-slots in this block.</summary>
    public long Members;

    /// <summary>The highest number among them.</summary>
    public int Count;

    /// <summary>Those that have yet to report in this block.</summary>
    public long Awaited;

    /// <summary>Those that had not, when the last round of reports was over.</summary>
    public long Missing;

    /// <summary>Those that have not been heard since a paced AP's period began.</summary>
    public long Unheard = -1;

    /// <summary>Set when a node that had left is heard again, for the reader to clear.</summary>
    public bool HasReturn;

    /// <summary>Those that always have a mini-slot.</summary>
    public readonly long Known;

    /// <summary>The place of the first among the nodes of the <see cref="BlockInput"/>.</summary>
    public readonly int FirstNode;

    /// <summary>Its address.</summary>
    public readonly int FirstAddress;

    private readonly bool _isSparse;
    private readonly EventLog _events;
    private long _nextMembers;

    public Roster(BlockInput input, bool isRelays, EventLog events)
    {
        AccessPointSettings settings = input.Settings;
        Count = isRelays ? settings.Relays : settings.Sources;
        Awaited = Members = _nextMembers = Known = NodeSet.First(Count);
        FirstNode = isRelays ? settings.MaxSources : 0;
        FirstAddress = isRelays ? Address.RelayBase + 1 : 1;
        _isSparse = input.Air.Version > 1;
        _events = events;
        Missed = new byte[isRelays ? settings.MaxRelays : settings.MaxSources];
        for (int i = 0; i < Missed.Length; i++) Missed[i] = Left;
    }

    /// <summary>Those that have reported in the latest round.</summary>
    public long Heard => Members & ~Awaited;

    /// <summary>Whether the next full block will have other mini-slots.</summary>
    public bool IsChanging => Members != _nextMembers;

    /// <summary>Starts a block, with the mini-slots that the last one added or gave up.</summary>
    public void Open()
    {
        Awaited = _nextMembers;
        if (Members == _nextMembers) return;
        Members = _nextMembers;
        Count = Missed.Length;
        while (Count > 0 && !NodeSet.Has(Members, Count - 1)) Count--;
    }

    public bool IsMember(int node) => node >= 0 && node < Count && (Members & (1L << node)) != 0;

    /// <summary>
    /// False for the empty mini-slot that a higher number's joining has opened, once it has long been so.
    /// </summary>
    public bool IsExpected(int node) => Missed[node] < Gone || NodeSet.Has(Known, node);

    /// <summary>Whether someone is joining, starting, or unheard after at most so many tries.</summary>
    public bool Awaits(int retries)
    {
        Unheard &= ~Heard;
        for (int node = 0; (Unheard & Missing) != 0 && node < Count; node++)
        {
            int missed = Missed[node];
            if (NodeSet.Has(Unheard & Missing, node) && (missed <= retries || missed is > Left and <= Starting))
            {
                return true;
            }
        }
        return (_nextMembers & ~Members) != 0;
    }

    /// <summary>Notes the report of a node that is awaited.</summary>
    public void Hear(int node)
    {
        Awaited ^= 1L << node;
        if (Missed[node] == 0) return;
        if (Missed[node] >= Left)
        {
            HasReturn = true;
            _events.Record(BlockEvent.NodeJoined, FirstAddress + node);
        }
        Missed[node] = 0;
    }

    /// <summary>Gives a node a mini-slot from the next block on.</summary>
    /// <returns>False if there is no room for its number.</returns>
    public bool Join(int node)
    {
        if (node < 0 || node >= Missed.Length) return false;
        for (int i = _isSparse ? node : 0; i <= node; i++)
        {
            if (!NodeSet.Has(_nextMembers, i)) Missed[i] = Left;
            _nextMembers |= 1L << i;
        }
        return true;
    }

    /// <summary>Ends the block's reports, and counts who was silent.</summary>
    public void Close()
    {
        Missing = Awaited;
        if (Missing == 0) return;
        for (int node = Count - 1; node >= 0; node--)
        {
            if (!NodeSet.Has(Missing, node)) continue;
            if (Missed[node] < Gone && ++Missed[node] == Left)
            {
                _events.Record(BlockEvent.NodeLeft, FirstAddress + node);
            }
            bool mayGo = _isSparse || (node == Count - 1 && _nextMembers == Members);
            if (Missed[node] == Gone && !NodeSet.Has(Known, node) && mayGo) _nextMembers &= ~(1L << node);
        }
    }
}
