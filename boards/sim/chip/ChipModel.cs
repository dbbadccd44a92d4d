using Wpccn.Hal;
using Wpccn.Sx1262;
using static Wpccn.Chip.ChipState;

namespace Wpccn.Chip;

/// <summary>An SX1262 at its pins. It throws at a wrong command, order or length.</summary>
/// <remarks>It is also the driver's clock. Every look at that takes time, so the driver's waits end.</remarks>
internal sealed class ChipModel : ISx1262Bus, IClock
{
    public const int Sleeping = 0, RcStandby = 2, OscillatorStandby = 3, Receiving = 5, Sending = 6;

    public readonly ChipState State = new();
    public int Mode = RcStandby;

    /// <summary>The busy pin stays high and commands are ignored, until a reset.</summary>
    public bool IsStuck;

    /// <summary>Nothing is received, until a sleep or reset and then a full calibration.</summary>
    public bool IsDeaf;

    /// <summary>A command with a byte too many is ignored. Otherwise one trailing zero is let through.</summary>
    public bool IgnoresPaddedCommands { get; set; }

    /// <summary>Bits of every byte that reach the host as zero.</summary>
    public int DeadMisoBits { get; set; }

    /// <summary>How much longer than rated a calibration takes.</summary>
    public int SlowCalibrationUs { get; set; }

    /// <summary>How long a command that changes no mode keeps the chip busy.</summary>
    public int QuickBusyUs { get; set; } = 2;

    public bool HasDeadTcxo { get; set; }
    public bool HasBusyTiedHigh { get; set; }
    public bool CorruptsNextFrame;

    /// <summary>What the host takes to read its clock.</summary>
    public int HostUs = 1;

    /// <summary>The state of the noise that the receiver's random register shows.</summary>
    public int Noise;

    public int PinReads;
    public int ByteTransfers;

    private readonly IRadio _air;
    private readonly IModelTime _world;
    private readonly RadioFrame _frame = new();
    private readonly byte[] _wire = new byte[300];
    private long _nowUs;
    private long _busyUntilUs;
    private long _modeSinceUs;
    private long _modeUntilUs;
    private long _resetSinceUs = -1;
    private int _irq;
    private int _errors;
    private int _rxStart;
    private int _rxLength;
    private int _rssi;
    private bool _timerRuns;
    private bool _frontEndRested;

    /// <param name="air">Carries what the chip sends and receives.</param>
    /// <param name="world">The clock of <paramref name="air"/>.</param>
    public ChipModel(IRadio air, IModelTime world)
    {
        _air = air;
        _world = world;
        State.Reset();
    }

    public long NowUs => Pass(HostUs);

    public bool IsBusy
    {
        get
        {
            PinReads++;
            bool busy = Pass(0) < _busyUntilUs || Mode == Sleeping || IsStuck || HasBusyTiedHigh;
            // A long wait passes in long strides, which spares the tests millions of turns.
            if (busy && (_busyUntilUs - _nowUs > 200 || _busyUntilUs <= _nowUs)) Pass(100);
            return busy;
        }
    }

    public void HoldReset(bool held)
    {
        Require(held || (_resetSinceUs >= 0 && Pass(0) - _resetSinceUs >= 100), "a reset pulse under 100 us");
        _resetSinceUs = held ? Pass(0) : -1;
        // A real reset would hide a driver that forgets the erratum.
        Require(!_timerRuns || IgnoresPaddedCommands, "a timer left running by a timed reception");
        State.Reset();
        if (Mode == Receiving) _air.Standby();
        Enter(RcStandby, 3_500);
        IsStuck = _timerRuns = false;
        _frontEndRested = true;
        _irq = 0;
        _errors = 0x20;
    }

    public void TransferWords(ushort[] words)
    {
        for (int i = 0; i < 2 * words.Length; i++) _wire[i] = (byte)(words[i / 2] >> (8 * (i % 2)));
        Transfer(2 * words.Length);
        for (int i = 0; i < words.Length; i++) words[i] = (ushort)(_wire[2 * i] | (_wire[2 * i + 1] << 8));
    }

    public void TransferBytes(byte[] bytes, int length)
    {
        ByteTransfers++;
        System.Array.Copy(bytes, _wire, length);
        Transfer(length);
        System.Array.Copy(_wire, bytes, length);
    }

    private long Pass(int us)
    {
        _world.Spend(us);
        return _nowUs = _world.NowUs;
    }

