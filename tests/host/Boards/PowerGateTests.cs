using Wpccn.Board;
using Wpccn.Hal;
using Wpccn.Model;

namespace Wpccn.Tests.Boards;

public class PowerGateTests
{
    private readonly TestConsole _clock = new();

    [Fact]
    public void BootLeavesThePinsOff()
    {
        SimulatedPin pin = new(_clock), scope = new(_clock, symbols: 64);
        var gate = new PowerGate(new BoardSettings(), _clock, pin, scope);
        Assert.False(gate.IsBusy);
        Assert.Empty(pin.Pulses);
        Assert.Empty(scope.Pulses);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(32_766)]
    [InlineData(32_767)]
    [InlineData(32_768)]
    [InlineData(65_534)]
    [InlineData(10_000_000)]
    public void PulseLeadsByTheDelayAndTheScopeMarksItsStartOnAir(int durationUs)
    {
        SimulatedPin pin = new(_clock), scope = new(_clock, symbols: 48);
        var gate = new PowerGate(new BoardSettings { GateDelayUs = 150 }, _clock, pin, scope);
        Assert.True(gate.Pulse(5_000, durationUs));
        Assert.Equal([(4_850, 4_850 + durationUs)], pin.Pulses);
        Assert.Equal([(5_000, 5_100)], scope.Pulses);
    }

    [Fact, Trait("Kind", "Fuzz")]
    public void AnyPulseWithinTheLimitFitsThePeripheralAndIsTrueToATick()
    {
        var random = new SeededRandom(3);
        for (int i = 0; i < Effort.Of(3_000); i++)
        {
            int limitUs = i < 2 ? PowerGate.MaxLimitUs : 1 + random.Next(PowerGate.MaxLimitUs);
            int durationUs = random.Next(2) == 0 ? limitUs : 1 + random.Next(limitUs);
            long startUs = _clock.NowUs + 3 + random.Next(random.Next(2) == 0 ? 100 : 550_000);
            var pin = new SimulatedPin(_clock, symbols: 7 * (i % 2 == 0 ? 48 : 64));
            var gate = new PowerGate(new BoardSettings { GateLimitUs = limitUs }, _clock, pin, null);

            Assert.True(gate.Pulse(startUs, durationUs));
            (long onUs, long offUs) = Assert.Single(pin.Pulses);
            Assert.InRange(startUs - onUs, 0, pin.TickUs - 1);
            Assert.InRange(offUs - onUs - durationUs, 0, pin.TickUs - 1);
        }
    }

    [Theory]
    [InlineData(5_000, 10_000_001)]
    [InlineData(5_000, int.MaxValue)]
    [InlineData(5_000, 0)]
    [InlineData(5_000, -1)]
    [InlineData(1_150, 100)]
    [InlineData(-5_000, 100)]
    [InlineData(2_000_000, 100)]
    public void PulseThatIsTooLongTooLateOrTooFarAheadIsRefused(long startUs, int durationUs)
    {
        var pin = new SimulatedPin(_clock);
        var gate = new PowerGate(new BoardSettings { GateDelayUs = 150 }, _clock, pin, null);
        Assert.False(gate.Pulse(startUs, durationUs));
        Assert.Empty(pin.Pulses);
        Assert.True(gate.Pulse(5_000, 100));
    }

    [Fact]
    public void PulsesCannotBeChainedPastTheLimit()
    {
        var pin = new SimulatedPin(_clock);
        var gate = new PowerGate(new BoardSettings(), _clock, pin, null);
        Assert.True(gate.Pulse(2_000, 10_000_000));
        _clock.NowUs = 10_000_000;
        Assert.False(gate.Pulse(10_002_000, 10_000_000));
        Assert.Equal([(2_000, 10_000_000)], pin.Pulses);
    }

    [Fact]
    public void CancelEndsAPulseAtOnceAndLeavesAnIdlePeripheralAlone()
    {
        var pin = new SimulatedPin(_clock);
        var gate = new PowerGate(new BoardSettings(), _clock, pin, null);
        gate.Cancel();
        Assert.Equal(0, pin.Aborts);

        gate.Pulse(2_000, 50_000);
        _clock.NowUs = 30_000;
        gate.Cancel();
        Assert.Equal([(2_000, 30_000)], pin.Pulses);
    }

    [Fact]
    public void TimeSpentEncodingDoesNotShiftThePulse()
    {
        var slow = new SlowClock();
        var pin = new SimulatedPin(_clock);
        var gate = new PowerGate(new BoardSettings(), slow, pin, null);
        slow.Read = () => _clock.NowUs += 4_000;
        Assert.True(gate.Pulse(100_000, 700));
        Assert.Equal([(100_000, 100_700)], pin.Pulses);
    }

    [Fact]
    public void GreedyCallerGetsMostOfTheDutyLimitAndNoWindowMoreEvenAcrossRestarts()
    {
        const int windowUs = 10_000_000, allowanceUs = 1_000_000;
        var settings = new BoardSettings { AccessPoint = { MaxDuty = 0.1, DutyWindowUs = windowUs } };
        var (random, pin) = (new SeededRandom(8), new SimulatedPin(_clock));
        var gate = new PowerGate(settings, _clock, pin, null);
        for (int boot = 1; _clock.NowUs < 300L * windowUs;)
        {
            if (random.Next(1_000) == 0)
            {
                gate = new PowerGate(settings, _clock, pin, null);
                gate.StartMeter(++boot);
            }
            int durationUs = 1 + random.Next(random.Next(2) == 0 ? 50_000 : 1_200_000);
            _clock.NowUs += gate.Pulse(_clock.NowUs + 1_000, durationUs) ? durationUs + 7_000 : 100_000;
        }

        // The fullest window ends with a pulse.
        long OnBefore(long endUs) => pin.Pulses.Sum(
            pulse => Math.Max(0, Math.Min(pulse.EndUs, endUs) - Math.Max(pulse.StartUs, endUs - windowUs)));
        Assert.InRange(pin.Pulses.Max(pulse => OnBefore(pulse.EndUs)), 0.99 * allowanceUs, allowanceUs);
        Assert.InRange(pin.Pulses.Sum(pulse => pulse.EndUs - pulse.StartUs), 240L * allowanceUs, long.MaxValue);
    }

    private sealed class SlowClock : IClock
    {
        public Func<long> Read { get; set; } = () => 0;

        public long NowUs => Read();
    }
}
