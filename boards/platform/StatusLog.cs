using Wpccn.Firmware;
using Wpccn.Hal;

namespace Wpccn.Board;

/// <summary>Counts what an AP delivers during a block, and prints that and its events once the block is over.</summary>
public sealed class StatusLog : IApplication
{
    private readonly BoardSettings _settings;
    private readonly ILog _log;
    private AccessPoint? _watched;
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

    /// <inheritdoc/>
    public void Deliver(int source, int stream, int sequence, byte[] buffer, int offset, int bits) =>
        _deliveredBits += bits;

    /// <inheritdoc/>
    public void BlockEnded(int block)
    {
        _block = block;
        _blockEnded = true;
    }

    /// <summary>Prints, and so allocates, only if the last step ended a block; and tells whether it did.</summary>
    internal bool PrintBetweenBlocks()
    {
        if (!_blockEnded || _watched == null) return false;
        _blockEnded = false;
        int lateBlocks = _watched.Events.CountOf(BlockEvent.BeaconLate);
        while (_watched.Events.TryTake(out BlockEvent what, out int value))
        {
            Print(EventLog.NameOf(what) + " " + value.ToString());
        }
        int every = _settings.StatusEveryBlocks;
        if (every > 0 && _block % every == 0) PrintStatus(_watched, lateBlocks);
        if (_settings.PrintInputs || lateBlocks != _lateBlocks) _log.WriteLine(_watched.Input.ToString());
        _lateBlocks = lateBlocks;
        return true;
    }

    private void PrintStatus(AccessPoint ap, int lateBlocks) => Print(
        ap.Plan.SlotCount.ToString() + " slots, harvest " + ap.Plan.HarvestUs.ToString() + " us, total "
        + ap.Plan.TotalUs.ToString() + " us, solve " + ap.SolveUs.ToString() + " us; so far "
        + _deliveredBits.ToString() + " bits, " + lateBlocks.ToString() + " late, "
        + ap.Events.OverflowCount.ToString() + " events unprinted");

    private void Print(string text) => _log.WriteLine("block " + _block.ToString() + ": " + text);
}
