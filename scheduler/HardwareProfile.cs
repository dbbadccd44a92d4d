using System;

namespace Wpccn.Scheduler;

/// <summary>What a real radio can do and what it draws. The defaults describe an SX1262 in GFSK at 3.3 V.</summary>
public sealed class HardwareProfile
{
    // Limits that keep every count of bytes within an int, and every power and energy finite.
    private const int MostEntries = 10_000;
    private const int MostBytes = 1_000_000;
    private const int MostCentiDb = 30_000;
    private const double MostW = 1e6;

    /// <summary>The bit rates, rising.</summary>
    public int[] RateBps = { 4_800, 19_200, 38_400, 100_000, 250_000 };

    /// <summary>The weakest signal that each rate decodes.</summary>
    /// <remarks>
    /// The chip is rated at -118, -109 and -104 dBm for 4.8, 38.4 and 250 kbit/s with boosted gain; the other two are
    /// interpolated over the rate's logarithm. All allow 3 dB for the power-saving gain that the driver uses.
    /// </remarks>
    public int[] SensitivityCentiDbm = { -11_500, -10_900, -10_600, -10_300, -10_100 };

    /// <summary>The transmit powers, rising.</summary>
    public int[] PowerCentiDbm =
    {
        -900, -800, -700, -600, -500, -400, -300, -200,
        -100, 0, 100, 200, 300, 400, 500, 600,
        700, 800, 900, 1_000, 1_100, 1_200, 1_300, 1_400,
        1_500, 1_600, 1_700, 1_800, 1_900, 2_000, 2_100, 2_200,
    };

    /// <summary>What the radio draws from the supply while it sends at each power.</summary>
    /// <remarks>3.3 V times the currents that Semtech's LoRa Basics Modem lists for the DC-DC regulator.</remarks>
    public double[] SendW =
    {
        0.07920, 0.08382, 0.08811, 0.09240, 0.10098, 0.10527, 0.10956, 0.11781,
        0.12606, 0.13398, 0.14157, 0.15246, 0.15906, 0.17094, 0.17853, 0.18810,
        0.19899, 0.20955, 0.22143, 0.23265, 0.24486, 0.25872, 0.27555, 0.29469,
        0.30492, 0.31185, 0.31482, 0.32175, 0.33033, 0.34254, 0.36003, 0.38907,
    };

    /// <summary>What the radio draws while it listens.</summary>
    public double ListenW = 0.01386;

    /// <summary>What the radio draws while it wakes, or waits with its oscillator on.</summary>
    public double StandbyW = 0.00264;

    /// <summary>How far above the sensitivity a link must be.</summary>
    public int FadeMarginCentiDb = 600;

    /// <summary>The most data that one packet holds.</summary>
    public int PacketDataBytes = 234;

    /// <summary>What each packet adds on air: preamble, sync word, length, header, tag and CRC.</summary>
    public int PacketOverheadBytes = 32;

    /// <summary>The turnaround between two packets of one slot, in which the sender refills its radio.</summary>
    public int PacketGapUs = 1_000;

    /// <summary>The idle time before each slot, during which its receiver already listens.</summary>
    public int GuardUs = 500;

    /// <summary>From sleep to ready. It passes once after the harvest, and each sender pays for it.</summary>
    /// <remarks>The TCXO takes 5 ms to start, once for the 3.5 ms calibration and once more for standby.</remarks>
    public int WakeUs = 15_000;

    /// <summary>A copy that later changes to this profile or its tables do not reach.</summary>
    /// <exception cref="ArgumentException">
    /// A value is out of range, or a table is empty, out of order or not as long as its partner. It names the field.
    /// </exception>
    public HardwareProfile CheckedCopy()
    {
        var copy = (HardwareProfile)MemberwiseClone();
        copy.RateBps = Checked(RateBps, RateBps, 1, int.MaxValue, rises: true, nameof(RateBps));
        copy.SensitivityCentiDbm =
            Checked(SensitivityCentiDbm, RateBps, -MostCentiDb, MostCentiDb, rises: false, nameof(SensitivityCentiDbm));
        copy.PowerCentiDbm =
            Checked(PowerCentiDbm, PowerCentiDbm, -MostCentiDb, MostCentiDb, rises: true, nameof(PowerCentiDbm));
        Require(SendW != null && SendW.Length == PowerCentiDbm.Length, nameof(SendW));
        copy.SendW = new double[PowerCentiDbm.Length];
        SendW!.CopyTo(copy.SendW, 0);
        foreach (double sendW in copy.SendW) Require(sendW is < MostW and > 0, nameof(SendW));
        Require(ListenW is < MostW and >= 0, nameof(ListenW));
        Require(StandbyW is < MostW and >= 0, nameof(StandbyW));
        Require(FadeMarginCentiDb is >= -MostCentiDb and <= MostCentiDb, nameof(FadeMarginCentiDb));
        Require(PacketDataBytes is >= 1 and <= MostBytes, nameof(PacketDataBytes));
        Require(PacketOverheadBytes is >= 0 and <= MostBytes, nameof(PacketOverheadBytes));
        Require(PacketGapUs >= 0, nameof(PacketGapUs));
        Require(GuardUs >= 0, nameof(GuardUs));
        Require(WakeUs >= 0, nameof(WakeUs));
        return copy;
    }

    /// <summary>The packets that <paramref name="bytes"/> of data fill.</summary>
    public int PacketCount(int bytes) => (bytes + PacketDataBytes - 1) / PacketDataBytes;

    /// <summary>The slot that carries <paramref name="bytes"/> of data: its packets and their gaps.</summary>
    public double SlotS(int bytes, int rateBps)
    {
        int packets = PacketCount(bytes);
        return 8.0 * (bytes + (double)packets * PacketOverheadBytes) / rateBps + (packets - 1) * 1e-6 * PacketGapUs;
    }

    private static int[] Checked(int[] table, int[] partner, int least, int most, bool rises, string name)
    {
        Require(table != null && table.Length is > 0 and <= MostEntries && table.Length == partner.Length, name);
        int[] copy = new int[partner.Length];
        table!.CopyTo(copy, 0);
        for (int i = 0; i < copy.Length; i++)
        {
            Require(copy[i] >= least && copy[i] <= most && (!rises || i == 0 || copy[i] > copy[i - 1]), name);
        }
        return copy;
    }

    private static void Require(bool holds, string name)
    {
        if (!holds) throw new ArgumentException("The hardware profile's " + name + " is out of range or out of order.");
    }
}
