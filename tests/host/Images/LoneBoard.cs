using Wpccn.Board;
using Wpccn.Emulator;
using Wpccn.Firmware;
using Wpccn.Medium;
using Wpccn.Scheduler;
using Wpccn.StandIns;

namespace Wpccn.Tests.Imaging;

/// <summary>One emulated board with nobody on air, which runs any Main.</summary>
internal sealed class LoneBoard : IBoardObserver, IDisposable
{
    private readonly StandIns.Esp32 _board;

    public LoneBoard(BoardSettings settings, ThreadStart main, INetwork? network = null)
    {
        Wiring wiring = Images.WiringOf(settings.Radio, settings, turnUs: 19);
        _board = new StandIns.Esp32(Cell, Cell.Ports[0], wiring, Images.FlashWith(settings), main, this, delayUs: 0)
        {
            Network = network,
        };
        Cell.Ports[0].Start(_board);
    }

    public Cell Cell { get; } = new(0, 0, new Physics { Hardware = new HardwareProfile() });

    public List<string> Console { get; } = [];

    public void RunFor(double seconds)
    {
        for (long endUs = Cell.NowUs + (long)(1e6 * seconds); Cell.AdvanceBefore(endUs);)
        {
        }
    }

    public void Dispose() => _board.Baton.End();

    void IBoardObserver.Printed(string line) => Console.Add(line);

    long IBoardObserver.Solved() => 0;

    void IBoardObserver.Started(object station)
    {
    }

    void IApplication.Deliver(int source, int stream, int sequence, byte[] buffer, int offset, int bits)
    {
    }

    void IApplication.BlockEnded(int block)
    {
    }
}
