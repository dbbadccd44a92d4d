using Wpccn.Model;
using Wpccn.Solvers;

namespace Wpccn.Emulator;

/// <summary>
/// Tells a relay's lack of energy from its source's. The AP gives the same reason for both, so the block is planned
/// again with relays that lack nothing.
/// </summary>
internal sealed class RelayShortage(InputSpec input)
{
    private const double PlentyJ = 1;

    private ScheduleSpec Unhindered => field ??= Wire.Plan(input with
    {
        Algorithm = SolverCatalog.DeviceAlgorithm(input.Algorithm) is null ? SolverCatalog.Default : input.Algorithm,
        Network = input.Network with
        {
            Relays =
            [
                .. input.Network.Relays.Select(relay => relay.DownlinkDb is null ? relay : relay with
                {
                    DownlinkDb = 0,
                    Efficiency = 1,
                    StoreJ = relay.StoreJ is null ? null : PlentyJ,
                    MeanHarvestW = null,
                }),
            ],
        },
        SpendableJ = input.SpendableJ?.Select((own, n) => n < input.Network.Sources.Count ? own : PlentyJ).ToArray(),
    });

    /// <summary>The relay, from 0, that kept a source from its slot for the AP's reason; null if none did.</summary>
    public int? Behind(int source, string id, string reason)
    {
        // An ideal radio reaches the AP from anywhere, so there a relay is only ever a help.
        if (input.Network.Sources.ElementAtOrDefault(source) is not { RelayDb.Count: > 0 } links
            || (input.Radio is null && links.DirectDb is not null))
        {
            return null;
        }
        if (Unhindered.RelayOf[source] is { } option) return option > 0 ? option - 1 : null;
        bool onlyWaits = reason != "deferred" && Unhindered.Unserved?.GetValueOrDefault(id) == "deferred";
        return onlyWaits && links.RelayDb.Index().MaxBy(link => link.Item) is (int relay, not null) ? relay : null;
    }
}
