using Wpccn.Firmware;
using Wpccn.Model;

namespace Wpccn.Tests.Firmware;

[Trait("Kind", "Fuzz")]
public class DutyMeterTests
{
    [Fact]
    public void NoWindowHoldsMoreThanTheLimitWhateverThePulsesAndRestarts()
    {
        for (int seed = 0; seed < Effort.Of(60); seed++)
        {
            var random = new SeededRandom(seed);
            var settings = new AccessPointSettings
            {
                MaxDuty = Math.Pow(10, -0.01 - 3 * random.NextDouble()),
                DutyWindowUs = (int)Math.Pow(10, 5 + 4.3 * random.NextDouble()),
            };

            // The clock passes zero, or wraps.
            long originUs = (seed % 2 == 0 ? 0 : long.MaxValue) - settings.DutyWindowUs;
            var pulses = Greedy(settings, originUs, random);

            // A fullest window ends as some pulse does.
            long mostUs = pulses.Max(last => pulses.Sum(pulse => Math.Max(
                0, Math.Min(pulse.EndUs, last.EndUs) - Math.Max(pulse.StartUs, last.EndUs - settings.DutyWindowUs))));
            Assert.InRange((double)mostUs / settings.DutyWindowUs / settings.MaxDuty, 0.9, 1);
        }
    }

    private static List<(long StartUs, long EndUs)> Greedy(
        AccessPointSettings settings, long originUs, SeededRandom random)
    {
        List<(long, long)> pulses = [];
        DutyMeter meter = DutyMeter.For(new AirSettings(), settings, boot: 1, originUs)!;
        long nowUs = originUs;
        while (pulses.Count < 300)
        {
            if (random.Strikes(0.02)) meter = DutyMeter.For(new AirSettings(), settings, boot: 2, nowUs)!;
            if (random.Strikes(0.2)) nowUs += random.Next(settings.DutyWindowUs / 10);
            int wantedUs = 1 + (int)((meter.AllowanceUs - 1) * Math.Pow(random.NextDouble(), 6));
            nowUs = meter.EarliestUs(nowUs, wantedUs);
            int availableUs = meter.AvailableUs(nowUs), durationUs = random.Strikes(0.2) ? availableUs : wantedUs;
            Assert.InRange(availableUs, wantedUs, meter.AllowanceUs);

            meter.Record(nowUs, durationUs);
            pulses.Add((nowUs - originUs, nowUs - originUs + durationUs));
            nowUs += durationUs;
        }
        return pulses;
    }
}
