using System.Text.RegularExpressions;
using Mono.Cecil;

namespace Wpccn.Nano;

/// <summary>The half of an assembly that is built into the runtime. The checksums of the two must agree.</summary>
/// <param name="Version">As nanoff lists it for a device.</param>
/// <param name="Checksum">Of the native methods' signatures.</param>
public sealed partial record NativePart(string Version, uint Checksum)
{
    /// <summary>Spells it as the packages do.</summary>
    public override string ToString() => $"v{Version} (checksum 0x{Checksum:X8})";

    /// <summary>Gives what an assembly needs of the runtime, or null if it is all managed code.</summary>
    internal static NativePart? NeededBy(PeFile pe, ModuleDefinition module)
    {
        uint checksum = PeHeader.NativeChecksum(pe.Bytes);
        CustomAttribute? version = module.Assembly.CustomAttributes
            .FirstOrDefault(mark => mark.AttributeType.Name == "AssemblyNativeVersionAttribute");
        return checksum == 0 ? null : new NativePart($"{version?.ConstructorArguments[0].Value}", checksum);
    }

    /// <summary>Gives what an assembly's package says that it needs, or null if no package says.</summary>
    internal static NativePart? DeclaredFor(string assembly) => (
        from nuspec in Directory.GetFiles(DeviceFolder.Root, "*.nuspec.xml")
        from match in Declaration().Matches(File.ReadAllText(nuspec))
        let name = match.Groups["name"].Value
        where assembly == name || assembly == "nanoFramework." + name
        select new NativePart(match.Groups["version"].Value, Convert.ToUInt32(match.Groups["checksum"].Value, 16)))
        .FirstOrDefault();

    [GeneratedRegex(@"requires a target with (?<name>\S+) v(?<version>[\d.]+) \(checksum 0x(?<checksum>[0-9A-F]{8})\)")]
    private static partial Regex Declaration();
}
