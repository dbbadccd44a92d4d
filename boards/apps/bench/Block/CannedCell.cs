using System;
using Wpccn.Firmware;
using Wpccn.Hal;
using Wpccn.Scheduler;

namespace Wpccn.BenchBoard;

/// <summary>
/// A real AP on a board that costs next to nothing: its radio hands over prepared frames, its clock jumps to each
/// deadline, and its solver repeats its first answer. What is left to time is the block loop.
/// </summary>
internal sealed class CannedCell : IRadio, IClock, IPowerTransmitter, IApplication, IScheduler
{
    public const int ControlRateBps = 1_000_000;

    public readonly AccessPoint Ap;

    /// <summary>Seals frames for the one block that the AP runs again and again.</summary>
    public readonly Framer Framer;

    private readonly IScheduler _solver;
    private readonly CannedFrames _frames;
    private RadioFrame[] _queue = new RadioFrame[0];
    private int _next;
    private int _delivered;
    private bool _solved;
    private bool _ended;

    public CannedCell(int sources, int relays, byte[]? key)
    {
        // The longest block is out of reach, since a deferral would solve again.
        var settings = new AccessPointSettings
        {
            MaxSources = sources,
            MaxRelays = relays,
            Sources = sources,
            Relays = relays,
            LongestBlockUs = SettingsCheck.LongestUs,
        };
        _solver = Schedulers.Create(settings.Algorithm, sources, relays);
        var air = new AirSettings { Key = key };
        Framer = new Framer(Address.Ap, air, new EventLog());
        _frames = new CannedFrames(air);
        Ap = new AccessPoint(air, settings, CannedFrames.Boot, this, this, this, this, this);
    }

    public long NowUs { get; private set; }

    /// <summary>The tags of the sounding frame, the reports, the slot for joining and the beacon's parts.</summary>
    public int TagAirtimeUs => Ap.Input.Air.Key == null
        ? 0
        : (2 + _frames.Reports.Length + Ap.Planner.Beacon.Parts)
            * (8_000_000 * Framer.TagLength / ControlRateBps);

    /// <summary>Prepares the frames of a network with the paper's noise and power, and runs a block on them.</summary>
    public void Load(Network network)
    {
        _solved = false;
        _frames.WriteReports(network);
        RunBlock();
        _frames.WriteData(Ap.Plan);
        _delivered = 0;
        RunBlock();
        if (_delivered != network.SourceCount) throw new InvalidOperationException("The canned block lost payloads.");
    }

    public void RunBlock()
    {
        Ap.Input.Block = -1;

        // An AP that has forgotten the sources takes the same payloads as new.
        Array.Clear(Ap.Inbox.Acks, 0, Ap.Inbox.Acks.Length);
        for (_ended = false; !_ended;) NowUs = Ap.RunStep();
    }

    public RadioStatus Listen(int rateBps)
    {
        _queue = rateBps == 0 ? _frames.Data : _frames.Reports;
        _next = 0;
        return RadioStatus.Ok;
    }

    public bool TryReceive(RadioFrame frame)
    {
        if (_next == _queue.Length) return false;
        RadioFrame canned = _queue[_next++];
        Array.Copy(canned.Bytes, 0, frame.Bytes, 0, frame.Length = canned.Length);
        frame.RssiCentiDbm = canned.RssiCentiDbm;
        return true;
    }

    public SolveStatus Solve(Network network, int budget, Schedule result)
    {
        if (!_solved) _solver.Solve(network, budget, result);
        _solved = true;
        return SolveStatus.Solved;
    }

    public RadioStatus Standby() => RadioStatus.Ok;

    public RadioStatus Transmit(RadioFrame frame) => RadioStatus.Ok;

    public void Sleep()
    {
    }

    public bool Pulse(long startUs, int durationUs) => true;

    public void Cancel()
    {
    }

    public void Deliver(int source, int stream, int sequence, byte[] buffer, int offset, int bits) => _delivered++;

    public void BlockEnded(int block) => _ended = true;
}
