using Wpccn.Hal;

namespace Wpccn.Sx1262;

/// <summary>The air format, and the commands that put the chip into it. It skips what has not changed.</summary>
internal sealed class Gfsk
{
    /// <summary>From the end of SetTx to the first bit: 105 µs to leave standby and 40 µs of ramp.</summary>
    public const int TxDelayUs = 145;

    /// <summary>Each byte of a reception's time-out, for none. That keeps the timer's erratum out of play.</summary>
    public const int Continuous = 0xFF;

    public const int StandbyRc = 0;
    public const int StandbyOscillator = 1;

    // The chip ignores its chip select while it saves its state for sleep.
    private const int FallAsleepUs = 500;

    // What is allowed for the TCXO's 5 ms, and for that and a calibration's 3.5 ms.
    private const int OscillatorUs = 6_500;
    private const int CalibrationUs = 11_500;

    private const long CrystalHz = 32_000_000;
    private const int NoPower = int.MinValue;

    private const int WhiteningSeedRegister = 0x06B8;
    private const int CrcRegister = 0x06BC;
    private const int TxModulationRegister = 0x0889;
    private const int TxClampRegister = 0x08D8;

    private const int CrcSeed = 0x1D0F;
    private const long SyncWord = 0x930B51DE;

    // The length is the eighth byte of the packet's command: the high half of its fourth word, beside a constant 1.
    private const int LengthWord = 3;
    private const int BesideLength = 0x01;

    // The receiver's filters: each one's width in units of 100 Hz, then its code.
    private readonly short[] _filters =
    {
        97, 0x1E, 195, 0x1D, 390, 0x1C, 782, 0x1B, 1_562, 0x1A, 2_343, 0x0A, 3_120, 0x19, 3_736, 0x11, 4_670, 0x09,
    };

    private readonly Command _tcxo = new(Opcode.SetDio3AsTcxoControl, 0x02_000140); // 1.8 V, 5 ms.
    private readonly Command _amplifier = new(Opcode.SetPaConfig, 0x04_07_00_01); // The SX1262's, up to +22 dBm.

    // No flag goes to a pin.
    private readonly Command _flags = new(Opcode.SetDioIrqParams, (long)((Irq.AllHigh << 8) | Irq.AllLow) << 48);

    // CCITT's seed and polynomial, and the sync word that follows them. The zero that fills the last word lands on a
    // fifth byte of the sync word, which is not used.
    private readonly Command _crcAndSyncWord =
        Command.ToRegisters(CrcRegister, ((long)CrcSeed << 48) | (0x1021L << 32) | SyncWord);

    // 32 bits of preamble, a detector of 16 (it must not exceed the sync word's 32), no address filter, a length byte,
    // the length, an inverted CRC of 2 bytes, and whitening.
    private readonly Command _packet = new(Opcode.SetPacketParams, 0x20_05_20_00_01_00_06_01);

    private readonly Command _modulation = new(Opcode.SetModulationParams, 0);
    private readonly Command _frequency;
    private readonly CommandPort _port;
    private readonly bool _isLowBand;
    private int _rateBps;
    private int _length;
    private int _powerCentiDbm;

    public Gfsk(CommandPort port, int frequencyHz)
    {
        _port = port;
        _frequency = new Command(Opcode.SetRfFrequency, PllSteps(frequencyHz));
        _isLowBand = Band.IsLow(frequencyHz);
        PrepareRate(250_000);
    }

    /// <summary>What the chip is allowed from sleep until its oscillator runs, quick commands apart.</summary>
    public static int WakeUs(int frequencyHz) =>
        CommandPort.WakeUs + (Band.IsLow(frequencyHz) ? 2 : 1) * CalibrationUs + OscillatorUs;

