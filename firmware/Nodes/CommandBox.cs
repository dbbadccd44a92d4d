using System;
using Wpccn.Hal;

namespace Wpccn.Firmware;

/// <summary>Holds a command until the source's application takes it, and has the report confirm it.</summary>
internal sealed class CommandBox
{
    private Command _held = new();
    private Command _heard = new();
    private bool _hasHadOne;
    private bool _isWaiting;

    /// <summary>Looks in a sounding frame. The last command is confirmed again if it comes again.</summary>
    public void Hear(BlockTiming timing, RadioFrame sounding, int address, int stream)
    {
        Command heard = _heard;
        if (!timing.Sounding.TryReadCommand(sounding, address, heard) || heard.Stream != stream) return;
        if (!_hasHadOne || heard.Id != _held.Id)
        {
            if (_isWaiting) return;
            _heard = _held;
            _held = heard;
            _hasHadOne = _isWaiting = true;
        }
        timing.Report.Confirms = true;
        timing.Report.ConfirmedId = heard.Id;
    }

    public bool TryTake(byte[] buffer, out int length)
    {
        length = _isWaiting ? _held.Length : 0;
        if (!_isWaiting || length > buffer.Length) return false;
        if (length > 0) Array.Copy(_held.Payload, 0, buffer, 0, length);
        _isWaiting = false;
        return true;
    }
}