    private void Enter(int mode, int busyUs)
    {
        Mode = mode;
        _modeSinceUs = _busyUntilUs = _nowUs + busyUs;
        _modeUntilUs = long.MaxValue;
    }

    // The bus runs at 8 MHz.
    private void Transfer(int length)
    {
        long selectUs = Pass(0);
        Pass(length);
        CatchUp();
        int status = Mode << 4 | 0x02;
        if (Mode == Sleeping) Wake(selectUs);
        else if (IsStuck) Answer(0, length);
        else
        {
            Require(selectUs >= _busyUntilUs, "a command while it is busy");
            Execute(_wire[0], length);
        }
        _wire[0] = _wire[1] = (byte)status;
        for (int i = 0; DeadMisoBits != 0 && i < length; i++) _wire[i] &= (byte)~DeadMisoBits;
    }

    private void Wake(long selectUs)
    {
        Require(selectUs >= _modeSinceUs, "a wake within 500 us of sleep");
        Enter(RcStandby, 340);
        _air.Standby();
    }

    private void CatchUp()
    {
        while (Mode == Receiving && _air.TryReceive(_frame)) Receive();
        if (_nowUs < _modeUntilUs || IsStuck) return;
        Raise(Mode == Sending ? 0x001 : 0x200);
        Mode = State.Setting[0x93] == 0x30 ? OscillatorStandby : RcStandby;
        _modeUntilUs = long.MaxValue;
    }

    private void Raise(int flags) =>
        _irq |= State.Setting[0x08] == Unset ? 0 : flags & (int)(State.Setting[0x08] >> 48);

    // In continuous reception each frame follows the last one round the buffer.
    private void Receive()
    {
        if (IsDeaf || IsStuck || State.Registers[0x08E2] == 0) return;
        if (_frame.StartUs < _modeSinceUs || _frame.Length > State.PacketLength) return;
        _rxStart = (_rxStart + _rxLength) & 0xFF;
        _rxLength = _frame.Length;
        for (int i = 0; i < _rxLength; i++) State.Buffer[(_rxStart + i) & 0xFF] = _frame.Bytes[i];
        _rssi = _frame.RssiCentiDbm > 0 ? 0 : _frame.RssiCentiDbm < -12_750 ? 255 : (49 - _frame.RssiCentiDbm) / 50;
        Raise(CorruptsNextFrame ? 0x042 : 0x002);
        CorruptsNextFrame = false;
    }

    private void Execute(int opcode, int length)
    {
        if (opcode is 0x0D or 0x0E or 0x1D or 0x1E)
        {
            Access(opcode, length);
            return;
        }
        int count = ArgumentCount(opcode);
        Require(count > 0, "an unknown opcode");
        bool padded = length == count + 2 && length % 2 == 0 && _wire[count + 1] == 0;
        Require(length == count + 1 || padded, "a wrong length");
        if (TryQuery(opcode, count + 1) || (padded && IgnoresPaddedCommands)) return;
        long arguments = 0;
        for (int i = 1; i <= count; i++) arguments = (arguments << 8) + _wire[i];
        RequireOrder(opcode);
        State.Setting[opcode] = arguments;
        Act(opcode, arguments);
    }

    private void Access(int opcode, int length)
    {
        bool isRegister = (opcode & 0x0F) == 0x0D, reads = opcode > 0x10;
        byte[] memory = isRegister ? State.Registers : State.Buffer;
        int address = isRegister ? _wire[1] << 8 | _wire[2] : _wire[1];
        int first = (isRegister ? 3 : 2) + (reads ? 1 : 0);
        Require(length > first && address < memory.Length, "a wrong length or address");
        Require(reads || Mode != Sending, "a write while it sends");
        if (address == 0x0819 && Mode == Receiving && State.Registers[0x08E2] == 0 && State.Registers[0x08E5] == 0)
        {
            memory[address] = (byte)((Noise = Noise * 1_103_515_245 + 12_345) >> 16);
        }
        for (int i = first; i < length; i++)
        {
            if (reads) _wire[i] = memory[(address + i - first) % memory.Length];
            else memory[(address + i - first) % memory.Length] = _wire[i];
        }
        if (State.Registers[0x0902] == 0 && (State.Registers[0x0944] & 2) != 0) _timerRuns = false;
    }

