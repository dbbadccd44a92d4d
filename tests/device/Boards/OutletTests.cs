using System;
using nanoFramework.TestFramework;
using Wpccn.Board;
using Wpccn.Firmware;
using Wpccn.Hal;
using Wpccn.Medium;

namespace Wpccn.DeviceTests;

/// <summary>The expected line and datagram of version 1 were worked out apart from this code.</summary>
[TestClass]
public class OutletTests
{
    [TestMethod]
    public void ReadingLeavesByBothWaysAndHoldsTheApUntilItIsStored()
    {
        var board = new Outside();
        Outlet outlet = board.NewOutlet();
        outlet.TryDeliver(3, int.MinValue, 4_711, new byte[] { 0, 0x0A, 0xFB }, 1, 16);
        outlet.BlockEnded(17);
        outlet.Serve(0);
        Assert.AreEqual(
            "wpccn-out 1 reading K/LInGqZXggCAAAAAAAAABEAAABSBAIDAAAAAAAAgGcSAAAQAAAACvs=", board.FirstLine);
        Assert.IsFalse(outlet.IsReady);

        Assert.IsTrue(board.Gateway.Open(board.Length) == DatagramFault.None);
        board.Answer(DatagramType.Challenge, session: long.MinValue + 1);
        outlet.Serve(0);
        Assert.IsFalse(outlet.IsReady);

        Assert.IsTrue(board.Gateway.Open(board.Length) == DatagramFault.None);
        Assert.AreEqual(long.MinValue + 1, board.Gateway.Session);
        board.Answer(DatagramType.Stored, board.Gateway.Session);
        outlet.Serve(0);
        Assert.IsTrue(outlet.IsReady);
    }

    [TestMethod]
    public void LongestReadingIsOneLine()
    {
        var board = new Outside();
        Outlet outlet = board.NewOutlet();
        outlet.TryDeliver(1, 1, 1, new byte[200], 0, 1_600);
        outlet.BlockEnded(0);
        outlet.Serve(0);
        Assert.AreEqual("wpccn-out 1 reading ".Length + (20 + 19 + 200 + 2) / 3 * 4, board.FirstLine!.Length);
    }

    [TestMethod]
    public void DatagramIsVersionOnes()
    {
        var board = new Outside();
        var outbox = new Entries(100);
        outbox.TryBegin(EntryKind.Reading, 4, 2);
        outbox.Put(3, int.MinValue);
        outbox.Put(4_711, 16);
        outbox.Put(new byte[] { 0x0A, 0xFB }, 0, 2);
        new Backhaul(board, Outside.Key(), boot: 2).Open(outbox, block: 17, nowUs: 0);

        string sent = "";
        for (int i = 0; i < board.Length; i++) sent += board.Gateway.Body.Bytes[i].ToString("X2");
        Assert.AreEqual(
            "57420100020000001100000001000000010000000000000000000000"
            + "520402030000000000008067120000100000000AFBF8966F8B9B22B2E6",
            sent);
    }

    [TestMethod]
    public void TakingAndRefusingReadingsAllocatesNothing()
    {
        Heap.FreeBytes();
        Outlet outlet = new Outside().NewOutlet();
        byte[] payload = new byte[200];
        int taken = 0;
        Assert.IsFalse(Heap.IsUsedBy(() =>
        {
            for (int i = 0; i < 50; i++) taken += outlet.TryDeliver(1, 1, i, payload, 0, 1_600) ? 1 : 0;
            outlet.BlockEnded(0);
        }));
        Assert.IsTrue(taken > 0 && taken < 50);
    }

    private sealed class Outside : IClock, ILog, IBackhaulPort
    {
        public readonly BackhaulDatagram Gateway = new(Key());
        public string? FirstLine;
        public int Length;
        private bool _hasAnswer;
        private long _nowUs;

        public long NowUs => _nowUs += 20_000;

        public static byte[] Key() => new byte[] { 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15 };

        public Outlet NewOutlet()
        {
            var settings = new BoardSettings();
            var cell = new VirtualCell(new AirSettings(), new AccessPointSettings());
            cell.RunBlock();
            settings.Air.Key = Key();
            return new Outlet(settings, 2, this, this, this, new StatusLog(settings, this)) { AccessPoint = cell.Ap };
        }

        public void Answer(DatagramType type, long session)
        {
            Gateway.Session = session;
            Gateway.Begin(type);
            Length = Gateway.Seal();
            _hasAnswer = true;
        }

        public void WriteLine(string line) => FirstLine ??= line;

        public void Send(byte[] buffer, int length) => Array.Copy(buffer, Gateway.Body.Bytes, Length = length);

        public int Receive(byte[] buffer)
        {
            if (!_hasAnswer) return -1;
            _hasAnswer = false;
            Array.Copy(Gateway.Body.Bytes, buffer, Length);
            return Length;
        }
    }
}
