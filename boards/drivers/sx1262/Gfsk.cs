using Wpccn.Hal;

namespace Wpccn.Sx1262;

/// <summary>The air format, and the commands that put the chip into it.</summary>
internal sealed class Gfsk
{
    /// <summary>From the end of SetTx to the first bit: 105 µs to leave standby and 40 µs of ramp.</summary>
    public const int TxDelayUs = 145;

    /// <summary>Reception without a time-out, which keeps the chip's timer and its erratum out of play.</summary>
    public const int Continuous = 0xFFFFFF;

    public const int StandbyRc = 0;
    public const int StandbyOscillator = 1;

    private const long CrystalHz = 32_000_000;
    private const long SyncWord = 0x930B51DE;
    private const int NoPower = int.MinValue;

    private const int WhiteningSeedRegister = 0x06B8;
    private const int CrcRegister = 0x06BC;
    private const int SyncWordRegister = 0x06C0;
    private const int TxModulationRegister = 0x0889;
    private const int TxClampRegister = 0x08D8;

    // The receiver's filters: each one's width in units of 100 Hz, then its code.
    private readonly short[] _filters =
    {
        97, 0x1E, 195, 0x1D, 390, 0x1C, 782, 0x1B, 1_562, 0x1A, 2_343, 0x0A, 3_120, 0x19, 3_736, 0x11, 4_670, 0x09,
    };

    private readonly CommandPort _port;
    private readonly int _frequencyHz;
    private int _rateBps = 250_000;
    private int _length;
    private int _powerCentiDbm;

    public Gfsk(CommandPort port, int frequencyHz)
    {
        _port = port;
        _frequencyHz = frequencyHz;
    }

    /// <summary>Takes an awake chip in any state through calibration, and leaves it starting its oscillator.</summary>
    public void Start()
    {
        _port.ExpectsLongBusy = true;
        _port.Send(Opcode.SetStandby, 1, StandbyRc);
        _port.Send(Opcode.SetRegulatorMode, 1, 0x01); // DC-DC.
        _port.Send(Opcode.SetDio3AsTcxoControl, 4, 0x02_000140); // 1.8 V, 5 ms.
        // The chip flags its oscillator at boot, before it knows of the TCXO.
        _port.Send(Opcode.ClearDeviceErrors, 2, 0);
        // Only a calibration of every block cures a deafened receiver. It loses settings, so they all follow it.
        _port.Send(Opcode.Calibrate, 1, 0x7F);
        if (_port.Send(Opcode.GetDeviceErrors, 3, 0) != 0) _port.Failed = true;
        Configure();
        _port.Send(Opcode.SetStandby, 1, StandbyOscillator);
        _port.ExpectsLongBusy = false;
    }

    /// <summary>Sets the rate, and the length to send or the longest to receive.</summary>
    public void SetPacket(int rateBps, int length)
    {
        if (rateBps != _rateBps) SetRate(rateBps);
        if (length == _length) return;
        _length = length;
        // 32 bits of preamble, a detector of 16 (it must not exceed the sync word's 32), no address filter, a length
        // byte, the length, an inverted CRC of 2 bytes, and whitening.
        _port.Send(Opcode.SetPacketParams, 9, 0x20_05_20_00_01_00_06_01 + (length << 16));
    }

    public void SetPower(int centiDbm)
    {
        if (centiDbm == _powerCentiDbm) return;
        _powerCentiDbm = centiDbm;
        _port.Send(Opcode.SetTxParams, 2, ((centiDbm / 100) << 8) | 0x02); // A ramp of 40 µs.
    }

    private static long PllSteps(long hertz) => ((hertz << 25) + CrystalHz / 2) / CrystalHz;

    private void Configure()
    {
        _powerCentiDbm = NoPower;
        _port.Send(Opcode.SetPacketType, 1, 0x00); // GFSK.
        _port.Send(Opcode.SetRfFrequency, 4, PllSteps(_frequencyHz));
        _port.Send(Opcode.SetPaConfig, 4, 0x04_07_00_01); // The SX1262's amplifier, able to give +22 dBm.
        _port.Send(Opcode.SetDio2AsRfSwitch, 1, 1);
        _port.Send(Opcode.SetFallbackMode, 1, 0x30); // The oscillator stays on after a frame.
        _port.Send(Opcode.SetBufferBaseAddress, 2, 0);
        _port.Send(Opcode.SetDioIrqParams, 8, (long)Irq.All << 48); // No flag goes to a pin.
        // CCITT's seed and polynomial. The zero that fills the last word lands on the sync word, which comes next,
        // and the sync word's own zero on a fifth byte that is not used.
        _port.Send(Opcode.WriteRegister, 6, ((long)CrcRegister << 32) | 0x1D0F_1021);
        _port.Send(Opcode.WriteRegister, 6, ((long)SyncWordRegister << 32) | SyncWord);
        // The whitening seed is 0x1FF. The other seven bits of its first register must stay as they are.
        _port.SetRegisterBits(WhiteningSeedRegister, 0x01);
        _port.WriteRegister(WhiteningSeedRegister + 1, 0xFF);
        // Erratum: the amplifier's clamp cuts the power when the antenna is mismatched.
        _port.SetRegisterBits(TxClampRegister, 0x1E);
        // Listening at the last rate most often comes next, and has less time in hand than this wake.
        SetRate(_rateBps);
        SetPacket(_rateBps, RadioFrame.MaxLength);
    }

    private void SetRate(int rateBps)
    {
        _rateBps = rateBps;
        _length = 0;
        // As in the chip's ratings: an index of 2 at low rates and 1 at high ones, within 500 kHz in all.
        int deviationHz = rateBps <= 40_000 ? rateBps : rateBps <= 80_000 ? 40_000 : rateBps / 2;
        if (rateBps > 250_000) deviationHz = 250_000 - rateBps / 2;
        // Carson's rule, and 5 kHz for two TCXOs that are 2.5 ppm off.
        int widthHz = rateBps + 2 * deviationHz + 5_000, filter = 0;
        while (filter < _filters.Length - 2 && _filters[filter] * 100 < widthHz) filter += 2;
        long shapeAndFilter = 0x09_00 + _filters[filter + 1]; // Gaussian, BT = 0.5.
        _port.Send(Opcode.SetModulationParams, 8,
            ((32 * CrystalHz / rateBps) << 40) | (shapeAndFilter << 24) | PllSteps(deviationHz));
        // Erratum: modulation is poor without this bit.
        _port.SetRegisterBits(TxModulationRegister, 0x04);
    }
}
