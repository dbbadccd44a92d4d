using System;
using Wpccn.Firmware;
using Wpccn.Hal;

namespace Wpccn.Board;

/// <summary>
/// An AP's application that hands its readings on: to the console, and to a gateway if there is one. In a block it only
/// copies them. Between blocks <see cref="Serve"/> prints and sends them.
/// </summary>
/// <remarks>
/// The AP acknowledges a reading in the block after the one that brought it. So holding that block back until the
/// gateway has stored the reading is all that it takes for no restart to lose one.
/// </remarks>
public sealed class Outlet : ISelectiveApplication
{
    /// <summary>How the console's lines about the gateway start.</summary>
    public const string Notice = "gateway: ";

    // How often to look for an answer, while the gateway is there and while it is away.
    private const int PollUs = 10_000;
    private const int AwayPollUs = 100_000;

    // How often a resting AP asks for commands.
    private const int AskUs = 1_000_000;

    private readonly IClock _clock;
    private readonly ILog _console;
    private readonly IApplication _application;
    private readonly Entries _outbox;
    private readonly ConsoleLine _line;
    private readonly Bulletin _bulletin;
    private readonly Backhaul? _backhaul;
    private readonly int _readingBytes;
    private readonly int[] _taken;
    private int _block = -1;
    private bool _blockEnded;
    private bool _hasSaidAway;
    private long _dueUs;

    /// <summary>Allocates all that a block will need.</summary>
    /// <param name="settings">The AP's capacity, the outbox's size and the key.</param>
    /// <param name="boot">The AP's boot counter.</param>
    /// <param name="clock">The board's clock.</param>
    /// <param name="console">Takes the lines.</param>
    /// <param name="gateway">The way to the gateway, or null for none.</param>
    /// <param name="application">Also gets each payload that the outlet takes, and each block's end.</param>
    public Outlet(
        BoardSettings settings, int boot, IClock clock, ILog console, IBackhaulPort? gateway, IApplication application)
    {
        _clock = clock;
        _console = console;
        _application = application;
        _taken = new int[settings.AccessPoint.MaxSources];
        _readingBytes = _taken.Length * settings.OutboxBytesPerSource;
        _outbox = new Entries(_readingBytes + Bulletin.LeastRoom);
        _line = new ConsoleLine(boot);
        _dueUs = clock.NowUs;
        _bulletin = new Bulletin(_outbox, settings, _dueUs);
        _backhaul = gateway == null ? null : new Backhaul(gateway, settings.Air.Key, boot);
    }

    /// <summary>Whether all has been handed on, and any gateway answers.</summary>
    public bool IsReady => !_blockEnded && _outbox.Length == 0 && (_backhaul == null || _backhaul.IsConnected);

    /// <summary>The AP whose application this is. Set it before the first step.</summary>
    public AccessPoint? AccessPoint { get; set; }

    /// <inheritdoc/>
    /// <remarks>Each source has an equal share of the room, so that the first to send cannot starve the rest.</remarks>
    public bool TryDeliver(int source, int stream, int sequence, byte[] buffer, int offset, int bits)
    {
        int bytes = (bits + 7) >> 3, taken = _taken[source - 1] + Entries.LengthOf(4, bytes);
        if (taken > _readingBytes / AccessPoint!.Input.SourceCount || !_outbox.TryBegin(EntryKind.Reading, 4, bytes))
        {
            return false;
        }
        _taken[source - 1] = taken;
        _outbox.Put(source, stream);
        _outbox.Put(sequence, bits);
        _outbox.Put(buffer, offset, bytes);
        _application.Deliver(source, stream, sequence, buffer, offset, bits);
        return true;
    }

    /// <inheritdoc/>
    public void Deliver(int source, int stream, int sequence, byte[] buffer, int offset, int bits) =>
        TryDeliver(source, stream, sequence, buffer, offset, bits);

    /// <inheritdoc/>
    public void BlockEnded(int block)
    {
        _block = block;
        _blockEnded = true;
        _application.BlockEnded(block);
    }

    /// <summary>Call it after each of the AP's steps. Between blocks it prints, sends and allocates.</summary>
    /// <param name="deadlineUs">What the step returned.</param>
    /// <returns>When to step again.</returns>
    public long Serve(long deadlineUs)
    {
        if (!AccessPoint!.IsBetweenBlocks || (_backhaul == null && !_blockEnded)) return deadlineUs;
        long nowUs = _clock.NowUs;
        if (!_blockEnded && nowUs - _dueUs < 0) return deadlineUs - _dueUs < 0 ? deadlineUs : _dueUs;
        if (_blockEnded) HandOn(nowUs);
        else if (!_backhaul!.IsWaiting && (!IsReady || deadlineUs - nowUs > AskUs / 2)) Ask(_backhaul, nowUs);
        if (_backhaul == null) return deadlineUs;
        Exchange(_backhaul, nowUs);

        // The answer may have let the next block start, or have brought a command that hurries it.
        return _backhaul.IsWaiting && !IsReady ? _dueUs : nowUs;
    }

    /// <summary>Passes on an event that was taken from the AP's log after a block, if there is room for it.</summary>
    internal void Tell(BlockEvent what, int value) => _bulletin.AddEvent(what, value);

    private void HandOn(long nowUs)
    {
        _blockEnded = false;
        Array.Clear(_taken, 0, _taken.Length);
        _bulletin.AddAfterBlock(AccessPoint!, nowUs);

        // Sending comes first, so that the answer is on its way while the console prints.
        _backhaul?.Open(_outbox, _block, nowUs);
        for (int at = 0, end; at < _outbox.Length; at = end)
        {
            end = _outbox.After(at);
            _console.WriteLine(_line.Spell(_block, _outbox, at, end));
        }
        if (_backhaul == null) _outbox.Length = 0;
    }

    private void Ask(Backhaul backhaul, long nowUs)
    {
        _bulletin.AddOutcomes(AccessPoint!);
        backhaul.Open(_outbox, _block, nowUs);
    }

    private void Exchange(Backhaul backhaul, long nowUs)
    {
        // Each answer takes a batch out of the outbox, so this ends.
        while (backhaul.IsWaiting && backhaul.Poll(_outbox, _block, nowUs))
        {
            // Until the gateway has every outcome, it may offer a command that is already over.
            if (_outbox.Length > 0) backhaul.Open(_outbox, _block, nowUs);
            else _bulletin.TakeCommands(AccessPoint!, backhaul.Answer);
        }
        _dueUs = nowUs + (backhaul.IsAway ? AwayPollUs : backhaul.IsWaiting || _outbox.Length > 0 ? PollUs : AskUs);
        if (backhaul.IsAway == _hasSaidAway) return;
        _hasSaidAway = backhaul.IsAway;
        _console.WriteLine(Notice + (_hasSaidAway ? "no answer; resting until there is one" : "answers again"));
    }
}
