using System;
using Wpccn.Scheduler;

namespace Wpccn.Firmware;

/// <summary>Counts the blocks in which each source has asked in vain, so that none starves unnoticed.</summary>
internal sealed class Waitlist
{
    private const int StarvingBlocks = 8;

    /// <summary>Whether the last block's solve left a source out.</summary>
    public bool HasDeferred;

    /// <summary>Whether a source is waiting that has not yet begun to starve, so that another try may serve it.</summary>
    public bool HasRecent;

    private readonly BlockInput _input;
    private readonly EventLog _events;

    // The input must hold until the next block opens, and gets a copy then.
    private readonly byte[] _waited;

    public Waitlist(BlockInput input, EventLog events)
    {
        _input = input;
        _events = events;
        _waited = new byte[input.Waited.Length];
    }

    public void Open() => Array.Copy(_waited, 0, _input.Waited, 0, _input.SourceCount);

    /// <summary>Ends a block, given what its solve made of each source and whose payloads arrived.</summary>
    public void Close(int[] relayOf, bool[] delivered)
    {
        HasDeferred = HasRecent = false;
        for (int i = _input.SourceCount - 1; i >= 0; i--)
        {
            if (delivered[i])
            {
                _waited[i] = 0;
                continue;
            }

            // A steady block gives a slot also to a source that turns out to have nothing to send.
            if (relayOf[i] == Schedule.Idle || (_input.IsSteady && relayOf[i] >= 0)) continue;
            int waited = _waited[i] + 1;
            _waited[i] = (byte)(waited > byte.MaxValue ? waited - StarvingBlocks : waited);
            HasRecent |= waited < StarvingBlocks;
            HasDeferred |= relayOf[i] == BlockPlanner.Deferred;
            if (relayOf[i] < 0) _events.Record(BlockEvent.SourceDeferred, i + 1);
            if (waited % StarvingBlocks == 0) _events.Record(BlockEvent.SourceStarving, i + 1);
        }
    }
}