    /// <summary>Takes a chip from RC standby through calibration, and leaves it starting its oscillator.</summary>
    public void Start()
    {
        CommandPort port = _port;
        if (port.WasReset) SetSupplies();
        // Only a calibration of every block cures a deafened receiver. It loses settings, so they all follow it.
        port.Send(Opcode.Calibrate, 0x7F);
        port.Allow(CalibrationUs);
        if (_isLowBand)
        {
            port.Send(Opcode.CalibrateImage, 860 / 4, 876 / 4, 0); // In steps of 4 MHz.
            port.Allow(CalibrationUs);
        }
        if (port.Query(Opcode.GetDeviceErrors) != 0) port.Fail();
        Configure();
        // Without the busy pin, only this shows a chip that hangs and ignores its commands.
        if (port.ReadRegister(CrcRegister) != CrcSeed >> 8) port.Fail();
        if (!port.Failed) port.Busy.NoteCalibrated();
        port.Send(Opcode.SetStandby, StandbyOscillator);
        port.Allow(OscillatorUs);
    }

    /// <summary>Takes the chip from standby to sleep.</summary>
    public void Sleep()
    {
        _port.Send(Opcode.SetSleep, 0x04); // Warm, which wakes ten times faster.
        _port.Allow(FallAsleepUs);
    }

    /// <summary>Sets the rate, and the length to send or the longest to receive.</summary>
    public void SetPacket(int rateBps, int length)
    {
        if (rateBps != _rateBps)
        {
            PrepareRate(rateBps);
            SendRate();
        }
        if (length == _length) return;
        _length = length;
        _packet.Words[LengthWord] = (ushort)(BesideLength | (length << 8));
        _port.Send(_packet);
    }

    public void SetPower(int centiDbm)
    {
        if (centiDbm == _powerCentiDbm) return;
        _powerCentiDbm = centiDbm;
        _port.Send(Opcode.SetTxParams, centiDbm / 100, 0x02, 0); // A ramp of 40 µs.
    }

    private static long PllSteps(long hertz) => ((hertz << 25) + CrystalHz / 2) / CrystalHz;

    // Warm sleep and calibration both keep these.
    private void SetSupplies()
    {
        _port.WasReset = false;
        _port.Send(Opcode.SetRegulatorMode, 0x01); // DC-DC.
        _port.Send(_tcxo);
        // The chip flags its oscillator at boot, before it knows of the TCXO.
        _port.Send(Opcode.ClearDeviceErrors, 0, 0, 0);
    }

    private void Configure()
    {
        CommandPort port = _port;
        _powerCentiDbm = NoPower;
        port.Send(Opcode.SetPacketType, 0x00); // GFSK.
        port.Send(_frequency);
        port.Send(_amplifier);
        port.Send(Opcode.SetDio2AsRfSwitch, 1);
        port.Send(Opcode.SetFallbackMode, 0x30); // The oscillator stays on after a frame.
        port.Send(Opcode.SetBufferBaseAddress, 0, 0, 0);
        port.Send(_flags);
        port.Send(_crcAndSyncWord);
        // The whitening seed is 0x1FF. The other seven bits of its first register must stay as they are.
        port.SetRegisterBits(WhiteningSeedRegister, 0x01);
        port.WriteRegister(WhiteningSeedRegister + 1, 0xFF);
        // Erratum: the amplifier's clamp cuts the power when the antenna is mismatched.
        port.SetRegisterBits(TxClampRegister, 0x1E);
        // Listening at the last rate most often comes next, and has less time in hand than this wake.
        SendRate();
        SetPacket(_rateBps, RadioFrame.MaxLength);
    }

    private void PrepareRate(int rateBps)
    {
        _rateBps = rateBps;
        short[] filters = _filters;
        int widthHz = Band.WidthHz(rateBps), filter = filters.Length - 2;
        while (filter > 0 && filters[filter - 2] * 100 >= widthHz) filter -= 2;
        long shapeAndFilter = 0x09_00 + filters[filter + 1]; // Gaussian, BT = 0.5.
        _modulation.Set(
            ((32 * CrystalHz / rateBps) << 40) | (shapeAndFilter << 24) | PllSteps(Band.DeviationHz(rateBps)));
    }

    private void SendRate()
    {
        _length = 0;
        _port.Send(_modulation);
        // Erratum: modulation is poor without this bit.
        _port.SetRegisterBits(TxModulationRegister, 0x04);
    }
}
