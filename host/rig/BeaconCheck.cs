using Wpccn.Emulator;
using Wpccn.Firmware;
using Wpccn.Hal;
using Wpccn.Medium;
using Wpccn.Model;

namespace Wpccn.Rig;

/// <summary>
/// Judges the board's blocks: by the medium's verdicts on the true channel, and against the host's own plan.
/// </summary>
internal sealed class BeaconCheck(Scenario scenario)
{
    /// <summary>
    /// How much longer than the host's a schedule may be. Single precision moves a solve by 0.01%, but that can tip a
    /// power to the next 0.01 dB step, which is 0.23%, or send a near tie another way.
    /// </summary>
    public const double Tolerance = 0.01;

    // Under these faults even the best schedule meets a channel, or a harvest, that it was not made for.
    // A refused frame then counts only against a schedule that is shorter than the host's.
    private readonly bool _reportsHold = scenario is
    {
        Faults: { ChannelChange: 0, ApRestart: 0, Twins: [], Neighbour: null },
        Channel.ReportErrorDb: 0,
        Protocol.ReportLifeBlocks: 0,
    };

    private readonly bool _framesArrive = scenario.Faults is
    {
        Loss: 0, Corruption: 0, Repetition: 0, Lateness: 0, RelayDeath: 0, NodeRestart: 0, Bursts: null,
    };

    private string? _refusal;

    /// <summary>The most by which a schedule has been longer than the host's, as a share of it.</summary>
    public double WorstExcess { get; private set; }

    public void SeeFrame(string sender, RadioFrame frame, Verdict verdict)
    {
        if (verdict == Verdict.Sent || Sniffer.TypeOf(frame) != FrameType.Data) return;
        _refusal ??= verdict switch
        {
            Verdict.TooWeak => $"{sender} sends faster than its link can carry",
            Verdict.OutOfEnergy => $"{sender} runs out of energy",
            Verdict.OverPower => $"{sender} exceeds the power limit",
            _ => $"the slot of {sender} overlaps another, or the harvest",
        };
    }

    /// <summary>Gives what is wrong with a block, or null.</summary>
    public string? Judge(BlockRecord block, BlockPlan hostPlan)
    {
        if (block.Schedule is not { } board) return "the board sent no beacon that a node could read";
        ScheduleSpec host = Sniffer.Describe(hostPlan, scenario.SourceCount, scenario.Algorithm, default, null);
        (string? refusal, _refusal) = (_refusal, null);
        if (refusal is not null && (_reportsHold || board.TotalS < host.TotalS * (1 - Tolerance)))
        {
            return $"infeasible on the true channel: {refusal}";
        }

        if (JudgeRoutes(block, board, host) is { } astray) return astray;
        Dictionary<string, long> boardBits = SourceBits(board), hostBits = SourceBits(host);
        foreach (var (source, bits) in hostBits)
        {
            long given = boardBits.GetValueOrDefault(source);
            if (given != bits) return $"{source} gets a slot for {given} bits, where the host gives it {bits}";
        }
        long scheduled = boardBits.Values.Sum();
        if (_reportsHold && _framesArrive && scenario.Hardware is null && block.DeliveredBits != scheduled)
        {
            return $"{block.DeliveredBits} of the {scheduled} scheduled bits arrived";
        }
        if (board.TotalS > scenario.Protocol.LongestBlockS + 1e-6) return $"{board.TotalS} s exceeds the longest block";

        // A board that fits in a source that the host defers has done better, however long it takes.
        return boardBits.Count > hostBits.Count ? null : CompareLengths(board, host);
    }

    private static Dictionary<string, long> SourceBits(ScheduleSpec schedule) => schedule.Slots
        .Where(slot => slot.From.StartsWith('S'))
        .AggregateBy(slot => slot.From, 0L, (bits, slot) => bits + slot.Bits)
        .ToDictionary();

    // A refused frame may be the fault of an old report, but not on a route that only the board has chosen.
    private string? JudgeRoutes(BlockRecord block, ScheduleSpec board, ScheduleSpec host)
    {
        foreach (SlotSpec slot in board.Slots.Where(slot => slot.To != "AP"))
        {
            bool exists = Enumerable.Range(1, scenario.RelayCount).Any(relay => slot.To == $"R{relay}");
            if (!exists) return $"{slot.From} is sent to {slot.To}, which is no relay of this cell";
            if (board.Slots.All(next => next.From != slot.To)) return $"{slot.To} has no slot to forward {slot.From}";
        }
        for (int source = 0; source < scenario.SourceCount && _framesArrive; source++)
        {
            if (board.RelayOf[source] is not { } option || host.RelayOf[source] is null) continue;
            if (option == host.RelayOf[source] || block.DeliveredBitsOf?[source] > 0) continue;
            return $"S{source + 1} takes another route than the host's, and nothing of it arrives";
        }
        return null;
    }

    private string? CompareLengths(ScheduleSpec board, ScheduleSpec host)
    {
        if (host.TotalS > 0) WorstExcess = Math.Max(WorstExcess, board.TotalS / host.TotalS - 1);
        double ticksS = (host.Slots.Count + 1) * 1e-6;
        return board.TotalS <= host.TotalS * (1 + Tolerance) + ticksS
            ? null
            : $"the schedule takes {board.TotalS} s, where the host's takes {host.TotalS} s";
    }
}
