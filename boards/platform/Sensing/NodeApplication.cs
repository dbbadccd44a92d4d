using Wpccn.Firmware;
using Wpccn.Hal;

namespace Wpccn.Board;

/// <summary>What a node does besides the protocol: it reads its sensor, obeys commands and prints its events.</summary>
/// <remarks>
/// All of that is slow and may allocate, so it is done one job at a time, and only while the node is sure to need no
/// step for longer than the job may take.
/// </remarks>
public sealed class NodeApplication
{
    // With no period, one reading waits for its acknowledgement while the next is sent, so each block carries one.
    private const int ReadingsInFlight = 2;

    // How long a reading may wait for spare time before the user is told. It must outlast a block.
    private const int PatienceUs = 60_000_000;

    private readonly Node _node;
    private readonly Source? _source;
    private readonly ISensor _sensor;
    private readonly IClock _clock;
    private readonly ILog _log;
    private readonly byte[] _reading;
    private readonly byte[] _command = new byte[AccessPoint.MaxCommandBytes];
    private readonly long _periodUs;

    // The timetable's lead covers handling a frame, and so also queueing a reading or printing a line.
    private readonly int _marginUs;
    private long _sensorUs;
    private long _readingDueUs;
    private long _readInSpanUs = long.MinValue;
    private long _waitingSinceUs = long.MaxValue;

    /// <summary>A relay never uses <paramref name="sensor"/>.</summary>
    public NodeApplication(BoardSettings settings, Node node, ISensor sensor, IClock clock, ILog log)
    {
        _node = node;
        _source = node as Source;
        _sensor = sensor;
        _clock = clock;
        _log = log;
        _reading = new byte[settings.Node.MaxPayloadBytes];
        _periodUs = (long)(settings.Node.PeriodS * 1e6 + 0.5);
        _marginUs = settings.Air.LeadUs;
        _sensorUs = sensor.LongestReadUs;
        _readingDueUs = clock.NowUs;
    }

    /// <summary>Call it after each of the node's steps, with the deadline that the step gave.</summary>
    /// <returns>When to step the node and call again.</returns>
    public long UseSpareTime(long deadlineUs)
    {
        long nowUs = _clock.NowUs, lastUs = _node.FreeUntilUs - _marginUs;
        if (lastUs - nowUs <= 0) return deadlineUs;
        if ((_source != null && TendSensor(_source, nowUs, lastUs)) || PrintEvent()) return nowUs;
        bool fallsDue = _periodUs > 0 && _readingDueUs - nowUs > 0 && _readingDueUs - lastUs < 0;
        return _source != null && fallsDue && _readingDueUs < deadlineUs ? _readingDueUs : deadlineUs;
    }

    private bool TendSensor(Source source, long nowUs, long lastUs)
    {
        bool isDue = _periodUs > 0
            ? nowUs - _readingDueUs >= 0
            : source.QueuedPayloads < ReadingsInFlight && lastUs != _readInSpanUs;
        if (lastUs - nowUs < _sensorUs) return isDue && Complain(nowUs);
        // Commands go first, or a sensor that is always due would take every span that is long enough.
        if (Obey(source, nowUs)) return true;
        if (!isDue) return false;
        _readInSpanUs = lastUs;
        _waitingSinceUs = long.MaxValue;
        Read(source, nowUs);
        return true;
    }

    private void Read(Source source, long nowUs)
    {
        // A reading cannot be taken in the past, so periods that were missed stay missed.
        if (_periodUs > 0) _readingDueUs += ((nowUs - _readingDueUs) / _periodUs + 1) * _periodUs;
        int bits = _sensor.Read(_reading);
        NoteTime(nowUs);
        if (bits == 0 || source.TrySend(_reading, bits)) return;
        _log.WriteLine(bits < 0 || bits > 8 * _reading.Length
            ? "sensor: a reading does not fit node.maxPayloadBytes"
            : "sensor: the queue is full, so a reading is lost");
    }

    private bool Obey(Source source, long nowUs)
    {
        if (!source.TryTakeCommand(_command, out int length)) return false;
        if (_sensor is ICommandTarget target)
        {
            target.Obey(_command, length);
            NoteTime(nowUs);
            return true;
        }
        string line = "command ";
        for (int i = 0; i < length; i++) line += _command[i].ToString("X2");
        _log.WriteLine(line);
        return true;
    }

    // A sensor that breaks its word may have cost this block, but is not trusted with another.
    private void NoteTime(long startUs)
    {
        long tookUs = _clock.NowUs - startUs;
        if (tookUs <= _sensorUs + _marginUs / 2) return;
        _sensorUs = tookUs;
        _log.WriteLine("sensor: took " + tookUs.ToString() + " us, which is over its limit");
    }

    private bool Complain(long nowUs)
    {
        if (_waitingSinceUs == long.MaxValue) _waitingSinceUs = nowUs;
        if (nowUs - _waitingSinceUs < PatienceUs) return false;
        _waitingSinceUs = nowUs;
        _log.WriteLine("sensor: not read, since the node never has " + _sensorUs.ToString() + " us to spare");
        return true;
    }

    private bool PrintEvent()
    {
        if (!_node.Events.TryTake(out BlockEvent what, out int value)) return false;
        _log.WriteLine(EventLog.NameOf(what) + " " + value.ToString());
        return true;
    }
}
