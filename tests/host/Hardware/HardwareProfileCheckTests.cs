using Wpccn.Scheduler;

namespace Wpccn.Tests.Hardware;

public class HardwareProfileCheckTests
{
    private static readonly (string Field, HardwareProfile Profile)[] Bad =
    [
        ("PacketDataBytes", new() { PacketDataBytes = 0 }),
        ("PacketDataBytes", new() { PacketDataBytes = int.MaxValue }),
        ("PacketOverheadBytes", new() { PacketOverheadBytes = -1 }),
        ("PacketGapUs", new() { PacketGapUs = -1 }),
        ("GuardUs", new() { GuardUs = -1 }),
        ("WakeUs", new() { WakeUs = -1 }),
        ("FadeMarginCentiDb", new() { FadeMarginCentiDb = int.MinValue }),
        ("ListenW", new() { ListenW = double.NaN }),
        ("StandbyW", new() { StandbyW = double.PositiveInfinity }),
        ("RateBps", new() { RateBps = [], SensitivityCentiDbm = [] }),
        ("RateBps", new() { RateBps = null! }),
        ("RateBps", new() { RateBps = [0], SensitivityCentiDbm = [-10_000] }),
        ("RateBps", new() { RateBps = [9_600, 4_800], SensitivityCentiDbm = [-10_000, -11_000] }),
        ("SensitivityCentiDbm", new() { SensitivityCentiDbm = [-10_000] }),
        ("PowerCentiDbm", new() { PowerCentiDbm = [], SendW = [] }),
        ("PowerCentiDbm", new() { PowerCentiDbm = [100, 0], SendW = [0.1, 0.1] }),
        ("PowerCentiDbm", new() { PowerCentiDbm = [int.MaxValue], SendW = [0.1] }),
        ("SendW", new() { SendW = [0.1] }),
        ("SendW", new() { PowerCentiDbm = [0], SendW = [double.NaN] }),
        ("SendW", new() { PowerCentiDbm = [0], SendW = [0] }),
    ];

    [Theory]
    [InlineData(Algorithm.RstmaMaxEh)]
    [InlineData(Algorithm.Bank)]
    public void ABadProfileIsRefusedByTheNameOfItsField(Algorithm algorithm) => Assert.All(Bad, bad => Assert.Contains(
        bad.Field,
        Assert.Throws<ArgumentException>(() => HardwareSchedulers.Create(algorithm, 1, 1, bad.Profile)).Message));

    [Fact]
    public void LaterChangesToAProfileDoNotReachItsSolver()
    {
        var profile = new HardwareProfile();
        IScheduler solver = HardwareSchedulers.Create(Algorithm.RstmaMaxEh, 1, 0, profile);
        Schedule before = new(1, 0), after = new(1, 0);
        solver.Solve(Parts.Uniform(1, 0), int.MaxValue, before);

        profile.PacketDataBytes = 0;
        Array.Clear(profile.RateBps);
        Array.Fill(profile.SendW, double.NaN);
        solver.Solve(Parts.Uniform(1, 0), int.MaxValue, after);

        Assert.Equal((before.TotalS, 250_000), (after.TotalS, after.RateBps[0]));
    }

    [Theory]
    [InlineData(-1, 2)]
    [InlineData(2, -1)]
    [InlineData(65_536, 65_535)]
    public void ACapacityOutOfRangeIsRefused(int sources, int relays)
    {
        Func<object>[] makers =
        [
            () => new Network(sources, relays),
            () => new Schedule(sources, relays),
            () => Schedulers.Create(Algorithm.Bank, sources, relays),
            () => Schedulers.Create(Algorithm.Rstma, sources, relays, Schedulers.CreatePowmu(1, 1)),
            () => Schedulers.CreateMaxEh(sources, relays),
            () => HardwareSchedulers.Create(Algorithm.Rstma, sources, relays, new()),
        ];

        Assert.All(makers, make => Assert.Throws<ArgumentOutOfRangeException>(make));
    }

    [Fact]
    public void AMissingStepIsRefused() =>
        Assert.Throws<ArgumentNullException>(() => Schedulers.Create(Algorithm.Rstma, 1, 1, null!));
}
