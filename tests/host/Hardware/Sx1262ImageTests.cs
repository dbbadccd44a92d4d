using Wpccn.Board;
using Wpccn.Nano;
using Wpccn.Scheduler;
using Wpccn.Settings;

namespace Wpccn.Tests.Hardware;

public class Sx1262ImageTests
{
    [SkippableFact]
    public void TheAccessPointAt16By4TakesUnder128KilobytesOfFlashAnd56OfHeap()
    {
        DeploymentImage image = Link("Wpccn.Sx1262Ap");
        BoardSettings settings = SettingsConverter.ReadJson(Repository.PathOf("examples/settings-sx1262-ap.json"));
        (settings.AccessPoint.MaxSources, settings.AccessPoint.MaxRelays, settings.Air.Key) = (16, 4, new byte[16]);
        (settings.Air.Version, settings.Air.Steady, settings.AccessPoint.MaxDuty) = (2, true, 0.4);
        (settings.GatewaySsid, settings.GatewayAddress, settings.GatewayPort) = ([1], [127, 0, 0, 1], 1);

        Assert.InRange(image.OwnBytes, 1, 127_999);
        foreach (Algorithm algorithm in Enum.GetValues<Algorithm>().Where(HardwareSchedulers.Supports))
        {
            settings.AccessPoint.Algorithm = algorithm;
            int apBytes = HeapModel.AccessPointBytes(settings.Air, settings.AccessPoint, HeapModel.BoardBlockBytes);
            Assert.InRange(HeapModel.BoardBytes(settings) + image.OwnTableBytes, apBytes, 55_999);
        }
    }

    [SkippableFact]
    public void TheNodeLinksWithoutTheAccessPoint() => Assert.False(Link("Wpccn.Sx1262Node").HasAccessPoint);

    [SkippableFact]
    public void AnImageWithoutItsSpiBindingIsRefusedWithTheWayToGetIt()
    {
        Skip.IfNot(ImageTarget.All.Any(target => target.LacksSpi), "This build has the SPI package.");
        using var folder = new TempFolder();

        var result = CommandResult.Of("image", "--board", "esp32s3-sx1262-node", "--out", folder.Root);

        Assert.Equal(2, result.Status);
        Assert.Contains("-p:WithSpi=true -- image --board esp32s3-sx1262-node", result.Error);
        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
    }

    private static DeploymentImage Link(string application)
    {
        NanoClr.SkipIfMissing();
        var image = DeploymentImage.Build(application);
        Assert.Contains("Wpccn.Sx1262", image.LoadPortablePart(CancellationToken.None));
        return image;
    }
}
