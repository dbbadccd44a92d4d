using System.Globalization;
using Wpccn.Firmware;
using Wpccn.Nano;
using Wpccn.Scheduler;

namespace Wpccn.Tests.Device;

public class HeapTests
{
    [SkippableFact]
    public void ModelGivesWhatNanoClrMeasures()
    {
        int[][] measured =
        [
            .. from line in DeviceTests.LauncherOutput
               where line.StartsWith("heap,", StringComparison.Ordinal)
               select line.Split(',')[1..].Select(field => int.Parse(field, CultureInfo.InvariantCulture)).ToArray(),
        ];
        Assert.Equal(4, measured.Length);
        Assert.All(measured, row => Assert.Equal(row[4], Modelled(row[0], row[1], row[2] == 1, blockBytes: row[3])));
    }

    private static int Modelled(int sources, int relays, bool hardware, int blockBytes)
    {
        var settings = new AccessPointSettings { MaxSources = sources, MaxRelays = relays };
        if (hardware) settings.Hardware = new HardwareProfile();
        return HeapModel.AccessPointBytes(new AirSettings(), settings, blockBytes);
    }
}
