using System.Globalization;
using System.Text.RegularExpressions;
using Mono.Cecil;
using Wpccn.Nano;

namespace Wpccn.Tests.Device;

public class ImageTests
{
    // Sx1262ImageTests has the others.
    public static TheoryData<string> Boards =>
        [.. ImageTarget.All.Where(target => !target.NeedsSpi).Select(target => target.Name)];

    [SkippableTheory]
    [MemberData(nameof(Boards))]
    public void ImageIsWholeAssembliesOfWhichOursTakeUnder128Kilobytes(string board)
    {
        NanoClr.SkipIfMissing();
        using var folder = new TempFolder();
        var result = CommandResult.Of("image", "--board", board, "--out", folder.PathOf("new"));
        Assert.True(result.Status == 0, result.Error);

        string path = Assert.Single(Directory.GetFiles(folder.PathOf("new")));
        Assert.Contains($"--image \"{path}\"", result.Out);
        Assert.Matches("Loaded on nanoCLR: .*Wpccn.(Hal|Scheduler)", result.Out);
        Assert.Contains("v100.5.0.24 (checksum 0x1549C856)", result.Out);
        int[] sizes = [.. SizesAsTheRuntimeWalks(File.ReadAllBytes(path))];
        Assert.Equal(new FileInfo(Path.Combine(DeviceFolder.Root, "mscorlib.pe")).Length, sizes[0]);
        Assert.All(sizes, size => Assert.Contains($" {size:N0} ", result.Out));
        IEnumerable<int> own = Regex.Matches(result.Out, @"Wpccn\.[\w.]+ +([\d,]+) ")
            .Select(row => int.Parse(row.Groups[1].Value, NumberStyles.AllowThousands, CultureInfo.InvariantCulture));
        Assert.Contains($"our own assemblies are {own.Sum():N0}.", result.Out);
        Assert.InRange(own.Sum(), 1, 127_999);
    }

    [SkippableTheory]
    [InlineData("Wpccn.VirtualBoard")]
    public void TrimmedApplicationPrintsWhatTheWholeOneDoes(string application)
    {
        IReadOnlyList<string> whole = NanoClr.Run(application);
        Assert.NotEmpty(whole);
        Assert.Equal(whole, new DeviceProgram(DeploymentImage.Build(application).Assemblies).Run(NanoClr.Limit));
    }

    [SkippableFact]
    public void HeapIsForTheCapacityInTheSettings()
    {
        NanoClr.SkipIfMissing();
        using var folder = new TempFolder();
        string settings = folder.Write(
            "board.json", """{"version": 1, "accessPoint": {"maxSources": 32, "maxRelays": 8}}""");
        var result = CommandResult.Of("image", "--out", folder.Root, "--settings", settings);
        int bytes = HeapModel.AccessPointBytes(new(), new() { MaxSources = 32, MaxRelays = 8 }, HeapModel.PcBlockBytes);
        Assert.Matches($"32 x 8: .* {bytes:N0} on 64-bit", result.Out + result.Error);
    }

    [Theory]
    [InlineData("--board", "pico")]
    [InlineData("--settings", "missing.json")]
    public void BadInputIsNamedAndWritesNothing(string option, string value)
    {
        using var folder = new TempFolder();
        var result = CommandResult.Of("image", option, value, "--out", folder.Root);
        Assert.Equal(2, result.Status);
        Assert.Contains(value, result.Error);
        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
    }

    [Fact]
    public void PackagesFitEachOtherAndTheirDeclarations()
    {
        PeFile[] all = [.. new DirectoryInfo(DeviceFolder.Root).GetFiles("*.pe").Select(pe => Shipped(pe.Name[..^3]))];
        var image = new DeploymentImage(new DeviceProgram(all), Read);
        Assert.Equal(new NativePart("100.0.5.5", 0x9F9E2A7E), image.NativePartOf(Shipped("System.Math")));
    }

    [Fact]
    public void MissingAssemblyIsRefused() => Assert.Contains(
        "System.Math needs mscorlib 1.17.11.0, and the image has none", Refusal([Shipped("System.Math")]));

    [Fact]
    public void OtherMinorVersionIsRefused() => Assert.Contains("System.Math needs mscorlib 1.16.0.0", Refusal(
        [Shipped("mscorlib"), Shipped("System.Math")], math => math.AssemblyReferences[0].Version = new(1, 16, 0, 0)));

    [Fact]
    public void MissingMemberIsRefused() => Assert.Contains("Absent", Refusal(
        [Shipped("mscorlib"), Shipped("System.Math")], math => math.GetMemberReferences().First().Name = "Absent"));

    [Fact]
    public void NativePartThatThePackageDoesNotDeclareIsRefused()
    {
        PeFile math = Shipped("System.Math");
        math.Bytes[20]++;
        Assert.Contains("(checksum 0x9F9E2A7F), and its package declares", Refusal([Shipped("mscorlib"), math]));
    }

    private static string Refusal(PeFile[] assemblies, Action<ModuleDefinition>? alterMath = null)
    {
        ModuleDefinition math = Read("System.Math");
        alterMath?.Invoke(math);
        ModuleDefinition Altered(string name) => name == "System.Math" ? math : Read(name);
        return Assert.Throws<NanoToolException>(() => new DeploymentImage(new(assemblies), Altered)).Message;
    }

    private static ModuleDefinition Read(string name) => DeviceFolder.Read(DeviceFolder.PathOf(name));

    private static PeFile Shipped(string name) =>
        new(name, File.ReadAllBytes(Path.Combine(DeviceFolder.Root, name + ".pe")), IsOwn: false);

    // A header starts with a marker. The last entry of its list of tables, at byte 100, is the assembly's size.
    private static IEnumerable<int> SizesAsTheRuntimeWalks(byte[] image)
    {
        for (int start = 0; start != image.Length;)
        {
            Assert.Equal("NFMRK1"u8.ToArray(), image[start..(start + 6)]);
            int size = BitConverter.ToInt32(image, start + 100);
            yield return size;
            start += (size + 3) / 4 * 4;
        }
    }
}
