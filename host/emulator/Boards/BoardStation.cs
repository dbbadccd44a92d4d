using Wpccn.Board;
using Wpccn.Firmware;
using Wpccn.Medium;
using Wpccn.Model;
using Wpccn.StandIns;

namespace Wpccn.Emulator;

/// <summary>
/// One board of a cell, across its resets: it runs the image, and tells the emulation what that does.
/// </summary>
internal sealed class BoardStation(CellSetup setup, Cell cell, Port port, EmulationOptions options) : IBoardObserver
{
    // An AP that fails this often before it ends one block never will.
    private const int MostFaults = 3;

    private static readonly string[] WarningWords = ["fault:", "idle:", "radio self-test failed", SpeedCheck.Warning];

    private readonly BoardSettings _settings = setup.BoardSettingsOf(port.Index);
    private readonly Flash _flash = Images.FlashWith(port.Index == 0 && options.Gateway is not null
        ? GatewayLink.WithBackhaul(setup.BoardSettingsOf(0))
        : setup.BoardSettingsOf(port.Index));
    private Esp32? _board;
    private int _faults;

    /// <summary>Takes an AP's payloads and the ends of its blocks.</summary>
    public required IApplication Application { get; init; }

    /// <summary>Told after each solve; gives the microseconds by which it is to overrun.</summary>
    public required Func<long> OnSolved { get; init; }

    /// <summary>Told that the image has built a station, while <see cref="Station"/> is still the last one.</summary>
    public required Action<Port, object> OnStarted { get; init; }

    /// <summary>The image's AP, source or relay, of the image's own type; null while it boots.</summary>
    public object? Station { get; private set; }

    /// <summary>The distinct lines of its console that tell of trouble.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>Resets the board, and switches it on after a delay.</summary>
    public void Start(int noise, int delayUs)
    {
        Stop();
        BoardsSpec boards = setup.Scenario.Boards!;
        RadioKind make = BoardsProfile.RadioOf(port.Index == 0 ? boards.AccessPoint : boards.Nodes);
        ThreadStart main = Images.MainOf(Images.NameFor(_settings));
        _board = new Esp32(cell, port, Images.WiringOf(make, _settings, boards.TurnUs), _flash, main, this, delayUs)
        {
            Noise = noise,
            Network = options.Gateway ?? options.Network,
            TakesNoShortCuts = options.TakesNoShortCuts,
        };
        port.Start(_board);
    }

    /// <summary>Brings an idle image up to the cell's time.</summary>
    public void Settle() => _board?.Settle();

    /// <summary>Cuts its power.</summary>
    public void Stop()
    {
        _board?.Baton.End();
        _board = null;
        Station = null;
    }

    void IBoardObserver.Started(object station)
    {
        OnStarted(port, station);
        Station = station;
    }

    long IBoardObserver.Solved() => OnSolved();

    void IBoardObserver.Printed(string line)
    {
        options.OnConsole?.Invoke(port, line);
        if (!WarningWords.Any(words => line.StartsWith(words, StringComparison.Ordinal))) return;
        if (!Warnings.Contains(line)) Warnings.Add(line);
        if (port.Index > 0) return;
        if (line.StartsWith("idle:", StringComparison.Ordinal) || (line[0] == 'f' && ++_faults == MostFaults))
        {
            throw new InputException($"the AP's image does not run: {string.Join("; ", Warnings)}");
        }
    }

    void IApplication.Deliver(int source, int stream, int sequence, byte[] buffer, int offset, int bits) =>
        Application.Deliver(source, stream, sequence, buffer, offset, bits);

    void IApplication.BlockEnded(int block)
    {
        _faults = 0;
        Application.BlockEnded(block);
    }
}
