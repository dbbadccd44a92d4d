using Wpccn.Model;
using Wpccn.Scheduler;
using Wpccn.Tests.Solvers;

namespace Wpccn.Tests.Scheduling;

public class OddInputTests
{
    [Theory]
    [MemberData(nameof(Solved.Algorithms), MemberType = typeof(Solved))]
    public void EachUnservedSourceHasItsReason(Algorithm algorithm)
    {
        NetworkSpec spec = RandomNetworks.Paper(1, 2, seed: 1) with
        {
            Relays = [new() { DownlinkDb = null, UplinkDb = -35 }, new() { DownlinkDb = -35, UplinkDb = null }],
            Sources =
            [
                new() { Bits = 0, DownlinkDb = -40, DirectDb = -40, RelayDb = [-40, -40] },
                new() { Bits = 50, DownlinkDb = -40, DirectDb = null, RelayDb = [null, -40] },
                new() { Bits = 50, DownlinkDb = null, DirectDb = -40, RelayDb = [null, null] },
                new() { Bits = 50, DownlinkDb = -40, DirectDb = null, RelayDb = [-40, -40] },
                new() { Bits = 50, DownlinkDb = -40, DirectDb = -90, RelayDb = [-20, -20] },
            ],
        };

        Assert.Equal(
            [Schedule.Idle, Schedule.OutOfRange, Schedule.TooLittlePower, Schedule.TooLittlePower, 0],
            Solved.By(algorithm, spec, asEsp32: true).Schedule.RelayOf);
    }

    [Theory]
    [MemberData(nameof(Solved.Algorithms), MemberType = typeof(Solved))]
    public void WithNothingToSendTheScheduleIsEmpty(Algorithm algorithm)
    {
        NetworkSpec spec = RandomNetworks.Paper(3, 2, seed: 1);
        NetworkSpec[] empty =
        [
            spec with { Sources = [] },
            spec with { Sources = [], Relays = [] },
            spec with { Sources = [.. spec.Sources.Select(source => source with { Bits = 0 })] },
            spec with { Efficiency = 0 },
        ];

        Assert.All(empty, network => Assert.Equal(0, Solved.By(algorithm, network, asEsp32: true).TotalS));
    }

