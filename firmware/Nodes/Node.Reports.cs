namespace Wpccn.Firmware;

// A node's part in the round of reports: joining, listening to the sources, and its own report.
public abstract partial class Node
{
    private long _soundingUs;
    private long _reportUs;
    private int _reportPart;
    private int _joinTries;

    private long PlanReport(long members)
    {
        if (!NodeSet.Has(members, Settings.Number - 1))
        {
            // The slot is shared, so each failure halves the chance of another try, down to one block in 32.
            if ((_entropy.NextInt32() & ((1 << _joinTries) - 1)) != 0) return StepEndBlock();
            if (_joinTries < 5) _joinTries++;
            return Rest(Phase.Join, _soundingUs + Timing.JoinUs - LeadUs);
        }
        _joinTries = 0;
        if (Trust.HoldsBack()) return StepEndBlock();
        int before = NodeSet.Count(members & NodeSet.First(Settings.Number - 1));
        _reportUs = _soundingUs + (Settings.IsRelay
            ? Timing.RelaysUs + before * Timing.RelayStepUs
            : Timing.SourcesUs + before * Timing.SourceStepUs);
        return StepWatchSources();
    }

    private long StepWatchSources()
    {
        int slots = NextWatch(out int firstSlot);
        if (slots == 0) return Rest(Phase.Report, _reportUs - LeadUs);
        long startUs = _soundingUs + Timing.SourcesUs + (long)firstSlot * Timing.SourceStepUs;
        long overUs = startUs + (long)slots * Timing.SourceStepUs - Timing.SourceGapUs - Timing.GuardUs;
        return Hear(Air.ControlRateBps, startUs - Timing.GuardUs, overUs, Phase.WatchSources);
    }

    private long StepJoin()
    {
        _phase = Phase.EndBlock;
        return TransmitControl(FrameType.Join, Timing.Report.BodyAt, _soundingUs + Timing.JoinUs);
    }

    private long StepReport()
    {
        if (_reportPart == 0)
        {
            Timing.Report.Nonce = Trust.Nonce;
            Gauge.Fill(Timing.Report);
        }
        int length = WriteReport(_frame.Bytes, _reportPart, out FrameType type);
        if (length == 0)
        {
            if (!WatchesJoins) return AwaitPart();
            long joinUs = _soundingUs + Timing.JoinUs - Timing.GuardUs;
            return Hear(Air.ControlRateBps, joinUs, _soundingUs + Timing.ReportsEndUs, Phase.AwaitBeacon);
        }
        if (CanSleepUntil(_reportUs - LeadUs)) return Rest(Phase.Report, _reportUs - LeadUs);
        long sentUs = TransmitControl(type, length, _reportUs);
        _reportUs += _frame.DurationUs + Timing.PartGapUs;
        _reportPart++;
        return sentUs;
    }

    private long TransmitControl(FrameType type, int length, long startUs)
    {
        _framer.Seal(_frame, type, length);
        _frame.StartUs = startUs;
        _frame.RateBps = Air.ControlRateBps;
        _frame.PowerCentiDbm = Air.ControlPowerCentiDbm;
        _frame.DurationUs = Timing.ControlUs(length);
        return Transmit();
    }
}
