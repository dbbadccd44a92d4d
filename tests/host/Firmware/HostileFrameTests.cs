using System.Text.Json;
using Wpccn.Emulator;
using Wpccn.Firmware;
using Wpccn.Hal;
using Wpccn.Medium;
using Wpccn.Model;
using Wpccn.Tests.Emulator;

namespace Wpccn.Tests.Firmware;

/// <summary>Every station of a running cell gets random frames, and mutants of each real one just before it.</summary>
[Trait("Kind", "Fuzz")]
public class HostileFrameTests
{
    private readonly SeededRandom _random = new(7);
    private long _injected;

    [Fact]
    public void WithAKeyAMillionFramesChangeNothingAndAreCounted()
    {
        var scenario = new Scenario { Protocol = new() { Key = Run.Key } };
        Emulation calm = new(scenario), attacked = Attacked(scenario, perFrame: 100);
        while (_injected < Effort.Of(1_000_000))
        {
            Assert.Equal(JsonSerializer.Serialize(calm.RunBlock()), JsonSerializer.Serialize(attacked.RunBlock()));
        }
        Assert.Equal(0, attacked.Violations);

        // The AP does not look at a frame that names a relay as its receiver.
        long counted = attacked.CountOf(BlockEvent.ForgedFrame) + attacked.CountOf(BlockEvent.MalformedFrame);
        Assert.InRange(counted, 0.9 * _injected, _injected);
        Assert.Equal(calm.CountOf(BlockEvent.StaleFrame), attacked.CountOf(BlockEvent.StaleFrame));
    }

    [Theory]
    [InlineData("paper")]
    [InlineData("hardware")]
    public void WithoutAKeyAMillionFramesCauseNoExceptionAndNoLongPulse(string example)
    {
        // Forged frames soon wreck a cell that has no key, and a wrecked cell has few frames to mutate, so start anew.
        for (int seed = 0; _injected < Effort.Of(500_000); seed++)
        {
            Emulation attacked = Attacked(Run.Example(example) with { Seed = seed }, perFrame: 1 + seed % 8);
            for (int block = 0; block < 6; block++)
            {
                Assert.InRange(attacked.RunBlock().Schedule!.TotalS, 0, 10);
                Assert.InRange(attacked.Cell.Power.EndUs - attacked.Cell.Power.StartUs, 0, 10_001_000);
            }
        }
    }

    private Emulation Attacked(Scenario scenario, int perFrame) =>
        new(scenario, new EmulationOptions { Radio = port => new HostileRadio(port, perFrame, this) });

    private void Mutate(RadioFrame real, RadioFrame frame)
    {
        (frame.StartUs, frame.RssiCentiDbm) = (real.StartUs, real.RssiCentiDbm);
        do
        {
            real.Bytes.CopyTo(frame.Bytes, 0);
            frame.Length = real.Length;
            int at = _random.Next(real.Length);
            byte extreme = (byte)(_random.Next(3) * 0x80 - 1);
            switch (_random.Next(6))
            {
                case 0: frame.Bytes[at] ^= (byte)(1 << _random.Next(8)); break;
                case 1: frame.Bytes[at] = (byte)_random.Next(256); break;
                case 2: frame.Bytes.AsSpan(at, Math.Min(4, real.Length - at)).Fill(extreme); break;
                case 3: frame.Length = _random.Next(256); break;
                case 4: Scramble(frame, from: 0); break;
                default: Scramble(frame, from: Framer.BodyAt(real.Bytes[0])); break;
            }
        }
        while (frame.Bytes.AsSpan(0, frame.Length).SequenceEqual(real.Bytes.AsSpan(0, real.Length)));
        _injected++;
    }

    private void Scramble(RadioFrame frame, int from)
    {
        if (_random.Next(2) == 0) frame.Length = _random.Next(256);
        if (_random.Next(2) == 0) frame.Bytes[1] = (byte)((frame.Bytes[1] & 0x80) | _random.Next(9));
        for (int at = from; at < frame.Length; at++) frame.Bytes[at] = (byte)_random.NextUInt64();
    }

    private sealed class HostileRadio(Port port, int perFrame, HostileFrameTests test) : IRadio
    {
        private readonly RadioFrame _real = new();
        private int _left = -1;

        public RadioStatus Standby() => port.Standby();

        public RadioStatus Transmit(RadioFrame frame) => port.Transmit(frame);

        public RadioStatus Listen(int rateBps) => port.Listen(rateBps);

        public void Sleep()
        {
            _left = -1;
            port.Sleep();
        }

        public bool TryReceive(RadioFrame frame)
        {
            if (_left < 0 && !port.TryReceive(_real)) return false;
            _left = _left < 0 ? perFrame - 1 : _left - 1;
            if (_left >= 0)
            {
                test.Mutate(_real, frame);
                return true;
            }
            _real.Bytes.CopyTo(frame.Bytes, 0);
            (frame.Length, frame.StartUs, frame.RssiCentiDbm) = (_real.Length, _real.StartUs, _real.RssiCentiDbm);
            return true;
        }
    }
}
