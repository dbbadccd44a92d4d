using Wpccn.Model;

namespace Wpccn.Emulator;

/// <summary>A run's totals, kept in constant memory, and what its user should be told of them.</summary>
public sealed class RunSummary(Emulation emulation)
{
    // A source that ends a run with this many readings in a row undelivered is cut off, not merely unlucky.
    private const int CutOffBlocks = 32;

    // A run that drops more than this share of its bits says so.
    private const double NotableLoss = 0.01;

    // So does one in which a relay is short in more than this share of the blocks, or the duty limit in that of the
    // blocks or of the time.
    private const double NotableShortage = 0.1;

    // By source, the blocks since its last delivery in which it took a reading.
    private readonly int[] _dryBlocks = new int[emulation.Setup.SourceCount];

    /// <summary>All the figures, as a report of the run's log has them too.</summary>
    public LogTotals Figures { get; } = new();

    /// <summary>The blocks so far.</summary>
    public int Blocks => Figures.Blocks;

    /// <summary>Those of them that had a beacon.</summary>
    public int Scheduled => Figures.BlocksWithBeacon;

    /// <summary>What the sensors had to send.</summary>
    public long OfferedBits => Figures.OfferedBits;

    /// <summary>What reached the AP's application.</summary>
    public long DeliveredBits => Figures.DeliveredBits;

    /// <summary>What of that went through a relay.</summary>
    public long RelayedBits => Figures.RelayedBits;

    /// <summary>What still waits at the sources.</summary>
    public long QueuedBits => Figures.QueuedBits;

    /// <summary>What was given up, by reason.</summary>
    public SortedDictionary<string, long> DroppedBits => Figures.Drops;

    /// <summary>All the schedules' lengths together.</summary>
    public double TotalS => Figures.ScheduleS;

    /// <summary>The longest schedule.</summary>
    public double WorstS => Figures.WorstScheduleS;

    /// <summary>The harvests' part of <see cref="TotalS"/>.</summary>
    public double HarvestS => Figures.HarvestS;

    /// <summary>All the overheads together.</summary>
    public double OverheadS => Figures.OverheadS;

    /// <summary>The charges' part of that.</summary>
    public double ChargeS => Figures.ChargeS;

    /// <summary>Whether, after every block, each offered bit was delivered, dropped or queued.</summary>
    internal bool BooksBalance { get; private set; } = true;

    /// <summary>What makes the run a failure, in words; nothing if it is sound.</summary>
    public IEnumerable<string> Failures()
    {
        if (!BooksBalance) yield return "the offered bits are not all delivered, dropped or queued";
        if (emulation.Violations > 0)
        {
            yield return $"{emulation.Violations} payloads came altered, twice or out of order";
        }
        string[] starved = [.. Enumerable.Range(0, _dryBlocks.Length).Where(IsCutOff).Select(emulation.Setup.IdOf)];
        string when = Blocks > CutOffBlocks ? $" in the last {CutOffBlocks} blocks" : "";
        if (starved.Length > 0) yield return $"nothing was delivered from {string.Join(", ", starved)}{when}";
    }

    /// <summary>What is amiss without making the run a failure, in words.</summary>
    public IEnumerable<string> Notices()
    {
        string limit = $"the duty limit of {100 * emulation.Setup.Scenario.Protocol.MaxDuty:0.##}%";
        if (Figures.HeldBlocks > NotableShortage * Blocks || Figures.HeldS > NotableShortage * Figures.Seconds)
        {
            yield return WhatTheDutyLimitCosts() is { } cost
                ? $"the cell cannot meet its demand within {limit}: {cost}"
                : $"{limit} held back {Figures.HeldBlocks:N0} of {Blocks:N0} blocks, "
                    + $"for {100 * Figures.HeldS / Figures.Seconds:0.#}% of the time";
        }
        if (WhomTheDutyLimitDefers() is { } deferral) yield return $"{limit} {deferral}";
        if (Figures.DroppedBits > NotableLoss * OfferedBits)
        {
            NodeTotals worst = Figures.Nodes.MaxBy(node => node.DroppedBits)!;
            yield return $"{100.0 * Figures.DroppedBits / OfferedBits:0.##}% of the offered bits were dropped, "
                + $"most of all by {worst.Id} ({worst.Drops.MaxBy(drop => drop.Value).Key})";
        }
        foreach (NodeTotals relay in Figures.Nodes.Skip(emulation.Setup.SourceCount))
        {
            int blocks = relay.Unserved.Values.Sum();
            if (blocks <= NotableShortage * Blocks) continue;
            yield return $"{relay.Id} has {relay.Unserved.MaxBy(why => why.Value).Key} for its sources, "
                + $"and left some without a slot in {blocks:N0} of {Blocks:N0} blocks";
        }
    }

