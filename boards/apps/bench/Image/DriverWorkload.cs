using System;
using Wpccn.Hal;
using Wpccn.Scheduler;
using Wpccn.Sx1262;

namespace Wpccn.BenchBoard;

/// <summary>One operation of the SX1262 driver, on a bus that takes no time.</summary>
internal sealed class DriverWorkload : Workload
{
    private const int FastBps = 250_000;
    private const int ShortLength = 43;
    private const int LeadUs = 12 * CannedChip.ReadUs;

    private readonly Operation _operation;
    private readonly int _length;
    private readonly RadioFrame _frame = new() { RateBps = FastBps };
    private readonly ushort[][] _none = new ushort[0][];
    private readonly ushort[][] _waiting;
    private CannedChip _chip = null!;
    private Sx1262Radio _radio = null!;
    private int _turn;

    private DriverWorkload(string name, Operation operation, int length = 1) : base("driver-" + name)
    {
        _operation = operation;
        _length = _frame.Length = length;
        _waiting = new[] { CannedChip.Can(_frame) };
    }

    private enum Operation
    {
        Poll,
        Load,
        Fetch,
        ChangeRate,
        SleepAndWake,
    }

    public override int RunsPerTiming => 16;

    public static Workload[] Rows() => new Workload[]
    {
        new DriverWorkload("poll", Operation.Poll),
        new DriverWorkload("load-short", Operation.Load, ShortLength),
        new DriverWorkload("load-full", Operation.Load, RadioFrame.MaxLength),
        new DriverWorkload("fetch-short", Operation.Fetch, ShortLength),
        new DriverWorkload("fetch-full", Operation.Fetch, RadioFrame.MaxLength),
        new DriverWorkload("change-rate", Operation.ChangeRate),
        new DriverWorkload("sleep-wake", Operation.SleepAndWake),
    };

    public override void Prepare(Network network)
    {
        _chip = new CannedChip();
        _radio = new Sx1262Radio(_chip, _chip, CannedChip.FrequencyHz);
        _radio.Listen(FastBps);
        _frame.StartUs = _chip.NowUs;
        Run();
    }

    public override void Run()
    {
        bool worked = _operation switch
        {
            Operation.Poll => !_radio.TryReceive(_frame),
            Operation.Load => Load(),
            Operation.Fetch => Fetch(),
            Operation.ChangeRate => _radio.Listen((_turn ^= 1) == 0 ? FastBps : 38_400) == RadioStatus.Ok,
            _ => SleepAndWake(),
        };
        if (!worked) throw new InvalidOperationException("The driver failed.");
    }

    // The whole of Transmit, with a length and a power that differ from the last frame's.
    private bool Load()
    {
        RadioFrame frame = _frame;
        _chip.Bring(frame.StartUs += 2 * LeadUs, _none);
        frame.StartUs += LeadUs;
        frame.Length = _length - (_turn ^= 1);
        frame.PowerCentiDbm = 100 * _turn;
        return _radio.Transmit(frame) == RadioStatus.Ok;
    }

    private bool Fetch()
    {
        _chip.Bring(0, _waiting);
        return _radio.TryReceive(_frame);
    }

    private bool SleepAndWake()
    {
        _radio.Sleep();
        return _radio.Standby() == RadioStatus.Ok;
    }
}
