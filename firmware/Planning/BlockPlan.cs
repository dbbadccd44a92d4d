namespace Wpccn.Firmware;

/// <summary>A block's schedule as the beacon carries it. Times count from time zero, when the harvest starts.</summary>
public sealed class BlockPlan
{
    /// <summary>Each slot's sender, as an <see cref="Address"/>. Slots are in sending order.</summary>
    public readonly byte[] Sender;

    /// <summary>Each slot's receiver.</summary>
    public readonly byte[] Receiver;

    /// <summary>When each slot starts.</summary>
    public readonly int[] StartUs;

    /// <summary>Each slot's length.</summary>
    public readonly int[] DurationUs;

    /// <summary>The payload that each slot carries.</summary>
    public readonly int[] Bits;

    /// <summary>Each slot's bit rate; 0 in the paper profile, where it is the bits over the length.</summary>
    public readonly int[] RateBps;

    /// <summary>What each slot's sender radiates.</summary>
    public readonly short[] PowerCentiDbm;

    /// <summary>Slots in use.</summary>
    public int SlotCount;

    /// <summary>How long the power transmitter is on.</summary>
    public int HarvestUs;

    /// <summary>When the block ends.</summary>
    public int TotalUs;

    /// <summary>How far two stations may disagree on any of these times.</summary>
    public int GuardUs;

    // The nonces of the nodes that wait to trust the AP, and 0 for a relayed source that was heard but left out.
    internal readonly byte[] EchoAddress;
    internal readonly int[] EchoNonce;
    internal int EchoCount;

    /// <summary>Whether the harvest comes before the beacon, and the block has no other control frame.</summary>
    internal bool IsSteady;

    /// <summary>What a steady beacon acknowledges to the source that has read it.</summary>
    internal int Ack;

    internal BlockPlan(int capacity)
    {
        Sender = new byte[capacity];
        Receiver = new byte[capacity];
        StartUs = new int[capacity];
        DurationUs = new int[capacity];
        Bits = new int[capacity];
        RateBps = new int[capacity];
        PowerCentiDbm = new short[capacity];
        EchoAddress = new byte[capacity];
        EchoNonce = new int[capacity];
    }

    internal void Clear() => SlotCount = EchoCount = HarvestUs = TotalUs = GuardUs = 0;

    internal void AddEcho(int address, int nonce)
    {
        EchoAddress[EchoCount] = (byte)address;
        EchoNonce[EchoCount++] = nonce;
    }
}
