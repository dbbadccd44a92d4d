using Wpccn.Hal;

namespace Wpccn.Medium;

/// <summary>The cell's power transmitter, timed by the AP's clock.</summary>
public sealed class PowerSource : IPowerTransmitter
{
    private readonly Cell _cell;

    internal PowerSource(Cell cell) => _cell = cell;

    /// <summary>When the latest pulse starts, in the cell's time.</summary>
    public long StartUs { get; private set; }

    /// <summary>When it ends.</summary>
    public long EndUs { get; private set; }

    /// <summary>Whether that pulse is yet to end.</summary>
    public bool IsPending { get; internal set; }

    /// <summary>The length of all the pulses that have ended.</summary>
    public long TotalUs { get; internal set; }

    /// <inheritdoc/>
    public bool Pulse(long startUs, int durationUs)
    {
        VirtualClock clock = _cell.Ports[0].Clock;
        if (IsPending || durationUs <= 0 || startUs - clock.NowUs < 0) return false;
        foreach (Port port in _cell.Everyone) port.Supply.EndBlock();
        long trueUs = clock.ToTrue(startUs);
        StartUs = trueUs < _cell.NowUs ? _cell.NowUs : trueUs;
        EndUs = clock.ToTrue(startUs + durationUs);
        IsPending = true;
        foreach (Port port in _cell.Everyone) port.CollideWith(StartUs, EndUs);
        return true;
    }

    /// <inheritdoc/>
    public void Cancel()
    {
        if (!IsPending) return;
        if (EndUs > _cell.NowUs) EndUs = _cell.NowUs;
        if (StartUs > EndUs) StartUs = EndUs;
    }
}
