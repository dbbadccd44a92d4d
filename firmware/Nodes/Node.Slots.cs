namespace Wpccn.Firmware;

// A node's part in the schedule: hearing the beacon, and keeping to the slots that name it.
public abstract partial class Node
{
    private long AwaitPart() => Hear(Air.ControlRateBps, _beacon.OpensUs, _beacon.ClosesUs, Phase.Beacon);

    private void TakeBeacon(bool isSteady)
    {
        if (_phase != Phase.Beacon || isSteady != Plan.IsSteady || !_beacon.IsOnTime(_frame))
        {
            Events.Record(BlockEvent.StaleFrame, Address.Ap);
        }
        else if (_beacon.Take(_frame))
        {
            _dueUs = _nowUs;
        }
        else
        {
            Events.Record(BlockEvent.MalformedFrame, _frame.Length);
            _dueUs = StepEndBlock();
        }
    }

    /// <summary>A part of the beacon has come, or its time is over.</summary>
    private long StepEndPart()
    {
        // A source has one slot at most, so with that it has all that it needs.
        bool hasAll = !Settings.IsRelay && Plan.SlotCount > 0 && Trust.IsEstablished;
        if (_beacon.TryAdvance() && !hasAll) return AwaitPart();
        if (!Plan.IsSteady)
        {
            Gauge.CloseReports();
            CloseReports();
        }
        if (_beacon.HasHeard) Trust.Hear(Plan);
        if (!_beacon.HasHeard || !Trust.IsEstablished)
        {
            Events.Record(BlockEvent.BeaconMissed, Trust.Block);
            return StepEndBlock();
        }
        _idleSinceUs = _beacon.ZeroUs + Plan.TotalUs;
        TakePlan(_beacon.IsWhole);
        return StepAwaitSlot();
    }

    private long StepAwaitSlot()
    {
        BlockPlan plan = Plan;
        long zeroUs = _beacon.ZeroUs;
        if (SlotsBegun < plan.SlotCount && Trust.IsEstablished)
        {
            int slot = SlotsBegun;
            long startUs = zeroUs + plan.StartUs[slot];
            if (plan.Sender[slot] == OwnAddress) return Rest(Phase.Slot, startUs - LeadUs);
            SlotsBegun++;
            long endUs = startUs + plan.DurationUs[slot];
            return Hear(plan.RateBps[slot], startUs - plan.GuardUs, endUs + plan.GuardUs, Phase.AwaitSlot);
        }

        // A harvesting node lets the harvest pass, so as not to take it for a charge. Any other wakes for the next
        // block. Waking late would use up its board's spare time, and after a steady beacon no pulse has deafened it.
        long dueUs = _harvester != null
            ? zeroUs + plan.HarvestUs + plan.GuardUs
            : zeroUs + plan.TotalUs - plan.GuardUs - _wakeUs;
        if (_harvester != null || !plan.IsSteady || dueUs - _nowUs >= 0) _radio.Sleep();
        _phase = Phase.EndBlock;
        return dueUs;
    }

    private long StepSlot()
    {
        int slot = SlotsBegun++;
        BeginSlot(_writer, slot, _carried);
        if (_carried != null)
        {
            _carried.IsRelayed = Plan.Receiver[slot] != Address.Ap;
            Gauge.Fill(_carried);
            _writer.Carry(_carried);
        }
        _phase = Phase.Send;
        return StepSend();
    }

    private long StepSend()
    {
        int slot = SlotsBegun - 1;
        long readyUs = _beacon.ZeroUs + Plan.StartUs[slot] + _writer.OffsetUs - LeadUs;
        if (_writer.HasMore && CanSleepUntil(readyUs)) return Rest(Phase.Send, readyUs);
        return _writer.TryWrite(_frame, Plan, slot, _beacon.ZeroUs) ? Transmit() : StepAwaitSlot();
    }
}
