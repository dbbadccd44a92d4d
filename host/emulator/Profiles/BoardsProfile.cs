using Wpccn.Board;
using Wpccn.Firmware;
using Wpccn.Medium;
using Wpccn.Model;
using Wpccn.Sx1262;

namespace Wpccn.Emulator;

/// <summary>The hardware profile on real boards, with the times that those need.</summary>
internal sealed class BoardsProfile(Scenario scenario, BoardsSpec boards)
    : RealPartsProfile(scenario.Hardware!, scenario.IsTraced)
{
    private readonly BoardTimings _timings = new(scenario, Sx1262Radio.ChipWakeUs(boards.FrequencyHz));

    /// <summary>Nodes on USB run from the start.</summary>
    public override bool StartsEmpty => boards.Nodes == BoardKind.BatteryFree;

    public static RadioKind RadioOf(BoardKind board) =>
        board == BoardKind.BatteryFree ? RadioKind.None : Enum.Parse<RadioKind>(board.ToString());

    public override AirSettings NewAir()
    {
        AirSettings air = base.NewAir();
        (air.LeadUs, air.WakeUs, air.JitterUs) = (_timings.LeadUs, _timings.WakeUs, _timings.JitterUs);
        air.ByteNs = _timings.ByteNs;
        return air;
    }

    public override void Configure(AccessPointSettings ap, Physics physics)
    {
        base.Configure(ap, physics);
        (ap.SolveWindowUs, ap.WorkUnitNs) = (_timings.SolveWindowUs, _timings.WorkUnitNs);
        (ap.NodeLeadUs, ap.NodeWakeUs) = (_timings.QuickLeadUs, _timings.QuickWakeUs);
        AirSettings air = NewAir();
        string? fault = RadioRules.Check(
            boards.FrequencyHz, air.PhyOverheadBytes, air.ControlRateBps, air.ControlPowerCentiDbm,
            ap.Hardware!.RateBps, ap.Hardware.PowerCentiDbm);
        if (fault is not null) throw new InputException($"boards: {fault}");

        // Control frames cost nodes on USB nothing, and they would be listening through the charge.
        if (!StartsEmpty) ap.MinChargeUs = ap.MaxChargeUs = 0;
    }

    public override void Configure(NodeSettings settings, ScenarioNode node)
    {
        base.Configure(settings, node);
        if (StartsEmpty) (settings.LeadUs, settings.WakeUs) = (_timings.QuickLeadUs, _timings.QuickWakeUs);
        else settings.LeadUs = _timings.BoardLeadUs;
    }

    public override string? WhyEmpty(Supply supply) => StartsEmpty ? base.WhyEmpty(supply) : null;

    /// <summary>Wraps a station's part of the firmware's settings in those of its board.</summary>
    /// <param name="air">What the cell agrees on.</param>
    /// <param name="ap">The AP's settings.</param>
    /// <param name="node">The node's, or null for the AP.</param>
    public BoardSettings SettingsFor(AirSettings air, AccessPointSettings ap, NodeSettings? node)
    {
        RadioKind radio = RadioOf(node is null ? boards.AccessPoint : boards.Nodes);
        var settings = new BoardSettings
        {
            Role = node is null ? Role.AccessPoint : node.IsRelay ? Role.Relay : Role.Source,
            Radio = radio,
            FrequencyHz = boards.FrequencyHz,
            TurnNs = radio == RadioKind.None ? 0 : (int)Math.Round(1e3 * boards.TurnUs),
        };
        CopyFields(air, settings.Air);
        if (node is not null)
        {
            CopyFields(node, settings.Node);
            return settings;
        }
        CopyFields(ap, settings.AccessPoint);
        BoardDescriptor board = BoardDescriptor.Of(radio);
        (settings.GatePin, settings.ScopePin) = (board.GatePin, board.ScopePin);
        settings.GateLimitUs = Math.Min(Math.Max(ap.LongestBlockUs, ap.MaxChargeUs), PowerGate.MaxLimitUs);
        return settings;
    }

    private static void CopyFields<T>(T from, T to)
    {
        foreach (var field in typeof(T).GetFields().Where(field => !field.IsStatic))
        {
            field.SetValue(to, field.GetValue(from));
        }
    }
}
