using nanoFramework.TestFramework;
using Wpccn.Firmware;

namespace Wpccn.DeviceTests;

[TestClass]
public class InputLineTests
{
    // Worked out apart from the firmware. It has the numbers that a runtime might spell wrongly: negative ones, the
    // top bits of unsigned ones, and doubles as 19 digits.
    private const string Expected = "wpccn-input 1 -7 0 2147483647 -9000 1000 10000000 1000000 0 0 0 0 0 0 1 1 0 "
        + "4696837146684686336 4591870180066957722 "
        + "-4210 50000 0 -32768 50 12 200 -3520 -3770 25000 0 -3800 31964";

    [TestMethod]
    public void TheConsoleLineIsTheSameOnEveryRuntime()
    {
        var settings = new AccessPointSettings { MaxSources = 1, MaxRelays = 1 };
        var input = new BlockInput(new AirSettings { ApPowerW = 0.1 }, settings)
        {
            Block = -7,
            Budget = int.MaxValue,
            SourceCount = 1,
            RelayCount = 1,
        };
        input.DownlinkCentiDb[0] = -4_210;
        input.Efficiency[0] = 50_000;
        input.Bits[0] = 50;
        input.Bytes[0] = 12;
        input.Waited[0] = 200;
        input.GainCentiDb[input.RowOf(0)] = -3_520;
        input.DownlinkCentiDb[1] = -3_770;
        input.Efficiency[1] = 25_000;
        input.GainCentiDb[1] = -3_800;

        Assert.AreEqual(Expected, input.ToString());
    }
}
