namespace Wpccn.Firmware;

/// <summary>What an AP knows of a node. Its owner allocates it once, and has it filled again and again.</summary>
public sealed class NodeState
{
    /// <summary>A gain that the AP does not know.</summary>
    public const int NoLink = CentiDb.NoLink;

    /// <summary>From the power transmitter to the node.</summary>
    public int DownlinkCentiDb;

    /// <summary>From the node to the AP, without a relay.</summary>
    public int UplinkCentiDb;

    /// <summary>The energy that it last reported; -1 if it reports none.</summary>
    public int StoredUj;

    /// <summary>The <see cref="Address"/> that it sent to in the latest block; -1 if it had no slot.</summary>
    public int Receiver;

    /// <summary>The blocks in a row in which its report has not come. From 15 on it has left, or never came.</summary>
    public int SilentBlocks;
}