    [Theory]
    [MemberData(nameof(Solved.Algorithms), MemberType = typeof(Solved))]
    public void BadValuesAreRefusedAndClearTheSchedule(Algorithm algorithm)
    {
        Action<Network, double>[] places =
        [
            (network, bad) => network.BandwidthHz = bad,
            (network, bad) => network.NoiseW = bad,
            (network, bad) => network.MaxPowerW = bad,
            (network, bad) => network.HarvestW[^1] = bad,
            (network, bad) => network.SourceGain[^1] = bad,
            (network, bad) => network.RelayGain[0] = bad,
        ];
        double[] values = [double.NaN, double.PositiveInfinity, 1e41, -1e-9];
        Action<Network>[] faults =
        [
            .. places.SelectMany(place => values.Select(bad => (Action<Network>)(network => place(network, bad)))),
            network => network.NoiseW = 0,
            network => network.Bits[2] = -1,
            network => network.SourceCount = 4,
            network => network.SourceCount = -1,
            network => network.RelayCount = 3,
            network => network.RelayCount = -1,
        ];
        IScheduler scheduler = Schedulers.Create(algorithm, 3, 2);
        Assert.All(faults, spoil =>
        {
            NetworkSpec spec = RandomNetworks.Paper(3, 2, seed: 1);
            Schedule schedule = Solved.By(scheduler, spec).Schedule;
            Network network = spec.ToNetwork();
            spoil(network);

            Assert.Equal(SolveStatus.InvalidNetwork, scheduler.Solve(network, int.MaxValue, schedule));
            Assert.Equal(0, schedule.TotalS + schedule.DurationS.Sum() + schedule.PowerW.Sum());
            Assert.All(schedule.RelayOf, option => Assert.Equal(Schedule.Idle, option));
        });
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    [InlineData(-1e-9)]
    public void BankRefusesBadStoresInBothProfiles(double bad)
    {
        Action<Network>[] faults =
        [
            network => network.StoredJ[^1] = bad,
            network => network.StoreJ[0] = bad,
            network => network.MeanHarvestW[1] = bad,
            network => network.LongestHarvestS = bad,
        ];

        Assert.All(faults, spoil => AssertRefused(Schedulers.Create(Algorithm.Bank, 3, 2), spoil));
        Assert.All(faults.Append(network => network.ReserveJ[2] = bad),
            spoil => AssertRefused(HardwareSchedulers.Create(Algorithm.Bank, 3, 2, new()), spoil));

        static void AssertRefused(IScheduler bank, Action<Network> spoil)
        {
            Network network = RandomNetworks.Paper(3, 2, seed: 1).ToNetwork();
            spoil(network);
            Assert.Equal(SolveStatus.InvalidNetwork, bank.Solve(network, int.MaxValue, new Schedule(3, 2)));
        }
    }

    [Theory]
    [InlineData(2, 2, 3, 2)]
    [InlineData(3, 1, 3, 2)]
    [InlineData(3, 2, 2, 3)]
    [InlineData(3, 2, 3, 1)]
    public void ANetworkTooLargeForTheSolverOrTheScheduleIsRefused(int sources, int relays, int roomSources,
        int roomRelays)
    {
        Network network = RandomNetworks.Paper(3, 2, seed: 1).ToNetwork();

        SolveStatus status = Schedulers.Create(Algorithm.Sweep, sources, relays)
            .Solve(network, int.MaxValue, new Schedule(roomSources, roomRelays));

        Assert.Equal(SolveStatus.InvalidNetwork, status);
    }

    [Theory]
    [Trait("Kind", "Fuzz")]
    [MemberData(nameof(Solved.Algorithms), MemberType = typeof(Solved))]
    public void ValuesAnywhereInRangeGiveAFiniteFeasibleSchedule(Algorithm algorithm)
    {
        IScheduler scheduler = Esp32Copy.Create(algorithm, 6, 3);
        for (int seed = 0; seed < Effort.Of(3000); seed++)
        {
            Assert.InRange(Solved.By(scheduler, Extreme(new SeededRandom(seed))).TotalS, 0, double.MaxValue);
        }
    }

    [Fact]
    [Trait("Kind", "Fuzz")]
    public void StoresAnywhereInRangeGiveAFiniteFeasibleScheduleThatServesNoFewer()
    {
        IScheduler bank = Esp32Copy.Create(Algorithm.Bank, 6, 3);
        for (int seed = 0; seed < Effort.Of(4000); seed++)
        {
            var random = new SeededRandom(seed);
            NetworkSpec bare = seed % 2 == 0 ? Extreme(random) : RandomNetworks.Wild(seed);
            double decades = seed % 4 < 2 ? 45 : 5;
            NetworkSpec spec = bare with
            {
                Sources = [.. bare.Sources.Select(Stocked).Cast<SourceSpec>()],
                Relays = [.. bare.Relays.Select(Stocked).Cast<RelaySpec>()],
            };

            Schedule schedule = Solved.By(bank, spec, seed % 3 == 0 ? random.Next(9_000) : int.MaxValue).Schedule;

            Assert.InRange(schedule.TotalS, 0, double.MaxValue);
            Assert.All(schedule.RelayOf.Zip(Solved.By(Algorithm.OrMaxEh, bare).Schedule.RelayOf),
                pair => Assert.True(pair.First >= 0 || pair.First == pair.Second, $"seed {seed}: {pair}"));

            NodeSpec Stocked(NodeSpec node) => node with { StoredJ = Any(), StoreJ = Any(), MeanHarvestW = Any() };
            double Any() => random.Next(5) == 0 ? 0 : Math.Pow(10, decades * (2 * random.NextDouble() - 1) - 6);
        }
    }

    private static NetworkSpec Extreme(SeededRandom random)
    {
        int relays = random.Next(4);
        double middleDb = Around(-100, 300), spreadDb = new[] { 0, 3, 30, 190 }[random.Next(4)];
        return new NetworkSpec
        {
            BandwidthHz = Math.Pow(10, Around(0, 10)),
            NoiseDbmPerHz = Around(0, 260),
            ApPowerW = 1,
            MaxPowerW = Math.Pow(10, Around(0, 39)),
            Efficiency = 1,
            Sources =
            [
                .. Enumerable.Range(0, 1 + random.Next(6)).Select(_ => new SourceSpec
                {
                    Bits = new[] { 1, 50, 50, int.MaxValue }[random.Next(4)],
                    DownlinkDb = Gain(),
                    DirectDb = Gain(),
                    RelayDb = [.. Enumerable.Range(0, relays).Select(_ => Gain())],
                }),
            ],
            Relays =
                [.. Enumerable.Range(0, relays).Select(_ => new RelaySpec { DownlinkDb = Gain(), UplinkDb = Gain() })],
        };

        double Around(double middle, double spread) => middle + spread * (2 * random.NextDouble() - 1);
        double? Gain() => random.Next(10) == 0 ? null : Around(middleDb, spreadDb);
    }
}
