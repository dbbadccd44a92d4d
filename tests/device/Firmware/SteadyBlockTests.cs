using nanoFramework.TestFramework;
using Wpccn.Firmware;
using Wpccn.Medium;
using Wpccn.Scheduler;

namespace Wpccn.DeviceTests;

[TestClass]
public class SteadyBlockTests
{
    [TestMethod]
    public void SteadyBlocksDeliverDirectlyAndThroughARelay()
    {
        var cell = new SteadyCell();
        cell.Run(6);
        Assert.IsTrue(cell.Ap.Input.IsSteady);
        Assert.AreEqual(6 * 2, cell.Delivered);
        Assert.AreEqual(3, cell.Ap.Plan.SlotCount);
    }

    [TestMethod]
    public void SteadyBlocksAndACommandAllocateNothing()
    {
        Heap.FreeBytes();
        var cell = new SteadyCell();
        byte[] command = new byte[AccessPoint.MaxCommandBytes];
        Assert.IsFalse(Heap.IsUsedBy(() =>
        {
            cell.Run(3);
            cell.Ap.TrySendCommand(2, 1, command, 0, command.Length, 60_000);
            cell.Run(3);
        }));
        Assert.IsTrue(cell.Ap.Input.IsSteady);
        Assert.IsTrue(cell.Ap.TryTakeCommandResult(out _, out _, out bool confirmed) && confirmed);
    }

    /// <summary>Two sources with bank, a key and a duty limit. Only the relay hears the second.</summary>
    private sealed class SteadyCell : IApplication, Hal.IEntropy
    {
        public readonly AccessPoint Ap;
        public int Delivered;

        private readonly Cell _cell;
        private readonly Source[] _sources = new Source[2];
        private readonly byte[] _payload = new byte[7];
        private int _blocks;
        private int _random;

        public SteadyCell()
        {
            var air = new AirSettings
            {
                ControlRateBps = 250_000,
                ControlPowerCentiDbm = -900,
                LeadUs = 900,
                WakeUs = new HardwareProfile().WakeUs,
                JitterUs = 100,
                Key = new byte[16],
                Version = 2,
                Steady = true,
            };
            var settings = new AccessPointSettings
            {
                MaxSources = 2,
                MaxRelays = 1,
                Sources = 2,
                Relays = 1,
                Algorithm = Algorithm.Bank,
                Hardware = new HardwareProfile(),
                MinChargeUs = 50_000,
                MaxChargeUs = 1_000_000,
                MaxDuty = 0.5,
            };
            _cell = new Cell(2, 1, new Physics { Hardware = settings.Hardware });
            Port[] ports = _cell.Ports;
            ports[0].Start(Ap = new AccessPoint(air, settings, boot: 1, ports[0].Clock, ports[0], _cell.Power, this));
            for (int i = 1; i <= 3; i++) StartNode(air, ports[i]);
        }

        public void Run(int blocks)
        {
            for (int end = _blocks + blocks; _blocks < end;)
            {
                foreach (Source source in _sources) source.TrySend(_payload, 50);
                for (int block = _blocks; block == _blocks;) _cell.Advance();
            }
        }

        public void Deliver(int source, int stream, int sequence, byte[] buffer, int offset, int bits) => Delivered++;

        public void BlockEnded(int block) => _blocks++;

        public int NextInt32() => ++_random;

        private void StartNode(AirSettings air, Port port)
        {
            int at = port.Index;
            var node = new NodeSettings { IsRelay = at == 3, Number = at == 3 ? 1 : at, CapacityUj = 6_000 };
            port.Supply.StoredJ = port.Supply.CapacityJ = 6e-3;
            port.Supply.InputDbm = 3;
            port.Supply.HarvestW = 1e-3;
            _cell.SetGain(0, at, -60);
            _cell.SetGain(at, 0, at == 2 ? -130 : -60);
            if (at < 3) _cell.SetGain(at, 3, -50);
            port.Start(node.IsRelay
                ? new Relay(air, node, port.Clock, port, this, port.Supply)
                : _sources[at - 1] = new Source(air, node, port.Clock, port, this, port.Supply));
        }
    }
}
