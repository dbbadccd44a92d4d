using Wpccn.Firmware;
using Wpccn.Hal;
using Wpccn.Medium;
using Wpccn.Model;

namespace Wpccn.Emulator;

/// <summary>
/// A copy of the cell on the same channel. It is emulated apart, and one guest port puts its frames on our air: so it
/// disturbs us and we do not disturb it, and its pulses do not reach us.
/// </summary>
internal sealed class Neighbour : IStation
{
    private readonly Emulation _cell;
    private readonly Port _port;
    private readonly Queue<RadioFrame> _frames = new();
    private long _endUs = long.MinValue;

    public Neighbour(Scenario ours, AirSettings ourAir, NeighbourSpec spec, Cell medium, Port port, SeededRandom random)
    {
        Scenario theirs = ours with
        {
            Seed = (long)random.NextUInt64(),
            PeriodS = spec.PeriodS ?? ours.PeriodS,
            Algorithm = new Scenario().Algorithm,
            Protocol = ours.Protocol with
            {
                Key = spec.OwnKey ? $"{random.NextUInt64():x32}" : ours.Protocol.Key,
                CellId = ourAir.Version > 1 ? (ourAir.CellId + 1) % 256 : 0,
                Version = ourAir.Version,
            },
            Boards = null,
            Faults = new FaultSpec(),
        };
        _cell = new Emulation(theirs, new EmulationOptions { OnFrame = Overhear });
        _port = port;
        port.Supply.HasMains = true;

        // The two APs were not switched on in the same microsecond.
        port.Clock.OriginUs = -random.Next(100_000);
        double gainDb = ours.Channel.GainDb(spec.DistanceM, shadow: 0, fade: 1);
        foreach (Port listener in medium.Ports) medium.SetGain(port.Index, listener.Index, gainDb);
        port.Start(this);
    }

    /// <summary>Queues the next frame, and sleeps until that has left.</summary>
    public long RunStep()
    {
        while (_port.Clock.NowUs >= _endUs)
        {
            while (_frames.Count == 0) _cell.RunBlock();
            RadioFrame frame = _frames.Dequeue();
            if (_port.Transmit(frame) == RadioStatus.Ok) _endUs = frame.StartUs + frame.DurationUs;
        }
        return _endUs;
    }

    private void Overhear(Port sender, RadioFrame frame, Verdict verdict)
    {
        if (verdict is not (Verdict.Sent or Verdict.TooWeak)) return;
        var copy = new RadioFrame();
        Port.Copy(frame, copy);
        _frames.Enqueue(copy);
    }
}
