namespace Wpccn.Firmware;

// What an application can ask about the nodes, and send to them.
public sealed partial class AccessPoint
{
    /// <summary>The longest command.</summary>
    public const int MaxCommandBytes = Command.MaxLength;

    /// <summary>Tells what the AP knows of the node with this <see cref="Address"/>.</summary>
    /// <returns>False if it has no mini-slot.</returns>
    public bool TryDescribe(int address, NodeState state)
    {
        int node = Input.NodeOf(address);
        Roster roster = address > Address.RelayBase ? Census.Relays : Census.Sources;
        if (node < 0 || !roster.IsMember(node - roster.FirstNode)) return false;
        state.DownlinkCentiDb = Input.DownlinkCentiDb[node];
        state.UplinkCentiDb = Input.GainCentiDb[node];
        state.SilentBlocks = roster.Missed[node - roster.FirstNode];
        state.StoredUj = Census.Supplies.StoredUj(node);
        state.Receiver = -1;
        for (int slot = 0; slot < Plan.SlotCount; slot++)
        {
            if (Plan.Sender[slot] == address) state.Receiver = Plan.Receiver[slot];
        }
        return true;
    }

    /// <summary>
    /// Sends a source a command, in every block until it confirms it or <paramref name="lifeMs"/> is over. Its
    /// application gets the command once, also if the same <paramref name="id"/> is sent again as its next.
    /// </summary>
    /// <returns>
    /// False in version 1 of the frames, for a source or a length out of range, while the result of this source's last
    /// command has not been taken, or while eight commands are open.
    /// </returns>
    public bool TrySendCommand(int source, int id, byte[] buffer, int offset, int length, int lifeMs)
    {
        if (source < 1 || source > _settings.MaxSources || length < 0 || length > MaxCommandBytes || offset < 0
            || offset > buffer.Length - length
            || !_outbox.TryAdd(source, id, buffer, offset, length, _clock.NowUs + 1_000L * lifeMs))
        {
            return false;
        }
        if (_pacer == null) return true;
        _pacer.Hurry();
        if (_phase == Phase.Open) _dueUs = _pacer.StartUs(_chargeUs);
        return true;
    }

    /// <summary>
    /// Takes the result of a command. One that has expired may still have arrived, if only its confirmations were lost.
    /// </summary>
    /// <returns>False if there is none.</returns>
    public bool TryTakeCommandResult(out int source, out int id, out bool confirmed)
    {
        if (IsBetweenBlocks && _outbox.HasWaiting) _outbox.Expire(_clock.NowUs);
        return _outbox.TryTakeResult(out source, out id, out confirmed);
    }
}
