using Wpccn.Firmware;
using Wpccn.Scheduler;

namespace Wpccn.Board;

/// <summary>The stored fields, in order. A change needs a new version of the settings and of the rig's link.</summary>
/// <remarks>A field with no range here has one in the firmware, which <see cref="SettingsRules"/> asks.</remarks>
public static class SettingsFields
{
    /// <summary>The length of a network key.</summary>
    public const int KeyBytes = SipHash.KeyLength;

    private const int MaxEntries = 64;
    private const int OneSecondUs = 1_000_000;

    /// <summary>Reads or writes what an AP needs to run a cell.</summary>
    public static void Cell(Codec codec, AirSettings air, AccessPointSettings ap)
    {
        Air(codec, air);
        ap.MaxSources = codec.Word(ap.MaxSources);
        ap.MaxRelays = codec.Word(ap.MaxRelays);
        ap.Sources = codec.Word(ap.Sources);
        ap.Relays = codec.Word(ap.Relays);
        ap.Algorithm = (Algorithm)codec.Small((int)ap.Algorithm, (int)Algorithm.Sweep);
        ap.BandwidthHz = codec.Real(ap.BandwidthHz, 1, 1e12);
        ap.NoiseCentiDbmPerHz = codec.Word(ap.NoiseCentiDbmPerHz);
        ap.MaxPowerCentiDbm = codec.Word(ap.MaxPowerCentiDbm);
        ap.LongestBlockUs = codec.Word(ap.LongestBlockUs);
        ap.SolveWindowUs = codec.Word(ap.SolveWindowUs);
        ap.WorkUnitNs = codec.Word(ap.WorkUnitNs);
        ap.ReportLifeBlocks = codec.Word(ap.ReportLifeBlocks);
        ap.MinChargeUs = codec.Word(ap.MinChargeUs);
        ap.MaxChargeUs = codec.Word(ap.MaxChargeUs);
        if (codec.Flag(ap.Hardware != null)) Hardware(codec, ap.Hardware ??= new HardwareProfile());
    }

    internal static void Board(Codec codec, BoardSettings board)
    {
        board.Role = (Role)codec.Small((int)board.Role, (int)Role.Relay);
        board.Radio = (RadioKind)codec.Small((int)board.Radio, (int)RadioKind.LilygoTBeam);
        board.FrequencyHz = codec.Ranged(board.FrequencyHz, 150_000_000, 960_000_000);
        board.GatePin = codec.Ranged(board.GatePin, BoardSettings.NoPin, 48);
        board.GateActiveLow = codec.Flag(board.GateActiveLow);
        board.GateDelayUs = codec.Ranged(board.GateDelayUs, 0, OneSecondUs / 10);
        board.GateLimitUs = codec.Ranged(board.GateLimitUs, 1, PowerGate.MaxLimitUs);
        board.ScopePin = codec.Ranged(board.ScopePin, BoardSettings.NoPin, 48);
        board.StatusEveryBlocks = codec.Ranged(board.StatusEveryBlocks, 0, 1_000_000);
        board.PrintInputs = codec.Flag(board.PrintInputs);
        board.WifiSsid = Bytes(codec, board.WifiSsid, 32);
        board.WifiPassword = Bytes(codec, board.WifiPassword, 63);
        board.RigAddress = Bytes(codec, board.RigAddress, 4);
        board.RigPort = codec.Ranged(board.RigPort, 0, 65_535);
        Cell(codec, board.Air, board.AccessPoint);
        Node(codec, board.Node);
        board.Node.IsRelay = board.Role == Role.Relay;
    }

    private static void Air(Codec codec, AirSettings air)
    {
        air.ControlRateBps = codec.Word(air.ControlRateBps);
        air.ControlPowerCentiDbm = codec.Ranged(air.ControlPowerCentiDbm, -10_000, 6_000);
        air.PhyOverheadBytes = codec.Word(air.PhyOverheadBytes);
        air.LeadUs = codec.Word(air.LeadUs);
        air.WakeUs = codec.Word(air.WakeUs);
        air.JitterUs = codec.Word(air.JitterUs);
        air.DriftPpm = codec.Word(air.DriftPpm);
        air.ApPowerW = codec.Real(air.ApPowerW, 1e-9, 1e9);
        if (codec.Flag(air.Key != null)) codec.Copy(air.Key ??= new byte[KeyBytes], 0, KeyBytes);
    }

    private static void Hardware(Codec codec, HardwareProfile radio)
    {
        radio.RateBps = Table(codec, radio.RateBps, 600, 6_553_500);
        radio.SensitivityCentiDbm = Table(codec, radio.SensitivityCentiDbm, -20_000, 0);
        radio.PowerCentiDbm = Table(codec, radio.PowerCentiDbm, -10_000, 6_000);
        radio.SendW = RealTable(codec, radio.SendW, 1e3);
        radio.ListenW = codec.Real(radio.ListenW, 0, 100);
        radio.StandbyW = codec.Real(radio.StandbyW, 0, 100);
        radio.FadeMarginCentiDb = codec.Ranged(radio.FadeMarginCentiDb, 0, 10_000);
        radio.PacketDataBytes = codec.Ranged(radio.PacketDataBytes, 1, 255);
        radio.PacketOverheadBytes = codec.Ranged(radio.PacketOverheadBytes, 0, 255);
        radio.PacketGapUs = codec.Ranged(radio.PacketGapUs, 0, OneSecondUs);
        radio.GuardUs = codec.Ranged(radio.GuardUs, 0, OneSecondUs);
        radio.WakeUs = codec.Ranged(radio.WakeUs, 0, OneSecondUs);
    }

    private static void Node(Codec codec, NodeSettings node)
    {
        node.Number = codec.Word(node.Number);
        node.HarvesterInputCentiDbm = Table(codec, node.HarvesterInputCentiDbm, -20_000, 20_000);
        node.HarvesterEfficiency = RealTable(codec, node.HarvesterEfficiency, 1);
        node.CircuitW = codec.Real(node.CircuitW, 0, 1e3);
        node.CapacityUj = codec.Ranged(node.CapacityUj, 0, 1_000_000_000);
        node.RssiOffsetCentiDb = codec.Ranged(node.RssiOffsetCentiDb, -5_000, 5_000);
        node.QueuePayloads = codec.Word(node.QueuePayloads);
        node.MaxPayloadBytes = codec.Word(node.MaxPayloadBytes);
        node.BurstPayloads = codec.Word(node.BurstPayloads);
        node.RelayBytes = codec.Word(node.RelayBytes);
    }

    private static byte[] Bytes(Codec codec, byte[] bytes, int maxCount)
    {
        int count = codec.Small(bytes.Length, maxCount);
        if (count != bytes.Length) bytes = new byte[count];
        codec.Copy(bytes, 0, count);
        return bytes;
    }

    private static int[] Table(Codec codec, int[] values, int min, int max)
    {
        int count = codec.Small(values.Length, MaxEntries);
        if (count != values.Length) values = new int[count];
        for (int i = 0; i < count; i++) values[i] = codec.Ranged(values[i], min, max);
        return values;
    }

    private static double[] RealTable(Codec codec, double[] values, double max)
    {
        int count = codec.Small(values.Length, MaxEntries);
        if (count != values.Length) values = new double[count];
        for (int i = 0; i < count; i++) values[i] = codec.Real(values[i], 0, max);
        return values;
    }
}