    private bool TryQuery(int opcode, int length)
    {
        if (opcode == 0x12) Answer(_irq, length);
        else if (opcode == 0x13) Answer(_rxLength << 8 | _rxStart, length);
        else if (opcode == 0x14) Answer(0x020000 | _rssi << 8 | _rssi, length);
        else if (opcode == 0x17) Answer(_errors, length);
        else return opcode == 0xC0;
        return true;
    }

    private void Answer(int value, int length)
    {
        for (int i = length - 1; i > 1; i--, value >>= 8) _wire[i] = (byte)value;
    }

    private void RequireOrder(int opcode)
    {
        if (opcode is 0x02 or 0x80) return;
        Require(Mode is RcStandby or OscillatorStandby, "a command outside standby");
        Require(Mode == RcStandby || opcode is not (0x89 or 0x8A or 0x96 or 0x97 or 0x98),
            "a command outside RC standby");
        Require(State.Setting[0x8A] != Unset || opcode is not (0x86 or 0x8B), "a setting before the packet type");
        Require(State.Setting[0x8B] != Unset || opcode != 0x8C, "packet parameters before the modulation");
        Require(State.Setting[0x95] != Unset || opcode != 0x8E, "a power before the amplifier is chosen");
    }

    private void Act(int opcode, long arguments)
    {
        _busyUntilUs = _nowUs + QuickBusyUs;
        if (opcode == 0x02) _irq &= ~(int)arguments;
        else if (opcode == 0x07) _errors = 0;
        else if (opcode == 0x8B) State.Registers[0x0889] = 0;
        else if (opcode == 0x80) Standby(arguments == 1);
        else if (opcode == 0x84) Sleep();
        else if (opcode == 0x89) Calibrate(arguments == 0x7F);
        else if (opcode == 0x98) Enter(RcStandby, StartOscillatorUs() + 3_500);
        else if (opcode == 0x82) Listen((int)arguments);
        else if (opcode == 0x83) Send();
    }

    // The TCXO runs only while the chip needs it, so it starts anew each time that RC standby is left.
    private int StartOscillatorUs()
    {
        if (Mode != RcStandby) return 0;
        if (State.Setting[0x97] >> 24 == 2 && !HasDeadTcxo) return (int)(State.Setting[0x97] & 0xFFFFFF) * 1_000 / 64;
        _errors |= 0x20;
        return 150;
    }

    private void Standby(bool withOscillator)
    {
        if (Mode == Receiving) _air.Standby();
        Enter(withOscillator ? OscillatorStandby : RcStandby, 10 + (withOscillator ? StartOscillatorUs() : 0));
    }

    private void Sleep()
    {
        if (State.Setting[0x84] != 4) State.Reset();
        Enter(Sleeping, 500);
        _frontEndRested = true;
        _air.Sleep();
    }

    private void Calibrate(bool everyBlock)
    {
        Enter(RcStandby, StartOscillatorUs() + 3_500 + SlowCalibrationUs);
        State.LoseSettings();
        if (everyBlock && _frontEndRested) IsDeaf = false;
        _frontEndRested = false;
    }

    private void Listen(int timeout)
    {
        State.RequireReadyToListen();
        Require(!_timerRuns, "a receive while an earlier one's timer runs");
        Enter(Receiving, StartOscillatorUs() + 62);
        _rxStart = State.Argument(0x8F, 0);
        _rxLength = 0;
        if (timeout == 0xFFFFFF)
        {
            Require(_air.Listen(State.RateBps) == RadioStatus.Ok, "listening, since the air does");
            return;
        }
        _timerRuns = true;
        State.Registers[0x0902] = 1;
        _modeUntilUs = _nowUs + timeout * 1_000L / 64;
    }

    private void Send()
    {
        State.RequireReadyToSend();
        Require(State.Argument(0x8E, 0) == 2, "a ramp that this model does not know");
        Enter(Sending, StartOscillatorUs() + 105 + 40);
        _frame.StartUs = _modeSinceUs;
        _frame.Length = State.PacketLength;
        _frame.RateBps = State.RateBps;
        _frame.PowerCentiDbm = 100 * State.PowerDbm;
        _frame.DurationUs = (int)(((_frame.Length + 11) * 8_000_000L + _frame.RateBps - 1) / _frame.RateBps);
        for (int i = 0; i < _frame.Length; i++) _frame.Bytes[i] = State.Buffer[(State.Argument(0x8F, 1) + i) & 0xFF];
        _modeUntilUs = _frame.StartUs + _frame.DurationUs;
        Require(_air.Transmit(_frame) == RadioStatus.Ok, "sending, since the air does");
    }
}
