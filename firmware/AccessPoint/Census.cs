using Wpccn.Scheduler;

namespace Wpccn.Firmware;

/// <summary>
/// A full block's round of reports: whom the sounding frame asks, and what follows from their answers.
/// </summary>
internal sealed class Census
{
    // A paced AP asks again at once for a report that it has missed this often or less; behind a busy relay, more.
    private const int Retries = 2;
    private const int BusyRetries = 8;

    public readonly Roster Sources;
    public readonly Roster Relays;
    public readonly Supplies Supplies;
    public readonly Charger Charger;
    public readonly ReportDesk Desk;

    private readonly BlockInput _input;
    private readonly BlockPlan _plan;
    private readonly SoundingFrame _sounding;
    private readonly ReportFrame _report;
    private readonly ReportLife _life;

    // The sources that the last solve found no route for, although the AP heard them.
    private long _stranded;

    public Census(BlockInput input, BlockPlan plan, BlockTiming timing, Inbox inbox, Outbox outbox, EventLog events)
    {
        _input = input;
        _plan = plan;
        _sounding = timing.Sounding;
        _report = timing.Report;
        Sources = new Roster(input, isRelays: false, events);
        Relays = new Roster(input, isRelays: true, events);
        Supplies = new Supplies(input, timing);
        Charger = new Charger(input, Supplies, Sources, Relays);
        Desk = new ReportDesk(input, plan, this, timing, inbox, outbox, events);
        _life = new ReportLife(input, Supplies);
    }

    /// <summary>Whether most of the sources were silent, as when another cell's frames fall on theirs.</summary>
    public bool WasDrownedOut =>
        Sources.Missing != 0 && 2 * NodeSet.Count(Sources.Missing & Sources.Known) > NodeSet.Count(Sources.Known);

    /// <summary>Whether a node that was not heard in this period may be in another block.</summary>
    public bool AwaitsNode => Sources.Awaits(Charger.HasBusyRelay ? BusyRetries : Retries) || Relays.Awaits(Retries);

    /// <summary>Starts a round, and describes it in the sounding frame.</summary>
    public void Open()
    {
        SoundingFrame sounding = _sounding;
        Sources.Open();
        Relays.Open();
        sounding.SourceCount = _input.SourceCount = Sources.Count;
        sounding.RelayCount = _input.RelayCount = Relays.Count;
        sounding.Sources = Sources.Members;
        sounding.Relays = Relays.Members;

        // Relays pass on the reports of the sources that the AP could not serve without them in the last block.
        sounding.Marks = Sources.Members & (~Desk.HeardDirectly | _stranded);
        sounding.Forwarded = sounding.Marks == 0 ? 0 : NodeSet.Count(sounding.Marks);
        sounding.ReportRoom = _report.RoomFor(
            stores: _input.KeepsEnergy && !_input.Profile.HasCapacitors, confirmations: sounding.CommandCount > 0);
        Desk.HeardDirectly = Desk.Echoed = _stranded = 0;
    }

    /// <summary>Ends the reports: withdraws what has grown stale, and looks for cold nodes.</summary>
    public void Close()
    {
        Sources.Close();
        Relays.Close();
        Charger.Review();
        if ((Sources.Members & ~Desk.HeardDirectly) != 0 || Relays.Missing != 0 || _life.HasPast)
        {
            _life.Age(Sources, Relays, Desk.HeardDirectly, Charger.HasBusyRelay);
        }
    }

    /// <summary>
    /// Lets a source that got no slot know whether that was for its request's size. One that the AP heard directly
    /// learns so from not being marked in the next sounding frame. Any other needs an echo.
    /// </summary>
    public void Answer(int[] relayOf)
    {
        for (int i = _input.SourceCount - 1; i >= 0; i--)
        {
            if (relayOf[i] >= Schedule.Idle) continue;
            if (relayOf[i] == Schedule.OutOfRange) _stranded |= 1L << i;
            else if (NodeSet.Has(Sources.Heard & ~Desk.HeardDirectly & ~Desk.Echoed, i)) _plan.AddEcho(i + 1, 0);
        }
    }
}
