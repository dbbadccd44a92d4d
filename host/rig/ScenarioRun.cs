using Wpccn.Emulator;
using Wpccn.Model;

namespace Wpccn.Rig;

/// <summary>Runs one scenario against the board, up to its first failure.</summary>
internal sealed class ScenarioRun(BoardLink link, Scenario scenario, PcapFile? capture)
{
    private const string NothingArrived =
        "no bit arrived, so the scenario shows nothing of the board; 'wpccn run' tells why its cell delivers none";

    private readonly BeaconCheck _check = new(scenario);
    private readonly List<long> _solveUs = [];
    private Emulation? _emulation;
    private RemoteAccessPoint? _accessPoint;
    private int _blocks;
    private long _deliveredBits;

    public ScenarioResult Run(string name)
    {
        (Outcome outcome, string? message) = (Outcome.Passed, null);
        try
        {
            _emulation = new Emulation(scenario, new EmulationOptions
            {
                AccessPoint = cell => _accessPoint = new RemoteAccessPoint(link, cell),
                OnFrame = (port, frame, verdict) =>
                {
                    capture?.Add(port, frame, verdict);
                    if (port.Index is 0 || port.Index > scenario.SourceCount + scenario.RelayCount) return;
                    _check.SeeFrame(_emulation!.Setup.IdOf(port.Index - 1), frame, verdict);
                },
            });
            for (; _blocks < scenario.Blocks; _blocks++) RunBlock(_emulation);
            if (_deliveredBits == 0) (outcome, message) = (Outcome.Failed, NothingArrived);
        }
        catch (RigException error)
        {
            outcome = error is BoardLostException ? Outcome.BoardLost : Outcome.Failed;
            message = $"block {_blocks}: {error.Message}";
        }
        _solveUs.Sort();
        return new ScenarioResult(name, outcome, message)
        {
            Sources = scenario.SourceCount,
            Relays = scenario.RelayCount,
            Blocks = _blocks,
            DeliveredBits = _deliveredBits,
            WorstExcess = _check.WorstExcess,
            MedianSolveUs = _solveUs.ElementAtOrDefault(_solveUs.Count / 2),
            LongestSolveUs = _solveUs.LastOrDefault(),
            MissedDeadlines = _solveUs.Count(tookUs => tookUs > link.Board.SolveWindowUs),
        };
    }

    private void RunBlock(Emulation emulation)
    {
        BlockRecord block = emulation.RunBlock();
        _deliveredBits += block.DeliveredBits;
        if (emulation.Violations > 0) throw new RigException("a payload arrived altered, twice or out of order");
        if (_accessPoint!.TakeEndedBlock() is not { } conduct)
        {
            if (scenario.Faults.ApRestart > 0) return;
            throw new RigException("the board does not end its block");
        }
        _solveUs.Add(conduct.SolveUs);
        HostTwin twin = _accessPoint.Twin;

        // A steady block that has nobody to serve has no frame at all.
        if (twin.Conduct.Sent + conduct.Sent + conduct.Pulses.Count == 0) return;
        string? fault = _check.Judge(block, twin.Plan)
            ?? ConductCheck.Judge(block, block.Schedule!, conduct, twin.Conduct);
        if (fault is not null) throw new RigException(fault);
    }
}
