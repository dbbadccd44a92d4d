using System;
using Wpccn.Firmware;
using Wpccn.Hal;

namespace Wpccn.Medium;

/// <summary>The judge. It holds the true gains, and decides what each frame costs and who can decode it.</summary>
internal sealed class Air
{
    // Covers double rounding, and nothing more.
    private const double Slack = 1e-9;

    private readonly Cell _cell;
    private readonly Physics _physics;
    private readonly double[] _gainDb;
    private readonly bool[] _decodes;
    private readonly RadioFrame _arriving = new();

    public Air(Cell cell, int ports)
    {
        _cell = cell;
        _physics = cell.Physics;
        _gainDb = new double[ports * ports];
        _decodes = new bool[ports];
        for (int i = 0; i < _gainDb.Length; i++) _gainDb[i] = Cell.NoLinkDb;
    }

    public void SetGain(int from, int to, double gainDb) => _gainDb[from * _decodes.Length + to] = gainDb;

    public double GainDb(int from, int to) => _gainDb[from * _decodes.Length + to];

    public bool Supports(RadioFrame frame) =>
        frame.Length > 0 && frame.Length <= RadioFrame.MaxLength && _cell.Laws.HasRate(frame.RateBps)
        && (frame.RateBps > 0 || frame.DurationUs > 0) && _cell.Laws.HasPower(frame.PowerCentiDbm);

    public int AirtimeUs(RadioFrame frame) => frame.RateBps == 0
        ? frame.DurationUs
        : (int)(1 + ((frame.Length + _physics.PhyOverheadBytes) * 8_000_000L - 1) / frame.RateBps);

    /// <summary>Ends a port's outgoing frame, and hands it to those who decode it.</summary>
    public void Finish(Port sender)
    {
        RadioFrame frame = sender.Outgoing;
        sender.OutgoingEndUs = long.MaxValue;
        if (sender.Index == 0 && Framer.TypeOf(frame) == FrameType.Sounding)
        {
            foreach (Port port in _cell.Ports) port.Supply.EndBlock();
        }
        Verdict verdict = JudgeSender(sender, frame);
        if (verdict == Verdict.Sent) verdict = JudgeListeners(sender, frame);
        _cell.Observer?.Judged(sender, frame, verdict);
        if (verdict != Verdict.Sent) return;

        foreach (Port receiver in _cell.Everyone)
        {
            if (!_decodes[receiver.Index]) continue;
            double centiDbm = 100 * ReceivedDbm(sender, receiver, frame) + receiver.RssiOffsetCentiDb;
            Port.Copy(frame, _arriving);
            _arriving.StartUs = receiver.Clock.ToLocal(frame.StartUs);
            _arriving.RssiCentiDbm = _physics.Reading(centiDbm);
            if (_cell.Observer == null || _cell.Observer.Passes(receiver, _arriving)) receiver.Receive(_arriving);
        }
    }

    private Verdict JudgeSender(Port sender, RadioFrame frame)
    {
        bool isData = IsData(frame);
        double radiatedW = isData ? Math.Pow(10, frame.PowerCentiDbm / 1000.0) / 1000 : 0;
        double drawW = _cell.Laws.SendW(frame, radiatedW);
        Supply supply = sender.Supply;
        supply.Settle();
        if (!supply.Spend(isData ? EnergyUse.Data : EnergyUse.Reports, drawW * frame.DurationUs * 1e-6)
            || supply.RanEmpty)
        {
            return Verdict.OutOfEnergy;
        }
        if (radiatedW > _physics.MaxPowerW * (1 + Slack)) return Verdict.OverPower;
        return sender.Collided ? Verdict.Overlap : Verdict.Sent;
    }

    private Verdict JudgeListeners(Port sender, RadioFrame frame)
    {
        bool anyListens = false, anyDecodes = false;
        foreach (Port receiver in _cell.Everyone)
        {
            bool listens = receiver.Hears(frame) && GainDb(sender.Index, receiver.Index) > Cell.NoLinkDb;
            _decodes[receiver.Index] = listens && _cell.Laws.Decodes(frame, ReceivedDbm(sender, receiver, frame));
            if (IsData(frame) && DataFrame.ReceiverOf(frame) != receiver.OwnAddress) continue;
            anyListens |= listens;
            anyDecodes |= _decodes[receiver.Index];
        }
        return anyListens && !anyDecodes ? Verdict.TooWeak : Verdict.Sent;
    }

    private double ReceivedDbm(Port sender, Port receiver, RadioFrame frame) =>
        frame.PowerCentiDbm / 100.0 + GainDb(sender.Index, receiver.Index);

    // A data frame has a limit on its power and names its receiver.
    private static bool IsData(RadioFrame frame) => frame.RateBps == 0 || Framer.TypeOf(frame) == FrameType.Data;
}
