using Wpccn.Hal;

namespace Wpccn.Sx1262;

/// <summary>Checks each wire and each part of the chip that can be checked without sending.</summary>
internal sealed class SelfTest
{
    private const int VersionRegister = 0x0320;
    private const int TimerControlRegister = 0x0902;
    private const int EventClearRegister = 0x0944;
    private const int RateBps = 100_000;

    private readonly CommandPort _port;
    private readonly Gfsk _gfsk;
    private readonly IClock _clock;
    private long _wakeUs;
    private long _loadUs;

    public SelfTest(CommandPort port, Gfsk gfsk, IClock clock)
    {
        _port = port;
        _gfsk = gfsk;
        _clock = clock;
    }

    public bool Run(ILog log)
    {
        // Semtech does not say that the chip ignores a byte after a command, so words are tried and not trusted.
        _port.SendsBytes = false;
        string? problem = FindProblem();
        if (problem != null)
        {
            _port.SendsBytes = true;
            problem = FindProblem();
        }
        log.WriteLine(problem != null
            ? "radio self-test failed: " + problem
            : "radio ok: wakes in " + _wakeUs.ToString() + " us, loads a frame in " + _loadUs.ToString() + " us"
                + (_port.SendsBytes ? "; SPI needs bytes, which allocate" : "")
                + (_port.Busy.HasOverrun ? "; the chip is slow, so its busy pin is read, which allocates" : ""));
        return problem == null;
    }

    private string? FindProblem()
    {
        _port.Reset();
        _port.AwaitReady();
        if (_port.Failed) return "busy pin stays high";
        if (!IsAnSx126x()) return "no SX126x answers on SPI";
        // The first start shows the chip's times, and the second takes as long as any later wake.
        _gfsk.Start();
        _gfsk.Sleep();
        long startUs = _clock.NowUs;
        _port.Wake();
        _gfsk.Start();
        _wakeUs = _port.AwaitReady() - startUs;
        if (_port.Failed) return "TCXO or calibration fails";
        if (!KeepsAFrame()) return "SPI corrupts data";
        return ListensAndTimesOut() ? null : "receiver does not start";
    }

    private bool IsAnSx126x()
    {
        const string Family = "SX126";
        for (int i = 0; i < Family.Length; i++)
        {
            if (_port.ReadRegister(VersionRegister + i) != Family[i]) return false;
        }
        return true;
    }

    private bool KeepsAFrame()
    {
        byte[] bytes = new byte[RadioFrame.MaxLength];
        for (int i = 0; i < bytes.Length; i++) bytes[i] = (byte)~i;
        long startUs = _clock.NowUs;
        _gfsk.SetPacket(RateBps, bytes.Length);
        _gfsk.SetPower(0);
        _port.WriteBuffer(bytes, bytes.Length);
        _loadUs = _clock.NowUs - startUs + Gfsk.TxDelayUs;
        _port.ReadBuffer(0, bytes, bytes.Length);
        for (int i = 0; i < bytes.Length; i++)
        {
            if (bytes[i] != (byte)~i) return false;
        }
        return !_port.Failed;
    }

    private bool ListensAndTimesOut()
    {
        // 1 ms, in steps of 1/64 ms. A frame that happens to arrive ends it as well.
        _port.Send(Opcode.SetRx, 0, 0, 64);
        _port.Allow(Busy.QuickUs);
        _port.AwaitIrq(Irq.Timeout | Irq.RxDone, _clock.NowUs + 50_000);
        // Erratum: a timed reception leaves its timer running, which would end a later one.
        _port.WriteRegister(TimerControlRegister, 0);
        _port.SetRegisterBits(EventClearRegister, 0x02);
        _port.Send(Opcode.ClearIrqStatus, Irq.AllHigh, Irq.AllLow, 0);
        int leftovers = _port.Query(Opcode.GetIrqStatus) | _port.Query(Opcode.GetDeviceErrors);
        return leftovers == 0 && !_port.Failed;
    }
}
