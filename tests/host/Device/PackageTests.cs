using System.Diagnostics;
using System.IO.Compression;
using System.Reflection;
using Wpccn.Nano;

namespace Wpccn.Tests.Device;

public class PackageTests
{
    [SkippableFact]
    public void PackagesHoldTheirFilesWhereEachPlatformLooks()
    {
        Skip.IfNot(NanoTool.MetadataProcessor.IsInstalled, "Needs the metadata processor: see docs/platform.md.");
        using var folder = new TempFolder();
        Pack(folder.Root);

        Assert.Equal(9, Directory.GetFiles(folder.Root).Length);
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

    /// <summary>Packs what was built for this test run.</summary>
    private static void Pack(string folder)
    {
        string configuration = typeof(PackageTests).Assembly
            .GetCustomAttribute<AssemblyConfigurationAttribute>()!.Configuration;
        string[] line = ["pack", "--no-build", "--disable-build-servers", "-m:1", "-c", configuration, "-o", folder];
        var start = new ProcessStartInfo("dotnet", line)
        {
            WorkingDirectory = Repository.PathOf("."),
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
