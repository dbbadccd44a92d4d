using System;
using Wpccn.Scheduler;

namespace Wpccn.Firmware;

/// <summary>Says whose turn it is when not all can be served, and sees that no source starves unnoticed.</summary>
/// <remarks>
/// A source's claim is the blocks in which it has asked in vain. While a capacitor is too small for all, turns would
/// favour those that ask for most at once, so the claim is then how far it is behind the best-served source.
/// </remarks>
internal sealed class Waitlist
{
    private const int StarvingBlocks = 8;

    // For how many blocks a cell counts as crowded, and a delivery is remembered.
    private const int MemoryBlocks = 64;

    /// <summary>Whether the last block's solve gave every source with bits a slot.</summary>
    public bool ServedAll;

    /// <summary>Whether it left a source out to keep the block short.</summary>
    public bool HasDeferred;

    /// <summary>
    /// Whether a source is waiting that has not yet begun to starve, so that another try may serve it.
    /// </summary>
    public bool HasRecent;

    private readonly BlockInput _input;
    private readonly EventLog _events;

    // The input must hold until the next block opens, and gets a copy then.
    private readonly byte[] _waited;

    // By source, a fading sum of the bits delivered while the cell has been crowded.
    private readonly int[] _served;
    private int _crowdedBlocks;

    public Waitlist(BlockInput input, EventLog events)
    {
        _input = input;
        _events = events;
        _waited = new byte[input.Waited.Length];
        _served = new int[input.Profile.HasCapacitors ? _waited.Length : 0];
    }

    public void Open()
    {
        int sources = _input.SourceCount, most = 1;
        Array.Copy(_waited, 0, _input.Waited, 0, sources);
        if (_crowdedBlocks == 0) return;
        for (int i = 0; i < sources; i++)
        {
            if (_served[i] > most) most = _served[i];
        }
        for (int i = 0; i < sources; i++) _input.Waited[i] = (byte)((long)byte.MaxValue * (most - _served[i]) / most);
    }

    /// <summary>Ends a block, given what its solve made of each source and what arrived.</summary>
    public void Close(int[] relayOf, int[] deliveredBits)
    {
        byte[] waits = _waited;
        ServedAll = true;
        HasDeferred = HasRecent = false;
        for (int i = _input.SourceCount - 1; i >= 0; i--)
        {
            if (deliveredBits[i] > 0)
            {
                waits[i] = 0;
                continue;
            }

            // A steady block gives a slot also to a source that turns out to have nothing to send.
            if (relayOf[i] == Schedule.Idle || (_input.IsSteady && relayOf[i] >= 0)) continue;
            int waited = _waited[i] + 1;
            _waited[i] = (byte)(waited > byte.MaxValue ? waited - StarvingBlocks : waited);
            ServedAll &= relayOf[i] >= 0;
            HasRecent |= waited < StarvingBlocks;
            HasDeferred |= relayOf[i] == BlockPlanner.Deferred;
            if (relayOf[i] == Schedule.CapacitorTooSmall && _served.Length > 0) _crowdedBlocks = MemoryBlocks;
            if (relayOf[i] < 0) _events.Record(BlockEvent.SourceDeferred, i + 1);
            if (waited % StarvingBlocks == 0) _events.Record(BlockEvent.SourceStarving, i + 1);
        }
        if (_crowdedBlocks == 0) return;
        _crowdedBlocks--;
        for (int i = _input.SourceCount - 1; i >= 0; i--)
        {
            _served[i] = _crowdedBlocks == 0 ? 0 : _served[i] - _served[i] / MemoryBlocks + 16 * deliveredBits[i];
        }
    }
}
