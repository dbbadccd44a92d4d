using Wpccn.Firmware;

namespace Wpccn.Medium;

/// <summary>
/// A board made of software: stations that share one virtual time and one medium, which judges every frame.
/// </summary>
public sealed class Cell
{
    /// <summary>The gain of a link that does not exist, which all are until they are set.</summary>
    public const double NoLinkDb = -1_000;

    /// <summary>The AP's port, then the sources', then the relays'.</summary>
    public readonly Port[] Ports;

    /// <summary>Ports for stations that share the air and are not of the cell. Their indices follow.</summary>
    public readonly Port[] Guests;

    /// <summary>The true time. Each station sees it through its own clock.</summary>
    public long NowUs;

    /// <summary>Who is told what happens.</summary>
    public ICellObserver? Observer;

    internal readonly Port[] Everyone;
    internal readonly Physics Physics;
    internal readonly Laws Laws;
    internal readonly Air Air;

    /// <summary>Allocates a cell with no links and no stations yet.</summary>
    public Cell(int sources, int relays, Physics physics)
        : this(sources, relays, physics, 0)
    {
    }

    /// <summary>The same, with <see cref="Guests"/>.</summary>
    public Cell(int sources, int relays, Physics physics, int guests)
    {
        int nodes = sources + relays;
        Physics = physics;
        Laws = Laws.Of(physics);
        Power = new PowerSource(this);
        Air = new Air(this, nodes + 1 + guests);
        Everyone = new Port[nodes + 1 + guests];
        Guests = new Port[guests];
        Ports = new Port[nodes + 1];
        for (int i = 0; i <= nodes; i++)
        {
            Everyone[i] = Ports[i] = new Port(this, i, i <= sources ? i : Address.RelayBase + i - sources);
        }
        for (int i = 0; i < guests; i++) Everyone[nodes + 1 + i] = Guests[i] = new Port(this, nodes + 1 + i, -1);
    }

    /// <summary>The power transmitter.</summary>
    public PowerSource Power { get; }

    /// <summary>Sets the gain of the data path from one port to another.</summary>
    public void SetGain(int from, int to, double gainDb) => Air.SetGain(from, to, gainDb);

    /// <summary>That gain.</summary>
    public double GainDb(int from, int to) => Air.GainDb(from, to);

    /// <summary>
    /// Brings every capacitor up to date, as is needed before reading or changing a <see cref="Supply"/>.
    /// </summary>
    public void Settle()
    {
        foreach (Port port in Everyone) port.Supply.Settle();
    }

    /// <summary>
    /// Jumps to the next event and runs it. At one instant a pulse ends first, then frames, then stations step.
    /// </summary>
    /// <returns>False if nothing will ever happen again.</returns>
    public bool Advance() => AdvanceBefore(long.MaxValue);

    /// <summary>The same, but only for an event that comes before <paramref name="limitUs"/>.</summary>
    /// <returns>False if there is none. The time is then as it was.</returns>
    public bool AdvanceBefore(long limitUs)
    {
        Port sender = Ports[0], stepper = sender;
        foreach (Port port in Everyone)
        {
            if (port.OutgoingEndUs < sender.OutgoingEndUs) sender = port;
            if (port.DueUs < stepper.DueUs) stepper = port;
        }
        bool frameFirst = sender.OutgoingEndUs <= stepper.DueUs;
        long nextUs = frameFirst ? sender.OutgoingEndUs : stepper.DueUs;
        if (Power.IsPending && Power.EndUs <= nextUs && Power.EndUs < limitUs)
        {
            EndPulse();
            return true;
        }
        if (nextUs >= limitUs) return false;
        NowUs = nextUs;
        if (frameFirst) Air.Finish(sender);
        else Step(stepper);
        return true;
    }

    /// <summary>The time of the next event, other than a step of one port's station.</summary>
    internal long NextEventUs(Port apart)
    {
        long nextUs = Power.IsPending ? Power.EndUs : long.MaxValue;
        foreach (Port port in Everyone)
        {
            if (port.OutgoingEndUs < nextUs) nextUs = port.OutgoingEndUs;
            if (port != apart && port.DueUs < nextUs) nextUs = port.DueUs;
        }
        return nextUs;
    }

    private void EndPulse()
    {
        NowUs = Power.EndUs;
        Power.IsPending = false;
        Power.TotalUs += Power.EndUs - Power.StartUs;
        if (!Laws.HasCapacitors) return;
        for (int i = 1; i < Everyone.Length; i++)
        {
            Everyone[i].Supply.EndPulse(Everyone[i].Clock.ToLocal(NowUs));
            Everyone[i].Wake();
        }
        Observer?.PulseEnded();
    }

    private void Step(Port port)
    {
        if (Laws.HasCapacitors) port.Supply.Settle();
        if (port.Supply.RanEmpty)
        {
            Observer?.BrownedOut(port);
            port.Start(null);
            return;
        }
        long dueUs = port.Clock.ToTrue(port.Station!.RunStep());
        long freeUs = port.Clock.TrueUs;
        port.DueUs = dueUs > freeUs ? dueUs : freeUs;
    }
}
