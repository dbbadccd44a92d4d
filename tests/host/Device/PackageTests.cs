using System.Diagnostics;
using System.IO.Compression;
using System.Reflection;
using Wpccn.Nano;

namespace Wpccn.Tests.Device;

public class PackageTests
{
    [SkippableFact]
    public void PackagesHoldTheirFilesWhereEachPlatformLooksAndBuildTheSampleOutsideTheCheckout()
    {
        using var folder = new TempFolder();
        string configuration = typeof(PackageTests).Assembly
            .GetCustomAttribute<AssemblyConfigurationAttribute>()!.Configuration;
        DotNet(Repository.PathOf("."), "pack", "--no-build", "-c", configuration, "-o", folder.Root);
        string application = BuildSample(folder);

        Skip.IfNot(NanoTool.MetadataProcessor.IsInstalled, "Its second half needs the metadata processor.");
        var image = DeploymentImage.BuildFile(application);
        Assert.Equal("DoorNode", image.Assemblies[^1].Name);
        Assert.Contains(image.Assemblies, assembly => assembly.Name == "Wpccn.Port.Sx1262");
        Assert.False(image.HasAccessPoint);
        foreach (string name in (string[])["Wpccn.Scheduler", "Wpccn.Hal", "Wpccn.Firmware", "Wpccn.Board"])
        {
            HashSet<string> expected =
            [
                $"lib/{name}.dll", $"lib/{name}.pe", $"lib/{name}.pdbx", $"lib/{name}.xml",
                $"lib/net10.0/{name}.dll", $"lib/net10.0/{name}.xml", "docs/README.md",
            ];
            Assert.Superset(expected, Entries(folder.Root, name));
        }
        string[] tool =
        [
            "wpccn.dll", "device/Wpccn.Esp32.exe", "device/Wpccn.Firmware.dll", "device/mscorlib.dll",
            "device/mscorlib.pe", "device/nanoframework.corelibrary.nuspec.xml",
        ];
        Assert.Superset(tool.Select(name => $"tools/net10.0/any/{name}").ToHashSet(), Entries(folder.Root, "wpccn"));
    }

    // Our packages go to a folder of their own, so that no stale copy is used, and none stays in the user's cache.
    private static string BuildSample(TempFolder folder)
    {
        string project = Directory.CreateDirectory(folder.PathOf("sample")).FullName;
        foreach (string file in Directory.GetFiles(Repository.PathOf("samples/sensor")))
        {
            File.Copy(file, Path.Combine(project, Path.GetFileName(file)));
        }
        string cache = Environment.GetEnvironmentVariable("NUGET_PACKAGES")
            ?? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".nuget", "packages");
        DotNet(
            project, "build", "--source", folder.Root, "--source", cache, "--packages", folder.PathOf("cache"),
            "-p:NuGetAudit=false", "-warnaserror", "-o", "out");
        return Path.Combine(project, "out", "DoorNode.exe");
    }

    private static void DotNet(string folder, params string[] line)
    {
        var start = new ProcessStartInfo("dotnet", [.. line, "--disable-build-servers", "-m:1"])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
        };
        using Process process = Process.Start(start)!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, output);
    }

    private static HashSet<string> Entries(string folder, string package)
    {
        string version = typeof(PackageTests).Assembly.GetName().Version!.ToString(3);
        using ZipArchive archive = ZipFile.OpenRead(Path.Join(folder, $"{package}.{version}.nupkg"));
        return [.. archive.Entries.Select(entry => entry.FullName)];
    }
}
