using Wpccn.Firmware;
using Wpccn.Hal;
using Wpccn.Model;
using Wpccn.Scheduler;
using Wpccn.Solvers;

namespace Wpccn.Emulator;

/// <summary>Plans one block with the firmware's own code, and reads the schedule back out of its beacon.</summary>
public static class Wire
{
    /// <summary>What an AP would be told about a network, if each source's bits were one payload.</summary>
    public static InputSpec InputOf(NetworkSpec network, string algorithm) => new()
    {
        Algorithm = algorithm,
        Network = network,
        Bytes = [.. network.Sources.Select(NetworkSpec.BytesOf)],
        Waited = new int[network.Sources.Count],
        Air = AirSpec.From(network.Hardware?.ToAir() ?? new AirSettings()),
        Radio = network.Hardware?.Radio,
        SpendableJ = [.. network.Sources.Concat<NodeSpec>(network.Relays).Select(network.SpendableOf)],
    };

    /// <summary>Converts, solves, defers, rounds, encodes and decodes.</summary>
    /// <exception cref="InputException">
    /// The network is larger than an AP takes, or the solver is unknown or unfit.
    /// </exception>
    public static ScheduleSpec Plan(InputSpec spec, SolverOptions? options = null)
    {
        BlockInput input = spec.ToBlockInput();
        IScheduler scheduler = ApLimits.SchedulerFor(spec.Algorithm, input.Settings, input.Profile.Hardware, options);
        options?.External?.Describe = () => spec.Network;
        var planner = new BlockPlanner(input, scheduler, new BlockTiming(input.Air));
        int nodes = input.SourceCount + input.RelayCount;
        BlockPlan sent = new(nodes), heard = new(nodes);
        SolveStatus status = planner.Plan(sent);
        heard.IsSteady = sent.IsSteady;

        var frame = new RadioFrame();
        BeaconFrame writer = new(input.Air, nodes), reader = new(input.Air, capacity: 0);
        for (writer.Lay(sent); writer.Part < writer.Parts;)
        {
            frame.Length = writer.Write(frame.Bytes, sent, zeroInUs: 0);
            if (!reader.Read(frame, heard, BeaconFrame.Everyone)) throw new InvalidOperationException("A bad beacon.");
        }
        return Sniffer.Describe(heard, input.SourceCount, spec.Algorithm, status, planner.Schedule.RelayOf);
    }
}
