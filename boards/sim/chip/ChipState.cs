namespace Wpccn.Chip;

/// <summary>What an SX1262 remembers, and the rules that its settings must meet before it sends or listens.</summary>
/// <remarks>Its numbers are written out from Semtech's driver, and share nothing with ours.</remarks>
internal sealed class ChipState
{
    public const long Unset = -1;

    public readonly byte[] Registers = new byte[0x0A00];
    public readonly byte[] Buffer = new byte[256];

    /// <summary>The last eight bytes of each command's latest arguments, by opcode.</summary>
    public readonly long[] Setting = new long[256];

    // Each filter's code, in the order of its width.
    private readonly byte[] _filterCodes =
    {
        0x1F, 0x17, 0x0F, 0x1E, 0x16, 0x0E, 0x1D, 0x15, 0x0D, 0x1C, 0x14, 0x0C, 0x1B, 0x13, 0x0B, 0x1A, 0x12, 0x0A,
        0x19, 0x11, 0x09,
    };

    private readonly int[] _filterHz =
    {
        4_800, 5_800, 7_300, 9_700, 11_700, 14_600, 19_500, 23_400, 29_300, 39_000, 46_900, 58_600, 78_200, 93_800,
        117_300, 156_200, 187_200, 234_300, 312_000, 373_600, 467_000,
    };

    private readonly byte[] _version = { 0x53, 0x58, 0x31, 0x32, 0x36, 0x31 };

    public int RateBps => (int)(1_024_000_000 / (Setting[0x8B] >> 40));

    public int PacketLength => Argument(0x8C, 2);

    public int PowerDbm => (Argument(0x8E, 1) ^ 0x80) - 0x80;

    public double FrequencyHz => Setting[0x86] * 32e6 / (1 << 25);

    public static void Require(bool rule, string what)
    {
        if (!rule) throw new System.InvalidOperationException("The chip rejects " + what);
    }

    /// <summary>How many argument bytes a command of fixed length takes; -1 for any other opcode.</summary>
    public static int ArgumentCount(int opcode) => opcode switch
    {
        0x80 or 0x84 or 0x89 or 0x8A or 0x93 or 0x96 or 0x9D or 0xC0 => 1,
        0x02 or 0x07 or 0x8E or 0x8F or 0x98 => 2,
        0x12 or 0x13 or 0x17 or 0x82 or 0x83 => 3,
        0x14 or 0x86 or 0x95 or 0x97 => 4,
        0x08 or 0x8B => 8,
        0x8C => 9,
        _ => -1,
    };

    /// <summary>One byte of a setting, counted from its last.</summary>
    public int Argument(int opcode, int fromEnd) => (int)(Setting[opcode] >> (8 * fromEnd)) & 0xFF;

    /// <summary>Big-endian registers as one number.</summary>
    public long Read(int address, int count)
    {
        long value = 0;
        for (int i = 0; i < count; i++) value = (value << 8) + Registers[address + i];
        return value;
    }

    public void Reset()
    {
        LoseSettings();
        Setting[0x96] = Setting[0x97] = Unset;
    }

    /// <summary>Assumes the worst of a calibration: only the regulator and the TCXO survive it.</summary>
    public void LoseSettings()
    {
        for (int opcode = 0; opcode < 0x96; opcode++) Setting[opcode] = Unset;
        Setting[0x98] = Setting[0x9D] = Unset;
        System.Array.Clear(Registers, 0, Registers.Length);
        System.Array.Copy(_version, 0, Registers, 0x0320, _version.Length);
        Registers[0x06B8] = 0xA0;
        Registers[0x08D8] = 0xC8;
        Registers[0x08E2] = 0x01;
        Registers[0x08E5] = 0x80;
    }

    public void RequireReadyToListen()
    {
        Require(Setting[0x8A] == 0 && Setting[0x86] != Unset && Setting[0x8F] != Unset, "an unset modem");
        Require(Setting[0x8B] != Unset && Setting[0x8C] != Unset, "unset modulation or packet parameters");
        // A full calibration leaves the image rejected for 902 to 928 MHz. Another band is given in steps of 4 MHz.
        Require(Setting[0x98] == Unset
            ? FrequencyHz is > 901e6 and < 929e6
            : FrequencyHz >= 4e6 * Argument(0x98, 1) && FrequencyHz <= 4e6 * Argument(0x98, 0), "an uncalibrated band");
        Require(Setting[0x9D] == 1, "an antenna switch that DIO2 does not drive");
        Require(Setting[0x96] == 1, "a regulator other than the profile's");
        Require(Argument(0x8C, 6) >= 4 && 8 * (Argument(0x8C, 6) - 3) <= Argument(0x8C, 5), "the preamble detector");
        Require(Argument(0x8C, 7) + Argument(0x8C, 5) == 64 && Argument(0x8C, 4) == 0 && Argument(0x8C, 3) == 1
            && (Argument(0x8C, 1) & 3) == 2, "a packet whose overhead is not 11 bytes");
        Require(Argument(0x8C, 0) == 1 && Read(0x06B8, 2) == 0xA1FF, "the whitening");
        Require(Read(0x06BC, 4) == 0x1D0F1021 && Read(0x06C0, 4) == 0x930B51DE, "another cell's CRC or sync word");
        double spanHz = RateBps + 2 * (Setting[0x8B] & 0xFFFFFF) * 32e6 / (1 << 25);
        // The widest filter is the one that the chip's ratings call 500 kHz.
        Require(spanHz < FilterHz() || (FilterHz() == 467_000 && spanHz < 500_100), "a narrower filter");
    }

    public void RequireReadyToSend()
    {
        RequireReadyToListen();
        Require(Setting[0x95] == 0x04070001 && Setting[0x8E] != Unset, "an unset amplifier");
        Require(PowerDbm is >= -9 and <= 22, "a power out of range");
        Require(Registers[0x08D8] == 0xDE, "sending without the clamp's erratum");
        Require((Registers[0x0889] & 4) != 0, "sending without the modulation's erratum");
    }

    private int FilterHz()
    {
        for (int i = 0; i < _filterCodes.Length; i++)
        {
            if (_filterCodes[i] == Argument(0x8B, 3)) return _filterHz[i];
        }
        return 0;
    }
}
