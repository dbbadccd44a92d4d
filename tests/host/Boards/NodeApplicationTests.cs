using Wpccn.Board;
using Wpccn.Firmware;
using Wpccn.Hal;
using Wpccn.Medium;
using Wpccn.Scheduler;

namespace Wpccn.Tests.Boards;

/// <summary>One source, whose sensor and console hold up its processor, under an AP that solves for 200 ms.</summary>
public sealed class NodeApplicationTests : IStation, ISensor, ICommandTarget, ILog, IApplication, IEntropy
{
    private readonly BoardSettings _settings = new() { Air = { LeadUs = 2_000, WakeUs = 20_000, JitterUs = 100 } };
    private readonly Physics _physics = new();
    private readonly List<long> _readsUs = [];
    private readonly List<string> _lines = [];
    private readonly List<byte[]> _commands = [];
    private Cell _cell = null!;
    private AccessPoint _accessPoint = null!;
    private Source _source = null!;
    private NodeApplication _application = null!;
    private int _takesUs = 100_000;
    private int _blocks;
    private int _delivered;

    public int LongestReadUs { get; set; } = 100_000;

    private VirtualClock Clock => _cell.Ports[1].Clock;

    [Fact]
    public void SlowSensorCostsNoBlock()
    {
        RunFor(seconds: 10);
        Assert.InRange(_delivered, _blocks - 3, _blocks);
        Assert.DoesNotContain(_lines, line => line.StartsWith("sensor", StringComparison.Ordinal));
    }

    [Fact]
    public void ReadingsKeepToTheirPeriodWithoutDrift()
    {
        _settings.Node.PeriodS = 2.5;
        RunFor(seconds: 99);
        Assert.Equal((40, 40), (_readsUs.Count, _delivered));
        Assert.All(_readsUs, (atUs, period) => Assert.InRange(atUs - 2_500_000L * period, 0, 500_000));
    }

    [Fact]
    public void SensorThatOverrunsItsLimitIsNamedAndThenGivenTheTimeThatItTook()
    {
        LongestReadUs = 1_000;
        RunFor(seconds: 10);
        Assert.Single(_lines, "sensor: took 100000 us, which is over its limit");
        Assert.InRange(_delivered, _blocks - 4, _blocks);
    }

    [Fact]
    public void SensorThatNeverFitsIsNeverReadAndTheConsoleSaysWhy()
    {
        LongestReadUs = _takesUs = 5_000_000;
        RunFor(seconds: 70);
        Assert.Empty(_readsUs);
        Assert.Contains("sensor: not read, since the node never has 5000000 us to spare", _lines);
    }

    [Fact]
    public void QuickSensorIsReadInSteadyBlocksToo()
    {
        (_settings.Air.Version, _settings.Air.Steady) = (2, true);
        // Between two steady blocks the node is sure of little more than the wake time.
        LongestReadUs = _takesUs = 15_000;
        RunFor(seconds: 10);
        Assert.InRange(_delivered, _blocks * 8 / 10, _blocks);
    }

    [Fact]
    public void CommandReachesTheSensorOnce()
    {
        _settings.Air.Version = 2;
        RunFor(seconds: 2);
        Assert.True(_accessPoint.TrySendCommand(1, 7, [1, 2, 3], 0, 3, 10_000));
        while (_cell.AdvanceBefore(5_000_000)) { }
        Assert.Equal([1, 2, 3], Assert.Single(_commands));
    }

    long IStation.RunStep() => _application.UseSpareTime(_source.RunStep());

    int ISensor.Read(byte[] reading)
    {
        _readsUs.Add(Clock.NowUs);
        Clock.Spend(_takesUs);
        return 16;
    }

    void ICommandTarget.Obey(byte[] command, int length) => _commands.Add(command[..length]);

    void ILog.WriteLine(string line)
    {
        _lines.Add(line);
        Clock.Spend(11 * line.Length);
    }

    void IApplication.Deliver(int source, int stream, int sequence, byte[] buffer, int offset, int bits) =>
        _delivered++;

    void IApplication.BlockEnded(int block) => _blocks++;

    int IEntropy.NextInt32() => 12_345;

    private void RunFor(int seconds)
    {
        var ap = new AccessPointSettings { Sources = 1, Relays = 0, SolveWindowUs = 200_000 };
        if (_settings.Air.Steady)
        {
            // The node is on USB, so the medium charges it nothing.
            _physics.Hardware = new HardwareProfile { SendW = new double[32], ListenW = 0, StandbyW = 0 };
            (ap.Hardware, _settings.Node.CapacityUj, _settings.Air.ControlRateBps) = (new(), 3_000, 250_000);
        }
        _cell = new Cell(1, 0, _physics);
        _cell.SetGain(0, 1, -30);
        _cell.SetGain(1, 0, -30);
        _cell.Ports[1].Supply.HarvestW = 4 * 0.5 * 1e-3;
        _accessPoint = new AccessPoint(_settings.Air, ap, 1, _cell.Ports[0].Clock, _cell.Ports[0], _cell.Power, this);
        _source = new Source(_settings.Air, _settings.Node, Clock, _cell.Ports[1], this, harvester: null);
        _application = new NodeApplication(_settings, _source, this, Clock, this);
        _cell.Ports[0].Start(_accessPoint);
        _cell.Ports[1].Start(this);
        while (_cell.AdvanceBefore(seconds * 1_000_000L)) { }
    }
}
