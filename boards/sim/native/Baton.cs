using System;
using System.Threading;

namespace Wpccn.StandIns;

/// <summary>
/// Runs an image's Main on a thread of its own, in turns with the cell's thread. Only one of the two ever runs, so a
/// run repeats exactly.
/// </summary>
internal sealed class Baton
{
    private readonly AutoResetEvent _imageRuns = new(false);
    private readonly AutoResetEvent _cellRuns = new(false);
    private readonly ThreadStart _main;
    private Thread? _thread;
    private bool _isEnded;
    private bool _hasReturned;
    private Exception? _failure;

    public Baton(ThreadStart main) => _main = main;

    /// <summary>From the cell: lets the image run until it yields.</summary>
    /// <returns>False if Main has returned.</returns>
    public bool Resume()
    {
        if (_thread == null) (_thread = new Thread(Run)).Start();
        else _imageRuns.Set();
        _cellRuns.WaitOne();
        if (_failure != null) throw new InvalidOperationException("An image's Main threw: " + _failure, _failure);
        return !_hasReturned;
    }

    /// <summary>From the image: lets the cell run until it resumes the image.</summary>
    public void Yield()
    {
        ThrowIfEnded();
        _cellRuns.Set();
        _imageRuns.WaitOne();
        ThrowIfEnded();
    }

    /// <summary>From the cell: unwinds the image's thread.</summary>
    public void End()
    {
        _isEnded = true;
        if (_thread != null && !_hasReturned) Resume();
    }

    public void ThrowIfEnded()
    {
        if (_isEnded) throw new InvalidOperationException("the power is off");
    }

    private void Run()
    {
        try
        {
            _main();
        }
        catch (Exception failure)
        {
            if (!_isEnded) _failure = failure;
        }
        _hasReturned = true;
        _cellRuns.Set();
    }
}
