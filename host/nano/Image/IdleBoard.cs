using Wpccn.Board;
using Wpccn.Firmware;
using Wpccn.Hal;
using Wpccn.Sx1262;

namespace Wpccn.Nano;

/// <summary>Hardware that does nothing, on which an AP can be constructed in order to be measured.</summary>
internal sealed class IdleBoard
    : IBoard, IBackhaulPort, IRadio, IPowerTransmitter, IApplication, IPulsePin, ISx1262Bus, ISettingsStore
{
    private readonly Dictionary<int, byte[]> _flash = [];

    // The driver waits on the clock.
    public long NowUs => field += 1_000;

    // The seven RMT blocks of an ESP32-S3.
    public int MaxRuns => 2 * 7 * 48;

    public bool IsBusy => false;

    /// <summary>A supervisor that has started an AP on an SX1262, as the AP's image does.</summary>
    public Supervisor Boot(BoardSettings settings)
    {
        var record = new Codec(StoredSettings.MaxBytes);
        StoredSettings.Encode(settings, record);
        Write(0, record.Bytes, record.Position);
        var supervisor = new Supervisor(this, this);
        supervisor.RunOnce();
        return supervisor;
    }

    public IStation? StartStation(BoardSettings settings, int boot, PowerGate gate, StatusLog status)
    {
        var radio = new Sx1262Radio(this, this, settings.FrequencyHz);
        var outlet = new Outlet(settings, boot, this, this, gateway: this, status);
        return status.Watch(new(settings.Air, settings.AccessPoint, boot, this, radio, gate, outlet), outlet);
    }

    public void Send(byte[] buffer, int length) { }

    public int Receive(byte[] buffer) => -1;

    public int Read(int record, byte[] buffer)
    {
        byte[] held = _flash.GetValueOrDefault(record, []);
        held.CopyTo(buffer, 0);
        return held.Length;
    }

    public bool Write(int record, byte[] buffer, int length)
    {
        _flash[record] = buffer[..length];
        return true;
    }

    public IPulsePin GatePin(int pin, bool activeLow) => this;

    public IPulsePin ScopePin(int pin) => this;

    public RadioStatus Standby() => RadioStatus.Ok;

    public RadioStatus Transmit(RadioFrame frame) => RadioStatus.Fault;

    public RadioStatus Listen(int rateBps) => RadioStatus.Fault;

    public bool TryReceive(RadioFrame frame) => false;

    public bool Pulse(long startUs, int durationUs) => false;

    public void Sleep() { }

    public void Cancel() { }

    public void Deliver(int source, int stream, int sequence, byte[] buffer, int offset, int bits) { }

    public void BlockEnded(int block) { }

    public void StopStation() { }

    public void WaitUntil(long deadlineUs) { }

    public void WriteLine(string line) { }

    public void Open(int tickUs) { }

    public void Play(byte[] runs) { }

    public void Abort() { }

    public void HoldReset(bool held) { }

    public void TransferWords(ushort[] words) { }

    public void TransferBytes(byte[] bytes, int length) { }
}
