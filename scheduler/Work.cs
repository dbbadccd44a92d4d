namespace Wpccn.Scheduler;

/// <summary>What the pieces of a solve are charged against its budget, in turns of an empty loop on nanoCLR.</summary>
/// <remarks><c>wpccn bench --device</c> prints the turns that a unit really takes.</remarks>
internal static class Work
{
    /// <summary>The count stops here, so that it cannot overflow. A budget above it sets no limit.</summary>
    public const int Most = 2_000_000_000;

    /// <summary>Kept back for each node, to finish the step under way and write the schedule.</summary>
    public const int Reserve = 100;

    /// <summary>
    /// The same under POWMU, whose search for the harvest can take many more steps than it usually does.
    /// </summary>
    public const int PowmuReserve = 220;

    /// <summary>The part of a phase that does not grow with the network. Code that runs once runs slowly.</summary>
    public const int Phase = 450;

    /// <summary>One trial move, apart from any new sums.</summary>
    public const int Trial = 110;

    /// <summary>Placing one node and writing its slot, or looking at one source.</summary>
    public const int Node = 45;

    /// <summary>One node's price, or its slot at that price.</summary>
    public const int Price = 35;

    /// <summary>One link's own harvest and its time at full power, or a bound.</summary>
    public const int Visit = 27;

    /// <summary>Inverting one link's rate.</summary>
    public const int Loose = 22;

    /// <summary>One link in a loop that sums or weighs it.</summary>
    public const int Link = 10;

    /// <summary>One option in a loop that compares it.</summary>
    public const int Option = 6;

    /// <summary>One element of a tight loop.</summary>
    public const int Scan = 3;
}
