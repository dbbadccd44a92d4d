using Wpccn.Emulator;
using Wpccn.Hal;
using Wpccn.Model;

namespace Wpccn.Rig;

/// <summary>Judges whether the board carried out its beacon: its pulses, its listening and its deliveries.</summary>
/// <remarks>These hold in every profile and under every fault, since both APs were given the same frames.</remarks>
internal static class ConductCheck
{
    /// <summary>Gives what is wrong with a block, or null.</summary>
    public static string? Judge(BlockRecord block, ScheduleSpec beacon, Conduct board, Conduct twin) =>
        JudgePulses(beacon, board, twin) ?? JudgeListening(block, beacon, board) ?? JudgeDeliveries(board, twin);

    private static string? JudgePulses(ScheduleSpec beacon, Conduct board, Conduct twin)
    {
        double chargeUs = twin.Pulses.Where(pulse => pulse.Kind == PulseKind.Charge).Sum(pulse => pulse.DurationUs);
        double harvestUs = Math.Round(beacon.HarvestS * 1e6);
        double pulsedUs = board.Pulses.Sum(pulse => (double)pulse.DurationUs);
        bool harvests = harvestUs == 0 || board.Pulses is [.., var last] && last.DurationUs == harvestUs;
        if (harvests && Math.Abs(pulsedUs - harvestUs - chargeUs) <= BeaconCheck.Tolerance * chargeUs) return null;
        string pulses = board.Pulses.Count == 0
            ? "sends no pulse"
            : $"pulses for {string.Join(" and ", board.Pulses.Select(pulse => pulse.DurationUs / 1e6))} s";
        return $"the board {pulses}, where the host charges for {chargeUs / 1e6} s and the beacon "
            + $"promises a harvest of {harvestUs / 1e6} s";
    }

    private static string? JudgeListening(BlockRecord block, ScheduleSpec beacon, Conduct board) => beacon.Slots
        .Where(slot => slot.To == "AP" && !board.Listened(
            slot.RateBps ?? 0, 1e6 * (block.StartS + block.OverheadS + slot.StartS!.Value + slot.DurationS / 2)))
        .Select(slot => $"the board does not listen to the slot of {slot.From}")
        .FirstOrDefault();

    private static string? JudgeDeliveries(Conduct board, Conduct twin) =>
        board.Delivered.SequenceEqual(twin.Delivered)
            ? null
            : $"the board delivers {board.Delivered.Count} payloads, where the host delivers "
                + $"{twin.Delivered.Count} from the same frames";
}
