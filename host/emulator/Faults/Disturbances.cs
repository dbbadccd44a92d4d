using Wpccn.Medium;
using Wpccn.Model;

namespace Wpccn.Emulator;

/// <summary>What strikes a cell from outside: twins, a neighbour and bursts of loss. It counts what they do.</summary>
internal sealed class Disturbances
{
    private readonly Cell _cell;
    private readonly Twin[] _twins;
    private readonly LossBursts? _bursts;
    private SortedDictionary<string, long>? _counts;
    private bool _isInBurst;
    private bool _isForeign;

    public Disturbances(CellSetup setup, Cell cell, SeededRandom random)
    {
        _cell = cell;
        FaultSpec faults = setup.Scenario.Faults;
        var entropy = new SeededEntropy(random);
        _twins =
        [
            .. faults.Twins.Select(
                (id, i) => new Twin(setup, cell, setup.NodeOf(id, $"faults.twins[{i}]"), cell.Guests[i], entropy)),
        ];
        if (faults.Neighbour is { } spec)
        {
            _ = new Neighbour(setup.Scenario, setup.Air, spec, cell, cell.Guests[^1], random);
        }
        if (faults.Bursts is { } bursts) _bursts = new LossBursts(bursts, random);
    }

    public static int GuestsOf(FaultSpec faults) => faults.Twins.Count + (faults.Neighbour is null ? 0 : 1);

    public void Count(string what)
    {
        _counts ??= new(StringComparer.Ordinal);
        _counts[what] = _counts.GetValueOrDefault(what) + 1;
    }

    /// <summary>The counts since the last call; null if there are none.</summary>
    public IReadOnlyDictionary<string, long>? TakeCounts() => Interlocked.Exchange(ref _counts, null);

    public bool IsGuest(Port port) => port.Index >= _cell.Ports.Length;

    public void FollowChannel()
    {
        foreach (Twin twin in _twins) twin.FollowChannel();
    }

    public void StartCharged()
    {
        foreach (Twin twin in _twins)
        {
            if (Stations.CanStart(twin.Port)) twin.Start();
        }
    }

    public void Offer(int source, int bits)
    {
        foreach (Twin twin in _twins) twin.Offer(source, bits);
    }

    /// <summary>Whether a payload that the AP delivered is a twin's.</summary>
    public bool Claims(int source, int stream)
    {
        if (Array.Find(_twins, twin => twin.Sends(source, stream)) is not { } sender) return false;
        Count($"payloads from {sender.Id}'s twin");
        return true;
    }

    /// <summary>Sees a frame before its listeners do.</summary>
    public void See(Port sender, Verdict verdict)
    {
        int guest = sender.Index - _cell.Ports.Length;
        _isForeign = guest >= _twins.Length;
        _isInBurst = verdict == Verdict.Sent && _bursts?.Takes(_cell.NowUs) == true;
        if (_isInBurst && guest < 0) Count("frames lost in bursts");
        if (verdict == Verdict.Overlap && guest < 0 && _cell.Guests.Length > 0) Count("frames lost in collisions");
        if (guest >= 0 && !_isForeign) Count($"frames from {_twins[guest].Id}'s twin");
    }

    /// <summary>Whether that frame reaches one more listener.</summary>
    public bool Passes()
    {
        if (_isForeign && !_isInBurst) Count("frames heard from the neighbour");
        _isForeign = false;
        return !_isInBurst;
    }
}
