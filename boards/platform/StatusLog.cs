using Wpccn.Firmware;
using Wpccn.Hal;

namespace Wpccn.Board;

/// <summary>Counts what an AP delivers during a block, and prints that and its events once the block is over.</summary>
public sealed class StatusLog : IApplication
{
    private readonly BoardSettings _settings;
    private readonly ILog _log;
    private AccessPoint? _watched;
    private Outlet? _outlet;
    private int _block;
    private int _lateBlocks;
    private bool _blockEnded;
    private long _deliveredBits;

    internal StatusLog(BoardSettings settings, ILog log)
    {
        _settings = settings;
        _log = log;
    }

    /// <summary>Reports on this AP from now on. Its application must be this log, or pass its calls on to it.</summary>
    /// <returns>The same AP.</returns>
    public AccessPoint? Watch(AccessPoint? accessPoint)
    {
        _deliveredBits = _lateBlocks = 0;
        return _watched = accessPoint;
    }

    /// <summary>
    /// The same for an AP whose application is <paramref name="outlet"/>, which this log then serves.
    /// </summary>
    public AccessPoint? Watch(AccessPoint? accessPoint, Outlet outlet)
    {
        _outlet = outlet;
        return outlet.AccessPoint = Watch(accessPoint);
    }

    /// <inheritdoc/>
    public void Deliver(int source, int stream, int sequence, byte[] buffer, int offset, int bits) =>
        _deliveredBits += bits;

    /// <inheritdoc/>
    public void BlockEnded(int block)
    {
        _block = block;
        _blockEnded = true;
    }

    /// <summary>
    /// Follows each of the station's steps, and gives when the next is due. It allocates between blocks.
    /// </summary>
    internal long AfterStep(long deadlineUs)
    {
        if (_blockEnded && _watched != null) PrintBlock(_watched);
        return _outlet == null ? deadlineUs : _outlet.Serve(deadlineUs);
    }

    private void PrintBlock(AccessPoint ap)
    {
        _blockEnded = false;
        int lateBlocks = ap.Events.CountOf(BlockEvent.BeaconLate);
        while (ap.Events.TryTake(out BlockEvent what, out int value))
        {
            Print(EventLog.NameOf(what) + " " + value.ToString());
            _outlet?.Tell(what, value);
        }
        int every = _settings.StatusEveryBlocks;
        if (every > 0 && _block % every == 0) PrintStatus(ap, lateBlocks);
        if (_settings.PrintInputs || lateBlocks != _lateBlocks) _log.WriteLine(ap.Input.ToString());
        _lateBlocks = lateBlocks;
    }

    private void PrintStatus(AccessPoint ap, int lateBlocks) => Print(
        ap.Plan.SlotCount.ToString() + " slots, harvest " + ap.Plan.HarvestUs.ToString() + " us, total "
        + ap.Plan.TotalUs.ToString() + " us, solve " + ap.SolveUs.ToString() + " us; so far "
        + _deliveredBits.ToString() + " bits, " + lateBlocks.ToString() + " late, "
        + ap.Events.OverflowCount.ToString() + " events unprinted");

    private void Print(string text) => _log.WriteLine("block " + _block.ToString() + ": " + text);
}