    /// <summary>Takes in the block that the emulation has just run.</summary>
    public void Add(BlockRecord block)
    {
        Figures.Add(block);
        for (int source = 0; source < _dryBlocks.Length; source++)
        {
            if (block.DeliveredBitsOf[source] > 0) _dryBlocks[source] = 0;
            else if (TakesOneEachBlock(source) || block.OfferedBitsOf[source] > 0) _dryBlocks[source]++;
        }
        BooksBalance &= OfferedBits == DeliveredBits + Figures.DroppedBits + QueuedBits;
    }

    /// <summary>In how many blocks a source with something to send had no slot, by reason.</summary>
    public IReadOnlyDictionary<string, int> UnservedBlocksOf(int source) =>
        Figures.Nodes.ElementAtOrDefault(source)?.Unserved ?? [];

    /// <summary>Null unless readings are lost or fall behind.</summary>
    private string? WhatTheDutyLimitCosts()
    {
        // One wait, such as that after the first long charge, says nothing of what the cell can keep up.
        if (Figures.HeldBlocks == 1) return null;
        double periodS = emulation.Setup.ShortestPeriodS;
        long lateBits = OfferedBits - DeliveredBits;
        string delivery = $"{100.0 * DeliveredBits / OfferedBits:0.#}% of the bits arrived";
        if (periodS > 0 && Figures.MeanCycleS > (1 + NotableShortage) * periodS)
        {
            return $"it has a block every {Figures.MeanCycleS:0.###} s for readings every {periodS} s, and {delivery}";
        }
        return lateBits > NotableLoss * OfferedBits + OfferedBits / Blocks ? delivery : null;
    }

    /// <summary>Null unless a window's allowance is what bounds a harvest, and a source often needs more.</summary>
    private string? WhomTheDutyLimitDefers()
    {
        ProtocolSpec protocol = emulation.Setup.Scenario.Protocol;
        double allowanceS = protocol.MaxDuty * protocol.DutyWindowS;
        if (protocol.MaxDuty == 1 || 1e6 * allowanceS >= emulation.Setup.Ap.LongestBlockUs) return null;
        var (id, blocks) = Figures.Nodes.Select(node => (node.Id, Blocks: node.Unserved.GetValueOrDefault("deferred")))
            .DefaultIfEmpty().MaxBy(node => node.Blocks);
        return blocks > NotableShortage * Blocks
            ? $"allows no harvest over {allowanceS:0.######} s, "
                + $"and {id} was deferred in {blocks:N0} of {Blocks:N0} blocks"
            : null;
    }

    private bool TakesOneEachBlock(int source) =>
        emulation.Setup.PeriodOf(source) is null && emulation.Setup.DemandOf(source) > 0;

    // A periodic reading may come too late for its block, so the last one alone proves nothing.
    private bool IsCutOff(int source) => TakesOneEachBlock(source)
        ? _dryBlocks[source] >= Math.Min(Blocks, CutOffBlocks)
        : _dryBlocks[source] >= CutOffBlocks || (_dryBlocks[source] > 2 && Figures.Nodes[source].DeliveredBits == 0);
}
