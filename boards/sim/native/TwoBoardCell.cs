using System;
using System.Threading;
using Wpccn.Medium;
using Wpccn.Scheduler;

namespace Wpccn.StandIns;

/// <summary>An AP and a source on two Heltec boards, in one program that needs nothing from a host.</summary>
public sealed class TwoBoardCell : IBoardObserver
{
    private const int Blocks = 4;
    private const int NodeFirstUs = 2_000_000;

    // About a metre apart.
    private const double GainDb = -32;

    private readonly Cell _cell =
        new(sources: 1, relays: 0, new Physics { Hardware = new HardwareProfile(), PhyOverheadBytes = 11 });

    private string _story = "";
    private int _blocks;

    private TwoBoardCell()
    {
    }

    /// <summary>Runs a few blocks, and tells what the boards printed and the AP delivered, with the times.</summary>
    /// <param name="apMain">The Main of the AP's image, rewritten for the stand-ins.</param>
    /// <param name="apSettings">Its stored settings, in Base64.</param>
    /// <param name="nodeMain">The same for the source.</param>
    /// <param name="nodeSettings">Its stored settings.</param>
    public static string Run(ThreadStart apMain, string apSettings, ThreadStart nodeMain, string nodeSettings)
    {
        var run = new TwoBoardCell();
        run._cell.SetGain(0, 1, GainDb);
        run._cell.SetGain(1, 0, GainDb);
        Esp32 ap = run.Start(0, apMain, apSettings, NodeFirstUs), node = run.Start(1, nodeMain, nodeSettings, 0);
        while (run._blocks < Blocks && run._cell.NowUs < 60_000_000 && run._cell.Advance())
        {
        }
        ap.Baton.End();
        node.Baton.End();
        return run._story;
    }

    public void Started(object station)
    {
        if (station.GetType().Name != "Source") return;
        station.GetType().GetMethod("TrySend")!.Invoke(station, new object[] { new byte[] { 42 }, 8 });
    }

    public long Solved() => 0;

    public void Printed(string line) => _story += _cell.NowUs.ToString() + " us: " + line + "\n";

    public void Deliver(int source, int stream, int sequence, byte[] buffer, int offset, int bits) =>
        Printed("S" + source.ToString() + " delivered " + buffer[offset].ToString());

    public void BlockEnded(int block) => _blocks++;

    private Esp32 Start(int index, ThreadStart main, string settings, int delayUs)
    {
        var heltec = new Wiring
        {
            IsS3 = true,
            Clock = 9,
            Miso = 11,
            Mosi = 10,
            ChipSelect = 8,
            Reset = 12,
            Busy = 13,
            Gate = index == 0 ? 4 : -1,
        };
        var flash = new Flash { ["I:\\wpccn0.bin"] = Convert.FromBase64String(settings) };
        var board = new Esp32(_cell, _cell.Ports[index], heltec, flash, main, this, delayUs);
        _cell.Ports[index].Start(board);
        return board;
    }
}
