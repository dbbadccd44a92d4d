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
    private bool _isCalm;

    [Theory]
    [InlineData("paper", 1_000_000)]
    [InlineData("steady", 300_000)]
    public void WithAKeyHostileFramesChangeNothingAndAreCounted(string cell, int frames)
    {
        Scenario scenario = CellOf(cell) with { Protocol = CellOf(cell).Protocol with { Key = Run.Key } };
        Emulation calm = new(scenario), attacked = Attacked(scenario, perFrame: 100);
        while (_injected < Effort.Of(frames))
        {
            Assert.Equal(JsonSerializer.Serialize(calm.RunBlock()), JsonSerializer.Serialize(attacked.RunBlock()));
        }
        Assert.Equal(0, attacked.Violations);

        // The AP does not look at a frame that names a relay as its receiver.
        long counted = attacked.CountOf(BlockEvent.ForgedFrame) + attacked.CountOf(BlockEvent.MalformedFrame);
        long stale = attacked.CountOf(BlockEvent.StaleFrame) - calm.CountOf(BlockEvent.StaleFrame);

        // Version 2 looks at the cell and the block before it spends time on the tag.
        if (cell == "paper") Assert.Equal(0, stale);
        Assert.InRange(counted + stale + attacked.CountOf(BlockEvent.ForeignFrame), 0.9 * _injected, _injected);
    }

    [Theory]
    [InlineData("paper")]
    [InlineData("hardware")]
    [InlineData("stores")]
    [InlineData("steady")]
    [InlineData("steady behind a relay")]
    public void WithoutAKeyHostileFramesCauseNoExceptionAndNoLongPulse(string cell)
    {
        // Forged frames soon wreck a cell that has no key, and a wrecked cell has few frames to mutate, so start anew.
        int frames = Effort.Of(cell is "paper" or "hardware" ? 500_000 : 100_000), steadyBlocks = 0;
        for (int seed = 0; _injected < frames; seed++)
        {
            Emulation attacked = Attacked(CellOf(cell) with { Seed = seed }, perFrame: 1 + seed % 8);

            // A cell must be left alone for a while to become steady.
            _isCalm = true;
            for (int block = 0; block < 3 && attacked.Setup.Air.Steady; block++) attacked.RunBlock();
            _isCalm = false;
            for (int block = 0; block < 6; block++)
            {
                BlockRecord record = attacked.RunBlock();
                if (record.IsSteady) steadyBlocks++;
                Assert.InRange(record.Schedule?.TotalS ?? 0, 0, 10);
                Assert.InRange(attacked.Cell.Power.EndUs - attacked.Cell.Power.StartUs, 0, 10_001_000);
            }
        }
        Assert.Equal(CellOf(cell).Protocol.Steady, steadyBlocks > 0);
    }

    private static Scenario CellOf(string name) => name switch
    {
        "stores" => new Scenario { Algorithm = "bank", StoreJ = 1e-4 },
        "steady" => Run.Steady(Run.Example("hardware")),
        "steady behind a relay" => Run.Steady(Run.Example("obstructed")),
        _ => Run.Example(name),
    };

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
            if (test._isCalm) return port.TryReceive(frame);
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
