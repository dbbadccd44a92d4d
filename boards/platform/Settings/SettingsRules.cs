using System;
using Wpccn.Firmware;

namespace Wpccn.Board;

/// <summary>
/// What must hold between fields. Each reason names them as the settings file does, and quotes no value.
/// </summary>
public static class SettingsRules
{
    private const string TableFault = "a table is empty or does not rise";

    /// <summary>The GPIOs that may carry the gate or the scope's trigger beside a radio, one bit for each.</summary>
    public static long FreePins(RadioKind radio) => BoardDescriptor.Of(radio).FreePins;

    /// <summary>The first rule that an AP's settings break, or null.</summary>
    public static string? CheckCell(AirSettings air, AccessPointSettings ap)
    {
        bool rises = ap.Hardware is not { } radio
            || (IsCurve(radio.RateBps, radio.SensitivityCentiDbm.Length)
                && IsCurve(radio.PowerCentiDbm, radio.SendW.Length));
        return rises ? AskFirmware(air, ap, null) : TableFault;
    }

    // A node does not use its AP's section, which therefore need not suit the cell's air.
    internal static string? Check(BoardSettings board) =>
        CheckCell(board.Role == Role.AccessPoint ? board.Air : new AirSettings(), board.AccessPoint)
        ?? CheckNode(board.Node)
        ?? AskFirmware(board.Air, board.AccessPoint, board.Node) ?? CheckPins(board) ?? CheckRadio(board)
        ?? CheckGateway(board);

    // What a station's constructor would refuse at every start is refused here, while the spare copy can still help.
    private static string? AskFirmware(AirSettings air, AccessPointSettings ap, NodeSettings? node)
    {
        try
        {
            if (node == null) SettingsCheck.Require(air, ap);
            else SettingsCheck.Require(air, node);
            return null;
        }
        catch (ArgumentException refusal)
        {
            return refusal.Message;
        }
    }

    private static string? CheckNode(NodeSettings node)
    {
        int points = node.HarvesterEfficiency.Length;
        bool constant = node.HarvesterInputCentiDbm.Length == 0 && points == 1;
        return constant || IsCurve(node.HarvesterInputCentiDbm, points) ? null : TableFault;
    }

    private static string? CheckPins(BoardSettings board)
    {
        if (!IsFree(board.ScopePin, board.Radio)) return "scopePin is not a free pin";
        if (board.GatePin == BoardSettings.NoPin) return null;
        if (!IsFree(board.GatePin, board.Radio) || board.GatePin == board.ScopePin) return "gate.pin is not a free pin";
        return board.Role == Role.AccessPoint ? null : "only an AP has a gate";
    }

    private static string? CheckRadio(BoardSettings board)
    {
        byte[] address = board.RigAddress;
        bool hasRig = IsOneHost(address, board.RigPort);
        if (!hasRig && address.Length + board.RigPort > 0) return "rig.address is not one host's";
        if (board.Radio == RadioKind.None) return null;
        if (board.Radio == RadioKind.Rig)
        {
            if (board.Role != Role.AccessPoint) return "the rig takes only an AP";
            return hasRig && board.WifiSsid.Length > 0 ? null : "the rig needs rig.ssid and rig.address";
        }

        AccessPointSettings ap = board.AccessPoint;
        if (board.Role != Role.AccessPoint) return null;
        if (ap.Hardware == null) return "a real radio needs accessPoint.hardware";
        if (board.GatePin == BoardSettings.NoPin) return "a real radio needs gate.pin";
        if (board.GateDelayUs >= board.Air.LeadUs) return "gate.delayUs must be below leadUs";
        bool fits = ap.LongestBlockUs <= board.GateLimitUs && ap.MaxChargeUs <= board.GateLimitUs;
        return fits ? null : "longestBlockUs or maxChargeUs exceeds gate.limitUs";
    }

    private static string? CheckGateway(BoardSettings board)
    {
        int given = board.GatewaySsid.Length + board.GatewayPassword.Length + board.GatewayAddress.Length;
        if (given + board.GatewayPort == 0) return null;
        if (board.GatewaySsid.Length == 0 || !IsOneHost(board.GatewayAddress, board.GatewayPort))
        {
            return "a gateway needs gateway.ssid, and one host's gateway.address";
        }
        if (board.Role != Role.AccessPoint || board.Radio == RadioKind.Rig) return "only a radio's AP has a gateway";

        // The loopback address is an emulated board's.
        return board.Air.Key == null && board.GatewayAddress[0] != 127 ? "a gateway needs air.key" : null;
    }

    private static bool IsOneHost(byte[] address, int port) =>
        address.Length == 4 && address[0] > 0 && address[0] < 224 && port > 0;

    private static bool IsFree(int pin, RadioKind radio) =>
        pin == BoardSettings.NoPin || (FreePins(radio) >> pin & 1) != 0;

    private static bool IsCurve(int[] inputs, int outputCount)
    {
        for (int i = 1; i < inputs.Length; i++)
        {
            if (inputs[i] <= inputs[i - 1]) return false;
        }
        return outputCount > 0 && inputs.Length == outputCount;
    }
}
