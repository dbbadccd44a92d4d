using System.Text.Json.Serialization;
using Wpccn.Model;
using Wpccn.Solvers;

namespace Wpccn.Emulator;

/// <summary>A block planned again, and how that compares. It is one line of <c>wpccn replay --json</c>.</summary>
public sealed record ReplayedBlock
{
    // A beacon's powers are 0.23% apart, and Math.Pow may spell one differently on another system.
    private const double PowerTolerance = 1e-9;

    // Single precision moves a gain by about 1e-6, and with it the harvest, which is then rounded up to a tick.
    private const double SingleTolerance = 1e-5;

    /// <summary>The format's version.</summary>
    public int Version { get; } = 1;

    /// <summary>The block's number in its recording.</summary>
    public required int Block { get; init; }

    /// <summary>The new schedule.</summary>
    public required ScheduleSpec Schedule { get; init; }

    /// <summary>Whether it is the logged one; null for another algorithm, or if none is logged.</summary>
    public bool? Same { get; init; }

    /// <summary>The first thing in which it departs from the logged one.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Difference { get; init; }

    /// <summary>By how much another algorithm shortens the block; null unless it serves the same sources.</summary>
    public double? SavedS { get; init; }

    /// <summary>For another algorithm, what the block's own made of it.</summary>
    [JsonIgnore]
    public ScheduleSpec? Baseline { get; init; }

    /// <summary>Plans a block again with the firmware's own code, and by default with the block's own solver.</summary>
    /// <returns>Null if the block has no input.</returns>
    /// <exception cref="InputException">
    /// The solver is unknown or unfit, or needs stores that were not recorded, or the network is too large for an AP.
    /// </exception>
    public static ReplayedBlock? Of(RecordedBlock recorded, string? algorithm = null, SolverOptions? options = null)
    {
        if (recorded.Input is not { } input) return null;
        ScheduleSpec schedule = Wire.Plan(input with { Algorithm = algorithm ?? input.Algorithm }, options);
        if (input is { Radio: not null, HasStores: false, Algorithm: not "bank" } && schedule.Algorithm == "bank")
        {
            throw new InputException(
                "bank plans from what the capacitors hold, which an AP records only under bank or with steady blocks; "
                + "to compare, run the scenario with --algorithm bank");
        }
        var replayed = new ReplayedBlock { Block = recorded.Block, Schedule = schedule };
        if (schedule.Algorithm == input.Algorithm)
        {
            if (recorded.Schedule is not { } logged) return replayed;
            string? difference =
                FirstDifference(recorded.SinglePrecision ? Aligned(logged, schedule) : logged, schedule);
            return replayed with { Same = difference is null, Difference = difference };
        }
        ScheduleSpec baseline = recorded.Schedule ?? Wire.Plan(input, options);
        bool servesAlike = Routes(baseline).Select(r => r.Source).SequenceEqual(Routes(schedule).Select(r => r.Source));
        double savedS = Math.Round(baseline.TotalS - schedule.TotalS, 6);
        return replayed with { Baseline = baseline, SavedS = servesAlike ? savedS : null };
    }

    /// <summary>
    /// The logged schedule, with the replay's times wherever single precision explains the difference.
    /// </summary>
    private static ScheduleSpec Aligned(ScheduleSpec logged, ScheduleSpec replayed)
    {
        if (logged.Slots.Count != replayed.Slots.Count) return logged;
        double slackS = SingleTolerance * logged.HarvestS + (2 * logged.Slots.Count + 2) * 1e-6;
        double Near(double loggedS, double replayedS) => Math.Abs(loggedS - replayedS) <= slackS ? replayedS : loggedS;
        return logged with
        {
            HarvestS = Near(logged.HarvestS, replayed.HarvestS),
            TotalS = Near(logged.TotalS, replayed.TotalS),
            Slots = [.. logged.Slots.Zip(
                replayed.Slots, (a, b) => a with { StartS = Near(a.StartS ?? 0, b.StartS ?? 0) })],
        };
    }

    // A log lists the sources that have yet to join, and the input does not.
    private static IEnumerable<(int Source, int? Option)> Routes(ScheduleSpec schedule) =>
        schedule.RelayOf.Index().Where(route => route.Item is not null);

    private static string? FirstDifference(ScheduleSpec logged, ScheduleSpec replayed) =>
        Differ("relayOf", Relays(logged), Relays(replayed))
        ?? Differ("harvestS", logged.HarvestS, replayed.HarvestS)
        ?? Differ("the number of slots", logged.Slots.Count, replayed.Slots.Count)
        ?? logged.Slots.Zip(replayed.Slots, FirstDifference).FirstOrDefault(difference => difference is not null)
        ?? Differ("totalS", logged.TotalS, replayed.TotalS)
        ?? Differ("status", logged.Status, replayed.Status)
        ?? Differ("unserved", Unserved(logged), Unserved(replayed));

    private static string? FirstDifference(SlotSpec logged, SlotSpec replayed)
    {
        string slot = $"{replayed.From}'s slot:";
        bool samePower = Math.Abs(logged.PowerW - replayed.PowerW) <= PowerTolerance * replayed.PowerW;
        return Differ($"{slot} from", logged.From, replayed.From)
            ?? Differ($"{slot} to", logged.To, replayed.To)
            ?? Differ($"{slot} startS", logged.StartS, replayed.StartS)
            ?? Differ($"{slot} durationS", logged.DurationS, replayed.DurationS)
            ?? Differ($"{slot} bits", logged.Bits, replayed.Bits)
            ?? Differ($"{slot} rateBps", logged.RateBps, replayed.RateBps)
            ?? (samePower ? null : Differ($"{slot} powerW", logged.PowerW, replayed.PowerW));
    }

    private static string Relays(ScheduleSpec schedule) =>
        $"[{string.Join(", ", Routes(schedule).Select(route => $"S{route.Source + 1}: {route.Option}"))}]";

    private static string Unserved(ScheduleSpec schedule) =>
        $"[{string.Join(", ", schedule.Unserved?.Select(s => $"{s.Key}: {s.Value}").Order().ToArray() ?? [])}]";

    private static string? Differ<T>(string what, T logged, T replayed) => Equals(logged, replayed)
        ? null
        : $"{what} is {replayed?.ToString() ?? "null"}, and {logged?.ToString() ?? "null"} in the log";
}
