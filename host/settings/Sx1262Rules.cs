using Wpccn.Board;
using Wpccn.Sx1262;

namespace Wpccn.Settings;

/// <summary>What an SX1262 image would refuse only once it starts its radio.</summary>
internal static class Sx1262Rules
{
    /// <summary>The first rule that the settings break, after the field's name; or null.</summary>
    public static string? Check(BoardSettings board)
    {
        if (BoardDescriptor.Of(board.Radio).Sx1262 is null) return null;
        var (air, profile) = (board.Air, board.AccessPoint.Hardware);
        return RadioRules.Check(
                board.FrequencyHz, air.PhyOverheadBytes, air.ControlRateBps, air.ControlPowerCentiDbm,
                profile?.RateBps, profile?.PowerCentiDbm)
            ?? (air.LeadUs == 0 || air.WakeUs == 0 ? "air: a real radio needs a leadUs and a wakeUs" : null);
    }
}
