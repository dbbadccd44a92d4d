using System;

namespace Wpccn.Firmware;

/// <summary>Holds commands to sources until each is confirmed or has expired, and its result has been taken.</summary>
internal sealed class Outbox
{
    private const int Capacity = 8;

    // A paced AP runs at most this many blocks out of turn for one command.
    private const int HurriedTries = 3;

    private readonly Entry[] _entries;
    private readonly Inbox _inbox;
    private int _waiting;
    private int _turn;

    public Outbox(AirSettings air, Inbox inbox)
    {
        _inbox = inbox;
        _entries = new Entry[air.Version > 1 ? Capacity : 0];
        for (int i = 0; i < _entries.Length; i++) _entries[i] = new Entry();
    }

    private enum State
    {
        Free,
        Waiting,
        Confirmed,
        Expired,
    }

    public bool HasWaiting => _waiting > 0;

    /// <summary>Whether a command is new enough to be worth a block of its own.</summary>
    public bool IsUrgent
    {
        get
        {
            for (int i = 0; _waiting > 0 && i < _entries.Length; i++)
            {
                if (_entries[i].State == State.Waiting && _entries[i].Tries < HurriedTries) return true;
            }
            return false;
        }
    }

    /// <returns>False if the source has a command already, or there is no room.</returns>
    public bool TryAdd(int source, int id, byte[] buffer, int offset, int length, long expiresUs)
    {
        Entry? free = null;
        foreach (Entry entry in _entries)
        {
            if (entry.State == State.Free) free = entry;
            else if (entry.Command.Source == source) return false;
        }
        if (free == null) return false;
        free.Command.Source = source;
        free.Command.Id = id;
        free.Command.Length = length;
        if (length > 0) Array.Copy(buffer, offset, free.Command.Payload, 0, length);
        free.ExpiresUs = expiresUs;
        free.Tries = 0;
        free.IsSent = false;
        free.State = State.Waiting;
        _waiting++;
        return true;
    }

    /// <summary>Puts as many commands in a sounding frame as it holds. They take turns.</summary>
    public void Fill(SoundingFrame sounding, long nowUs)
    {
        sounding.CommandCount = 0;
        if (_waiting == 0) return;
        Expire(nowUs);
        for (int i = 0; i < _entries.Length && sounding.CommandCount < SoundingFrame.MostCommands; i++)
        {
            Entry entry = _entries[_turn];
            _turn = (_turn + 1) % Capacity;
            if (entry.State != State.Waiting) continue;
            entry.Tries++;
            if (!_inbox.TryGetStream(entry.Command.Source - 1, out int stream)) continue;
            if (entry.IsSent && stream != entry.Command.Stream)
            {
                Close(entry, State.Expired);
                continue;
            }
            entry.IsSent = true;
            entry.Command.Stream = stream;
            sounding.Commands[sounding.CommandCount++] = entry.Command;
        }
    }

    public void Confirm(int source, int id)
    {
        foreach (Entry entry in _entries)
        {
            Command command = entry.Command;
            if (entry.State == State.Waiting && command.Source == source && command.Id == id)
            {
                Close(entry, State.Confirmed);
            }
        }
    }

    /// <summary>Gives up on those whose time is over. Call it while no confirmation can be on its way.</summary>
    public void Expire(long nowUs)
    {
        foreach (Entry entry in _entries)
        {
            if (entry.State == State.Waiting && nowUs - entry.ExpiresUs >= 0) Close(entry, State.Expired);
        }
    }

    public bool TryTakeResult(out int source, out int id, out bool confirmed)
    {
        source = id = 0;
        confirmed = false;
        foreach (Entry entry in _entries)
        {
            if (entry.State is State.Free or State.Waiting) continue;
            source = entry.Command.Source;
            id = entry.Command.Id;
            confirmed = entry.State == State.Confirmed;
            entry.State = State.Free;
            return true;
        }
        return false;
    }

    private void Close(Entry entry, State result)
    {
        entry.State = result;
        _waiting--;
    }

    private sealed class Entry
    {
        public readonly Command Command = new();
        public State State;
        public long ExpiresUs;
        public int Tries;
        public bool IsSent;
    }
}
