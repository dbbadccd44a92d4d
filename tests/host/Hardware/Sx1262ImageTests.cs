using Wpccn.Nano;

namespace Wpccn.Tests.Hardware;

public class Sx1262ImageTests
{
    [SkippableFact]
    public void TheAccessPointLinksAndOurPartOfItIsUnder128Kilobytes() =>
        Assert.InRange(Link("Wpccn.Sx1262Ap").OwnBytes, 1, 127_999);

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
