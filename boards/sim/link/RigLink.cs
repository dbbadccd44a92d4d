using System;
using Wpccn.Board;
using Wpccn.Firmware;
using Wpccn.Hal;

namespace Wpccn.Link;

/// <summary>The board's end of the link: it runs an AP one step for each request, on the rig's virtual time.</summary>
/// <remarks>
/// The rig numbers its requests and repeats each until it is answered. The board obeys only the next number, and
/// answers a repeat of the last one from its buffer, so no step runs twice whatever the network does.
/// </remarks>
public sealed class RigLink : IStation
{
    private const int HelloEveryUs = 500_000;
    private const int HelloBytes = 22;

    // Time enough for an ESP32 to hand a pulse to its peripheral.
    private const int PinLeadUs = 20_000;

    private readonly Datagram _request = new();
    private readonly Datagram _reply = new();
    private readonly Datagram _hello = new(HelloBytes);
    private readonly InvalidOperationException _overflow = new("a step does not fit one datagram");
    private readonly RemoteCell _cell;
    private readonly BoardSettings _settings;
    private readonly int _boot;
    private readonly IClock _clock;
    private readonly IDatagramPort _port;
    private readonly PowerGate _gate;
    private readonly StatusLog _status;
    private AccessPoint? _accessPoint;
    private long _helloUs = long.MinValue;
    private int _sequence;

    /// <summary>
    /// Prepares to greet the rig. The rig brings the AP's settings; the board's own key is never used.
    /// </summary>
    public RigLink(BoardSettings settings, int boot, IClock clock, IDatagramPort port, PowerGate gate, StatusLog status)
    {
        _settings = settings;
        _boot = boot;
        _clock = clock;
        _port = port;
        _gate = gate;
        _status = status;
        _cell = new RemoteCell(_request, _reply, status);
    }

    /// <summary>Datagrams that were late, repeated, out of order or malformed.</summary>
    public int Skipped { get; private set; }

    /// <summary>Handles one datagram if one waits. Call it at the deadline, and whenever a datagram arrives.</summary>
    public long RunStep()
    {
        int length = _port.Receive(_request.Body.Bytes);
        if (length >= 0 && !Obey(length)) Skipped++;
        if (_clock.NowUs >= _helloUs) SayHello();
        return _helloUs;
    }

    private bool Obey(int length)
    {
        if (!_request.StartReading(length) || _request.Boot != _boot) return false;
        if (_request.Sequence == _sequence && _accessPoint != null) Send(_reply);
        if (_request.Sequence != _sequence + 1) return false;

        _cell.ReadStep();
        if (_request.Kind == Message.Start) return Start();
        if (_request.Kind != Message.Step || _request.Body.FaultAt >= 0 || _accessPoint == null) return false;
        _reply.StartWriting(Message.Reply, _boot, ++_sequence);
        long beganUs = _clock.NowUs;
        long deadlineUs = _accessPoint.RunStep();
        Answer(deadlineUs, _clock.NowUs - beganUs);
        PlayHarvest();
        return true;
    }

    private bool Start()
    {
        var air = new AirSettings();
        var settings = new AccessPointSettings();
        int boot = _request.Body.Word(0);
        SettingsFields.Cell(_request.Body, air, settings);
        if (!_request.Body.IsComplete || SettingsRules.CheckCell(air, settings) != null) return false;

        // The old AP goes first, since the heap may not hold two.
        _accessPoint = _status.Watch(null);
        _reply.StartWriting(Message.Reply, _boot, ++_sequence);
        _accessPoint = _status.Watch(new AccessPoint(air, settings, boot, _cell, _cell, _cell, _cell));
        Answer(_cell.NowUs, 0);
        return true;
    }

    private void Answer(long deadlineUs, long tookUs)
    {
        Codec body = _cell.Note(HalCall.Return);
        body.Number(deadlineUs, 8);
        body.Number(tookUs, 8);
        body.Word(Skipped);
        if (body.FaultAt >= 0) throw _overflow;
        Send(_reply);
    }

    // Virtual time has no place on a real pin, so only the length is true. Nothing waits for the pulse to end.
    private void PlayHarvest()
    {
        if (_cell.HarvestUs == 0 || _gate.IsBusy) return;
        _gate.Pulse(_clock.NowUs + _settings.GateDelayUs + PinLeadUs, _cell.HarvestUs, PulseKind.Harvest);
    }

    private void SayHello()
    {
        _hello.StartWriting(Message.Hello, _boot, _sequence);
        _hello.Body.Number(_settings.AccessPoint.MaxSources, 1);
        _hello.Body.Number(_settings.AccessPoint.MaxRelays, 1);
        _hello.Body.Word(_settings.AccessPoint.SolveWindowUs);
        _hello.Body.Word(Skipped);
        Send(_hello);
    }

    private void Send(Datagram datagram)
    {
        _port.Send(datagram.Body.Bytes, datagram.Body.Position);
        _helloUs = _clock.NowUs + HelloEveryUs;
    }
}
