using Wpccn.Board;
using Wpccn.Scheduler;
using Wpccn.Sx1262;

namespace Wpccn.Settings;

/// <summary>What an SX1262 image would refuse only once it starts its radio.</summary>
internal static class Sx1262Rules
{
    /// <summary>The first rule that the settings break, after the field's name; or null.</summary>
    public static string? Check(BoardSettings board)
    {
        if (BoardDescriptor.Of(board.Radio).Sx1262 is null) return null;
        if (!Sx1262Radio.Supports(board.FrequencyHz)) return "frequencyHz: the driver covers 902 to 928 MHz";
        if (board.Air.PhyOverheadBytes != Sx1262Radio.OverheadBytes)
        {
            return $"air.phyOverheadBytes: an SX1262 adds {Sx1262Radio.OverheadBytes} bytes to a frame";
        }
        if (!Sx1262Radio.Supports(board.Air.ControlRateBps, board.Air.ControlPowerCentiDbm))
        {
            return "air: an SX1262 has no such control rate and power";
        }
        if (board.Air.LeadUs == 0 || board.Air.WakeUs == 0) return "air: a real radio needs a leadUs and a wakeUs";
        return board.AccessPoint.Hardware is { } profile && !Fits(profile)
            ? "accessPoint.hardware: it lists a rate or a power that an SX1262 lacks"
            : null;
    }

    private static bool Fits(HardwareProfile profile) =>
        profile.RateBps.All(rate => profile.PowerCentiDbm.All(power => Sx1262Radio.Supports(rate, power)));
}
